namespace Roostcount.Measurement.Replay;

/// <summary>Means over the trials, as shares of the true total; or as counts, where that is 0.</summary>
/// <param name="Labels">The mean number of labels used.</param>
/// <param name="Error">|F̂ − F|.</param>
/// <param name="Bias">F̂ − F.</param>
/// <param name="BiasError">The Monte Carlo standard error of the bias.</param>
/// <param name="Coverage">The share of the intervals that held the truth.</param>
/// <param name="HalfWidth">Half the width of the interval.</param>
public sealed record ReplayResult(double Labels, double Error, double Bias, double BiasError, double Coverage, double HalfWidth);
