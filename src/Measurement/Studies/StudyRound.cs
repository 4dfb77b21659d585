namespace Roostcount.Measurement.Studies;

/// <summary>What a study's round is as a whole. Its chances and draws are kept by season.</summary>
/// <param name="Draws">How many units it picked.</param>
/// <param name="Portion">ρ, as in <see cref="Planning.Round"/>.</param>
/// <param name="Carry">γ, as there.</param>
/// <param name="DrawsLeft">How many draws its plan had after it.</param>
internal sealed record StudyRound(int Draws, double Portion, double Carry, int DrawsLeft)
{
    public bool IsRandom => Portion > 0;

    public bool EndsPlan => Portion == 1;
}
