using Roostcount.Measurement;
using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Sampling;
using Roostcount.Measurement.Studies;
using Roostcount.Surveys.Scoring;
using Roostcount.Tracking.Scoring;

namespace Roostcount.Bench;

/// <summary>A season with its tracks scored as an import scores them.</summary>
internal sealed record ScoredSeason(TrackSeason Season, Guess[] Guesses)
{
    private const int DecimalsStored = 4;

    public int Year => Season.Dates[0].Year;

    public static List<ScoredSeason> All(List<TrackSeason> seasons, Func<string, TrackScorer> scorerOf) =>
        seasons.ConvertAll(season =>
        {
            var own = season.Tracks.Select(track => track.Sample with { IsRoost = null });
            var chances = scorerOf(season.Station).Score([.. own, .. season.TracksOfNearest(seasons)], Enumerable.Range(0, season.Tracks.Count));
            var byDay = season.Tracks.Zip(chances).ToLookup(pair => pair.First.Day, pair => (Track: pair.First.Sample, Chance: pair.Second));
            var guesses = season.Dates.Select((_, day) =>
                StoredGuesses.Of(
                    [.. byDay[day].Select(one => Math.Round(one.Chance, DecimalsStored))],
                    [.. byDay[day].Select(one => one.Track.Birds!.Value)],
                    [.. byDay[day].Select(one => one.Track.IsRoost)]
                )
            );
            return new ScoredSeason(season, [.. guesses]);
        });
}

/// <summary>One year of a simulated study.</summary>
/// <param name="Days">Its stations added up by date.</param>
/// <param name="Parts">Each station's estimate and the total that is shown of it.</param>
internal sealed record ReplayedYear(int Year, double[] Truth, DayShare[] Days, Estimate Estimate, List<(ScoredSeason Season, Estimate Estimate, double Shown)> Parts);

/// <summary>Simulated studies, with the product's own model and drawing code. Reviews label every track.</summary>
internal sealed record StudyReplay(List<ScoredSeason> Seasons, int Budget, int Every = 1, StudyAim Aim = StudyAim.Totals)
{
    public List<ReplayedYear> Run(Random random)
    {
        var units = Start(random);
        List<StudyRound> rounds = [];
        while (new StudyPlanner(units, rounds, Budget) is var planner && planner.DrawsDue() > 0)
        {
            var (round, bySeason) = planner.Next(StudyModel.Believe(units, null), Aim, new DrawPlan().QueueLength, chance => random.NextDouble() < chance);
            rounds.Add(round);
            foreach (var (index, part) in bySeason.Index())
            {
                units[index] = units[index] with { Rounds = [.. units[index].Rounds, part] };
                part.Units.ToList().ForEach(day => units[index].Labels[day] = Seasons[index].Season.Truth[day]);
            }
        }

        var samples = units.ConvertAll(season => new SeasonSample(season, rounds));
        return [.. Seasons.Zip(samples).GroupBy(one => one.First.Year).OrderBy(year => year.Key).Select(year => YearOf([.. year]))];
    }

    /// <summary>What `study plan` expects of a usual year's standard error, once the days are counted.</summary>
    public IEnumerable<double> Forecast(Random random)
    {
        var units = Start(random);
        return new StudyForecast(units, StudyModel.Believe(units, null), Aim).Errors(Budget).Values;
    }

    private ReplayedYear YearOf(List<(ScoredSeason Season, SeasonSample Sample)> stations)
    {
        var dates = Enumerable.Range(0, stations[0].Season.Guesses.Length).ToList();
        DayShare[] days = [.. dates.Select(day => DayShare.Sum(stations.ConvertAll(one => one.Sample.Days[day])))];
        var whole = DayShare.Sum(days).ToEstimate(Budget);
        var parts = stations.ConvertAll(one => one.Sample.Estimate());
        var shown = Apportioning.Share(whole.Total, parts.ConvertAll(part => (part, part.Unlabelled)));
        return new(
            stations[0].Season.Year,
            [.. dates.Select(day => stations.Sum(one => one.Season.Season.Truth[day]))],
            days,
            whole,
            [.. stations.Select(one => one.Season).Zip(parts, shown)]
        );
    }

    private List<SeasonUnits> Start(Random random) =>
        Seasons.ConvertAll(one =>
        {
            var mornings = Thinning.Mornings(one.Guesses.Length, Every, random.Next(Every), _ => false);
            Guess?[] counted = [.. one.Guesses.Select((guess, day) => mornings[day] > 0 ? guess : null)];
            var counts = Array.ConvertAll(counted, guess => guess?.Mean);
            return new SeasonUnits(one.Season.Station, one.Year, one.Season.Dates[0], counts, new double?[counted.Length], mornings, []) { Guesses = counted };
        });
}
