using Roostcount.Measurement.DayModel;
using Roostcount.Measurement.Replay;
using Roostcount.Measurement.Sampling;
using Roostcount.Review;

namespace Roostcount.Worker.Replays;

/// <summary>A table, and the surveys to replay of it: the whole table, or each of its seasons.</summary>
internal sealed record ReplayedTable(CountTable Whole, IReadOnlyList<CountTable> Surveys);

/// <summary>Replays several methods on several tables.</summary>
internal sealed record ReplayBatch(List<ReplayedTable> Tables, List<Method> Methods, List<int> Labels, ReplayOptions Options)
{
    /// <summary>Each table gets a prior that is fitted on the others.</summary>
    public bool HoldsOut { get; init; }

    /// <summary>If given, each season is replayed night by night under this plan, and <see cref="Labels"/> is not used.</summary>
    public DrawPlan? GrowingPlan { get; init; }

    public long Trials => (long)Tables.Sum(table => table.Surveys.Count) * Methods.Count * Options.Trials;

    /// <param name="step">Called once for each trial.</param>
    public List<ReplayRow> Run(Action step, CancellationToken cancel) =>
        [
            .. from table in Tables
            let prior = HoldsOut ? PriorWithout(table.Whole) : Options.Prior
            from survey in table.Surveys
            from method in Methods
            from row in Run(survey, Options with { Method = method, Prior = prior }, step, cancel)
            select row,
        ];

    /// <summary>A row for each method and number of labels, over all the tables. Growing seasons each end at their own number.</summary>
    public List<ReplayRow> Combine(List<ReplayRow> rows) =>
        [.. rows.GroupBy(row => (row.Method, GrowingPlan is null ? row.Labels : 0)).Select(ReplayRow.Combined)];

    private DayPrior PriorWithout(CountTable heldOut) =>
        PriorFitter.Fit([.. Tables.Select(table => table.Whole).Where(table => table != heldOut)]);

    private IEnumerable<ReplayRow> Run(CountTable survey, ReplayOptions options, Action step, CancellationToken cancel)
    {
        var results = GrowingPlan is { } plan
            ? [Replayer.Grow(survey, plan, options, step, cancel)]
            : Replayer.Run(survey, Labels, options, step, cancel).Zip(Labels, (result, count) => result with { Labels = count });
        return results.Select(result => new ReplayRow(
            survey.Name,
            options.Method.Word(),
            result.Labels,
            result.Error,
            result.Bias,
            result.Coverage,
            result.HalfWidth,
            result.BiasError
        ));
    }
}
