namespace Roostcount.Measurement.Planning;

/// <summary>
/// Ordered pivotal sampling (Deville and Tillé 1998). Each unit keeps exactly its chance, and since neighbours compete for one
/// place, the sample is spread along the order.
/// </summary>
internal static class PivotalSampling
{
    /// <summary>Returns the units that are drawn.</summary>
    /// <param name="chances">By unit, from 0 to 1. Their sum is a whole number.</param>
    /// <param name="happens">Returns true with the probability that it is given.</param>
    public static List<int> Draw(IEnumerable<int> order, double[] chances, Func<double, bool> happens)
    {
        List<int> taken = [];

        // One unit at a time holds the chance that has built up towards the next place.
        var holder = -1;
        var held = 0.0;
        foreach (var unit in order.Where(unit => chances[unit] > 0))
        {
            var chance = chances[unit];
            var together = held + chance;
            if (chance >= 1)
            {
                taken.Add(unit);
            }
            else if (together < 1)
            {
                // The two do not fill a place, so one drops out and the other holds both chances.
                var holderStays = held > 0 && happens(held / together);
                holder = holderStays ? holder : unit;
                held = together;
            }
            else
            {
                // One of the two takes a place, and the other holds the chance that is left over.
                var holderWins = happens((1 - chance) / (2 - together));
                taken.Add(holderWins ? holder : unit);
                holder = holderWins ? unit : holder;
                held = together - 1;
            }
        }

        // Only rounding keeps what is left from being exactly 0 or 1.
        if (held > 0.5)
        {
            taken.Add(holder);
        }

        return taken;
    }
}
