namespace Roostcount.Worker.Replays;

/// <summary>One table by one method at one number of labels.</summary>
internal sealed record ReplayRow(
    string Table,
    string Method,
    double Labels,
    double Error,
    double Bias,
    double Coverage,
    double HalfWidth,
    double BiasError
)
{
    /// <summary>Several tables as one: the geometric mean of error and half-width, and the mean of the rest.</summary>
    public static ReplayRow Combined(IEnumerable<ReplayRow> rows) =>
        new(
            "(all)",
            rows.First().Method,
            rows.Average(row => row.Labels),
            Math.Exp(rows.Average(row => Math.Log(row.Error))),
            rows.Average(row => row.Bias),
            rows.Average(row => row.Coverage),
            Math.Exp(rows.Average(row => Math.Log(row.HalfWidth))),
            rows.Average(row => row.BiasError)
        );
}
