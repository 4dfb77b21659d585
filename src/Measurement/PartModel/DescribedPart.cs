namespace Roostcount.Measurement.PartModel;

/// <summary>A part, with what the model of chances needs to know of it.</summary>
/// <param name="Logit">That of the detector's probability, kept finite.</param>
/// <param name="Features">In the order that <see cref="PartFeatures.Count"/> gives.</param>
/// <param name="IsReal">As in <see cref="Part.IsReal"/>.</param>
internal readonly record struct DescribedPart(double Size, double Logit, double[] Features, bool? IsReal);
