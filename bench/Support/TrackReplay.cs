using Roostcount.Measurement;
using Roostcount.Measurement.Planning;
using Roostcount.Measurement.Sampling;
using Roostcount.Tracking.Scoring;

namespace Roostcount.Bench;

/// <summary>Simulated surveys of one season of tracks, with the product's own scorer and drawing code. For one thread.</summary>
internal sealed class TrackReplay(TrackSeason season, TrackScorer scorer)
{
    private readonly Dictionary<int, DetectorCounts> _unlabelled = [];

    public TrackSeason Season => season;

    /// <summary>Reviews label each track, so that the scorer learns from them. Otherwise they give only a day's total.</summary>
    public bool LabelsTracks { get; init; }

    /// <summary>The unscreened tracks of the station's other seasons, from which the scorer learns its places.</summary>
    public List<TrackSample> OtherSeasons { get; init; } = [];

    /// <summary>Each survey gets the days' tracks in another random order, which makes the detector useless.</summary>
    public bool ShufflesDays { get; init; }

    /// <summary>In a nightly survey, the days that are screened by choice as soon as their night's draws are made.</summary>
    public HashSet<int> Chosen { get; init; } = [];

    public PlannedSurvey Run(DrawPlan plan, Random random, bool nightly = false, bool screens = true)
    {
        var days = season.Dates.Length;
        var survey = new PlannedSurvey(new(new double?[days], season.Dates));
        HashSet<int> screened = [];
        var shuffled = ShufflesDays ? DetectorCounts.Of(Shuffled(Unlabelled(days).Guesses!, random), season.Dates) : null;
        for (var night = nightly ? 1 : days; night <= days; night++)
        {
            double? share = night < days ? (double)night / days : null;

            // What is due does not depend on the tracks, so they are scored only for a round.
            survey.Detector = new(Enumerable.Range(0, days).Select(day => day < night ? 0 : (double?)null), season.Dates);
            while (survey.IsDue(plan, share))
            {
                survey.Detector = shuffled ?? (LabelsTracks && screened.Count > 0 ? Scored(night, screened) : Unlabelled(night));
                foreach (var day in survey.Draw(plan, random, share)!.Units.Where(_ => screens))
                {
                    survey.Label(day, season.Truth[day]);
                    screened.Add(day);
                }
            }

            if (nightly && Chosen.Contains(night - 1) && screened.Add(night - 1))
            {
                survey.Label(night - 1, season.Truth[night - 1]);
            }
        }

        return survey;
    }

    /// <summary>The detector before any review.</summary>
    public DetectorCounts Detector => Unlabelled(season.Dates.Length);

    private static Guess?[] Shuffled(Guess?[] guesses, Random random)
    {
        Guess?[] copy = [.. guesses];
        random.Shuffle(copy);
        return copy;
    }

    private Part PartOf(TrackSample track, double chance) =>
        new(track.Birds!.Value, chance) { IsReal = LabelsTracks ? track.IsRoost : null };

    private DetectorCounts Unlabelled(int night) =>
        _unlabelled.GetValueOrDefault(night) ?? (_unlabelled[night] = Scored(night, []));

    private DetectorCounts Scored(int night, HashSet<int> screened)
    {
        var tracks = season.Tracks.FindAll(track => track.Day < night);
        var samples = tracks.ConvertAll(track =>
            screened.Contains(track.Day) ? track.Sample : track.Sample with { IsRoost = null }
        );
        var parts = scorer
            .Score([.. samples, .. OtherSeasons], Enumerable.Range(0, samples.Count))
            .Zip(tracks)
            .ToLookup(pair => pair.Second.Day, pair => PartOf(pair.Second.Sample, pair.First));
        return DetectorCounts.Of(season.Dates.Select((_, day) => day < night ? Guess.Of(parts[day]) : null), season.Dates);
    }
}
