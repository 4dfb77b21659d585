namespace Roostcount.Measurement.DayModel;

/// <summary>The few days at which a curve over time has values of its own. It runs straight between them.</summary>
/// <param name="Days">Where the knots are, in no particular order.</param>
/// <param name="Period">The length of the cycle in days, or infinity.</param>
/// <param name="Places">For each unit, the indexes of its two knots, and the share of the second from 0 to 1.</param>
internal sealed record Knots(double[] Days, double Period, (int First, int Second, double Share)[] Places)
{
    /// <summary>Puts a knot on each side of every unit's day, at multiples of the spacing.</summary>
    public static Knots Around(IEnumerable<double> days, double spacing, double period)
    {
        Dictionary<long, int> indexes = [];
        List<double> knotDays = [];
        List<(int, int, double)> places = [];
        foreach (var day in days)
        {
            var position = day / spacing;
            var first = IndexOf((long)position);
            var second = IndexOf((long)position + 1);
            places.Add((first, second, position % 1));
        }

        return new([.. knotDays], period, [.. places]);

        int IndexOf(long multiple)
        {
            if (indexes.TryAdd(multiple, knotDays.Count))
            {
                knotDays.Add(multiple * spacing);
            }

            return indexes[multiple];
        }
    }

    /// <summary>The same knots for only these units, in this order.</summary>
    public Knots Take(int[] units) => this with { Places = [.. units.Select(unit => Places[unit])] };

    /// <summary>The days between two knots, by the shorter way round if there is a cycle.</summary>
    public double Distance(int one, int other)
    {
        var apart = Days[one] - Days[other];
        return Math.Abs(double.IsFinite(Period) ? Math.IEEERemainder(apart, Period) : apart);
    }
}
