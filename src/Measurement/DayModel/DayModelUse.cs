namespace Roostcount.Measurement.DayModel;

/// <summary>
/// How a design turns the day model into doubt and v. Released surveys rest on <see cref="SingleDraws"/>, which must not change.
/// </summary>
/// <param name="FallbackShare">This share of all doubt ignores the model, so that every unit keeps a fair chance.</param>
/// <param name="PresencePower">
/// Doubt² is v times this power of P(f &gt; 0). The typical error is smaller if long shots get less than √v.
/// </param>
/// <param name="SurpriseChance">
/// The chance that any unit hides as much as a labelled one that had a count. It adds to v, and leaves doubt alone.
/// </param>
/// <param name="Scepticism">
/// The first belief that the detector is useless. As labels raise it, doubt evens out and v widens.
/// </param>
internal sealed record DayModelUse(double FallbackShare, double PresencePower, double SurpriseChance, double Scepticism)
{
    /// <summary>Chosen on replays of all seven Great Lakes stations.</summary>
    public static DayModelUse SingleDraws { get; } =
        new(FallbackShare: 0.08, PresencePower: 0.5, SurpriseChance: 0.008, Scepticism: 0);

    /// <summary>Chosen on replays of KAPX, KCLE, KGRB and KMKX.</summary>
    public static DayModelUse Rounds { get; } =
        new(FallbackShare: 0.04, PresencePower: 1.3, SurpriseChance: 0, Scepticism: 0.015);
}
