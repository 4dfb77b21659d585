using Roostcount.Measurement;
using Roostcount.Radar.Stations;
using Roostcount.Radar.Sun;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Scoring;
using Roostcount.Tracking.Scoring;
using Roostcount.Tracking.Tracks;
using Survey = Roostcount.Storage.Model.Survey;

namespace Roostcount.Review.Surveys;

/// <summary>Works out each track's probability of being a roost. It changes nothing: the keeper of days stores the scores.</summary>
public sealed partial class SurveyScoring(ScanWindow window)
{
    // Each season that is read costs time after every review, and a few say nearly all there is to say.
    internal const int MostOtherSeasons = 3;

    private const int DecimalsStored = 4;

    /// <summary>g: each track's birds times its stored probability, added up, unless an import gave g outright.</summary>
    internal static double DetectorBirds(Day day) =>
        day.ImportedBirds ?? day.Tracks.Zip(day.TrackProbabilities, (track, chance) => chance * track.Birds ?? 0).Sum();

    /// <summary>Scores a new day by itself. <see cref="ScoresOfUnscreened"/> later adds what the station's other days say.</summary>
    internal List<DayScores> ScoresAlone(Day day) => Scores([new LabelledDay(day, [])], _ => true);

    /// <summary>
    /// Refits the scorer on the station's reviews, and scores the survey's days that are not screened. A screened day keeps the g
    /// that it was screened with.
    /// </summary>
    internal List<DayScores> ScoresOfUnscreened(RoostContext db, Survey survey)
    {
        var own = LabelledDay.Load(db, survey);
        if (!own.Exists(day => day.Day is { ScreenedBirds: null, Tracks.Count: > 0 }))
        {
            return [];
        }

        return Scores([.. OtherSeasons(db, survey), .. own], day => day.SurveyId == survey.Id && day.ScreenedBirds is null);
    }

    /// <summary>
    /// What the tracks lead one to expect of each day of the survey and of nearby seasons, by the day's id. Screened days are scored
    /// afresh like the others, so that the survey's model does not correct a second time what the scorer has learned from them.
    /// </summary>
    /// <param name="facts">The survey's days, which tell whether there is anything to score.</param>
    internal Dictionary<int, Guess> Guesses(RoostContext db, Survey survey, IEnumerable<DayFacts?> facts)
    {
        if (!facts.OfType<DayFacts>().Any(day => HasTracks(day.Origin) || day.Model == ImportEvidence.SearchedModel))
        {
            return [];
        }

        List<LabelledDay> days = [.. OtherSeasons(db, survey), .. LabelledDay.Load(db, survey)];
        var chances = Chances(days, IsToldByTracks);
        var guesser = new DayGuesser(days);
        return days.Where(day => IsToldByTracks(day.Day) || DayGuesser.IsToBeSearched(day.Day))
            .ToDictionary(day => day.Day.Id, day => guesser.Of(day, chances[day.Day]));
    }

    private static bool HasTracks(DayOrigin origin) => origin is DayOrigin.Radar or DayOrigin.ImportedTracks;

    private static bool IsToldByTracks(Day day) => day is { Status: DayStatus.Done, ImportedBirds: null } && HasTracks(day.Origin);

    private static IEnumerable<LabelledDay> OtherSeasons(RoostContext db, Survey survey) =>
        db.SurveysNearest(survey, MostOtherSeasons).AsEnumerable().Reverse().SelectMany(other => LabelledDay.Load(db, other));

    private List<DayScores> Scores(List<LabelledDay> days, Predicate<Day> isWanted)
    {
        var chances = Chances(days, isWanted);
        List<DayScores> scores = [];
        foreach (var day in days.Select(day => day.Day).Where(day => isWanted(day) && HasTracks(day.Origin)))
        {
            var probabilities = new double[day.Tracks.Count];
            foreach (var (track, chance) in chances[day])
            {
                probabilities[track] = Math.Round(chance, DecimalsStored);
            }

            scores.Add(new(day, probabilities));
        }

        return scores;
    }

    /// <summary>Fits the scorer on all these days, and gives the probability of each track of the wanted ones.</summary>
    private ILookup<Day, (int Track, double Chance)> Chances(List<LabelledDay> days, Predicate<Day> isWanted)
    {
        List<TrackSample> samples = [];
        List<(int Sample, Day Day, int Track)> wanted = [];
        foreach (var labelled in days.Where(day => day.Day.Tracks.Count > 0 || day.Labelling is not null))
        {
            var day = labelled.Day;
            var labelling = labelled.Labelling;
            var sun = SunTimes.Of(window.Event, StationTable.Get(day.Station), day.Date);
            var labels = day.Tracks.Select(labelled.Reviewed).Select(track => track?.IsViewed == true ? track : null).ToList();
            foreach (
                var (index, track) in day
                    .Tracks.Index()
                    .Where(track => track.Item.Dropped is null && track.Item.Boxes.Any(box => box.Score is not null))
            )
            {
                var sample = new TrackSample(day.Date, sun, track.Boxes.ToTrack(), labels[index]?.Label.IsRoost())
                {
                    Birds = track.Birds,
                };
                if (isWanted(day))
                {
                    wanted.Add((samples.Count, day, index));
                }

                samples.Add(day.Origin == DayOrigin.Radar ? sample.FromOurDetector() : sample);
            }

            // Added roosts, and those of a review that was made before the day was counted again, only mark their places.
            samples.AddRange(
                (labelling?.Tracks ?? [])
                    .Where(track => track.Label.IsRoost() && track.IsViewed && !labels.Contains(track))
                    .Select(track => new TrackSample(
                        day.Date,
                        sun,
                        new Track([new Box(track.Boxes[0].Time, track.Boxes[0].Circle())]),
                        IsRoost: true
                    ))
            );
        }

        var chances = TrackScorer.BuiltIn.Score(samples, wanted.Select(track => track.Sample));
        return wanted.Zip(chances).ToLookup(pair => pair.First.Day, pair => (pair.First.Track, pair.Second));
    }
}
