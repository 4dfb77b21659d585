using Roostcount.Review.Exports;
using Roostcount.Surveys.Seasons;

namespace Roostcount.Findings.Package;

/// <summary>One day in one round that counts: all that a deposit's scripts read. Numbers are not rounded.</summary>
/// <param name="Round">Null where no round counts yet.</param>
internal sealed record SampleRow(SeasonDraws Draws, int Unit, CountedRound? Round)
{
    public static readonly CsvTable<SampleRow> Table = new()
    {
        { "station", row => row.Draws.Total.Station },
        { "season", row => row.Draws.Total.Season },
        { "round", row => row.Round?.Number },
        { "day", row => row.Unit + 1 },
        { "date", row => row.Unit < row.Draws.State.Days.Length ? row.Draws.State.DateOf(row.Unit) : null },
        { "drawn", row => row.Round?.Units.Contains(row.Unit) == true },
        { "probability", row => row.Round?.Plan.Probabilities[row.Unit] },
        { "prediction", row => row.Round?.Plan.Predictions[row.Unit] },
        { "variance", row => row.Round?.Plan.Variances[row.Unit] },
        { "portion", row => row.Round?.Planned?.Portion },
        { "carry", row => row.Round?.Planned?.Carry },
        { "weight", row => row.Round?.Weights?[row.Unit] },
        { "screened_birds", row => row.Draws.BirdsOf(row.Unit) },
        { "role", row => row.Draws.RoleOf(row.Unit) },
        { "unscreened", row => row.Draws.IsUnscreened(row.Unit) },
        { "extra", row => row.Draws.Measured.ExtraUnits.Contains(row.Unit) },
        { "known", row => row.Draws.IsKnown(row.Unit) },
        { "detector_birds", row => row.Draws.DetectorBirdsOf(row.Unit) },
        { "judged", row => row.Draws.Judged.Judged.ContainsKey(row.Unit) ? true : row.Draws.Judged.Unjudged.Contains(row.Unit) ? false : null },
        { "mornings", row => row.Draws.State.Part?.Units.Mornings[row.Unit] ?? 1 },
        { "unknown_share", row => row.Draws.Cell?.Unknown[row.Unit] },
        { "design", row => row.Draws.Design },
        { "study", row => row.Draws.State.Part?.Progress.Study.Name },
        { "year", row => row.Draws.State.Part?.Row.Year ?? row.Draws.Total.FirstDate.Year },
        { "series", row => Season.NameOf(row.Draws.Total.Season) },
        { "population", row => row.Draws.State.Survey.Population },
        { "usable_draws", row => row.Draws.Measured.UsableDraws },
        { "has_estimate", row => row.Draws.Total.Estimate is not null },
        { "has_filled", row => row.Draws.Total.Filled is not null },
        { "reported", row => row.Draws.IsReported },
        { "confidence", row => row.Draws.Total.Confidence },
    };

    /// <summary>The first round lists every day, and each later one the days that it says anything of.</summary>
    public static IEnumerable<SampleRow> Of(SeasonDraws draws) =>
        from round in draws.Rounds.DefaultIfEmpty()
        from unit in Enumerable.Range(0, draws.Units)
        where round is null or { Number: 1 } || round.Plan.Probabilities[unit] + round.Plan.Predictions[unit] + round.Plan.Variances[unit] != 0
        select new SampleRow(draws, unit, round);
}
