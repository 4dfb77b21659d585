namespace Roostcount.Measurement;

/// <summary>A survey with a sample of its own, whether it draws in rounds or one unit at a time.</summary>
internal interface ISurvey : ISample
{
    /// <summary>Gives or corrects f, which must be finite and at least 0.</summary>
    void Label(int unit, double count);

    /// <summary>The sum of m over these units, as the model now stands.</summary>
    double Predict(IEnumerable<int> units);

    /// <summary>
    /// How many draws were made before the last unlabelled unit joined, and what share of the units joined with it.
    /// </summary>
    (int DrawsBefore, double Share) LastJoin();
}
