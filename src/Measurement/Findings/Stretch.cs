using Roostcount.Measurement.Estimation;

namespace Roostcount.Measurement.Findings;

/// <summary>Some units in a row, from the first to the last inclusive, with the mean f of those that are counted.</summary>
internal readonly record struct Stretch(int First, int Last, double Mean, Interval? Interval);
