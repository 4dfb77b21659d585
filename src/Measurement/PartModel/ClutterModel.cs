namespace Roostcount.Measurement.PartModel;

/// <summary>
/// Learns quickly that a place has few and small real parts among many false ones. One model of chances would need many labels to
/// move so far. So there is one for each step of clutter, and they are weighed by how well each has foretold the labels.
/// </summary>
internal sealed class ClutterModel(PartFeatures features)
{
    // Before any label, the odds of each step against no clutter. Chosen on simulated surveys of KAPX, KCLE, KGRB and KMKX.
    private static readonly double[] PriorOdds = [1, 0.1, 0.1];

    private readonly PartChances[] _models = [.. PriorOdds.Select((_, clutter) => new PartChances(features, clutter))];
    private readonly double[] _logOdds = Array.ConvertAll(PriorOdds, odds => Math.Log(odds));

    /// <summary>Learns from a unit's label, and returns it as the likeliest model reads it.</summary>
    public LabelReading Learn(int unit, double label)
    {
        var parts = features.Parts[unit];
        var readings = new LabelReading[_models.Length];
        foreach (var (clutter, model) in _models.Index())
        {
            var before = Array.ConvertAll(parts, part => model.Of(unit, part));
            readings[clutter] = LabelReading.Of(label, parts, before, features.TypicalSize);
            model.Learn(unit, before, readings[clutter].Chances);
            _logOdds[clutter] += readings[clutter].LogEvidence;
        }

        return readings[Array.IndexOf(_logOdds, _logOdds.Max())];
    }

    /// <summary>
    /// The chances as the labels now have them; the typical size of a real part, which falls by e with each step; and the probability
    /// that the place is cluttered at all.
    /// </summary>
    public (PartChances Chances, double TypicalSize, double Cluttered) Now()
    {
        var odds = Array.ConvertAll(_logOdds, logOdds => Math.Exp(logOdds - _logOdds.Max()));
        var shares = Array.ConvertAll(odds, one => one / odds.Sum());
        var steps = shares.Select((share, clutter) => share * clutter).Sum();
        return (PartChances.Blend(_models, shares), features.TypicalSize * Math.Exp(-steps), 1 - shares[0]);
    }
}
