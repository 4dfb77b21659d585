namespace Roostcount.Measurement.Planning;

/// <summary>Π: each unit's chance of being in a sample. It is in proportion to the unit's doubt, but at most 1.</summary>
internal sealed class Inclusion
{
    private readonly double[] _doubts;

    // The positive doubts, rising, and the sum of those before each.
    private readonly double[] _sorted;
    private readonly double[] _sums;

    /// <param name="doubts">Positive for each unit that can be drawn, and 0 for the others.</param>
    public Inclusion(double[] doubts)
    {
        _doubts = doubts;
        _sorted = Array.FindAll(doubts, doubt => doubt > 0);
        Array.Sort(_sorted);
        _sums = new double[_sorted.Length + 1];
        for (var rank = 0; rank < _sorted.Length; rank++)
        {
            _sums[rank + 1] = _sums[rank] + _sorted[rank];
        }
    }

    /// <summary>
    /// The chances by unit. They sum to <paramref name="draws"/>, or are all 1 where there are no more units than that.
    /// </summary>
    public double[] For(int draws)
    {
        var certain = LeastCertainDoubt(draws);
        return Array.ConvertAll(_doubts, doubt => doubt > 0 ? Math.Min(1, doubt / certain) : 0);
    }

    /// <summary>The doubt from which a unit is drawn for certain.</summary>
    private double LeastCertainDoubt(int draws)
    {
        if (draws >= _sorted.Length)
        {
            return 0;
        }

        // While the largest doubt would get a chance of 1 or more, that unit takes a draw and the others share the rest.
        var uncertain = _sorted.Length;
        while (draws > 1 && _sorted[uncertain - 1] * draws >= _sums[uncertain])
        {
            uncertain--;
            draws--;
        }

        return _sums[uncertain] / draws;
    }
}
