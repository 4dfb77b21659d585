namespace Roostcount.Measurement.Studies;

/// <summary>Counting only every Kth morning of a season, from a random start: a systematic sample, in which each stands for K.</summary>
internal static class Thinning
{
    /// <summary>For each unit, how many mornings it stands for.</summary>
    /// <param name="start">The first unit that is counted, or any other that is a multiple of K away.</param>
    /// <param name="isKnown">Whether a unit was screened before the start was drawn. It then stands for itself alone.</param>
    public static int[] Mornings(int units, int every, int start, Predicate<int> isKnown) =>
        [.. Enumerable.Range(0, units).Select(unit => isKnown(unit) ? 1 : (unit - start) % every == 0 ? every : 0)];

    /// <summary>For each unit, the one that stands for it: itself, or else the nearest that is counted for several. -1 if there is none.</summary>
    public static int[] StandIns(int[] mornings)
    {
        var standIns = new int[mornings.Length];
        for (var unit = 0; unit < mornings.Length; unit++)
        {
            standIns[unit] = mornings[unit] > 0 ? unit : Nearest(unit);
        }

        return standIns;

        int Nearest(int unit)
        {
            var after = Array.FindIndex(mornings, unit, count => count > 1);
            var before = Array.FindLastIndex(mornings, unit, count => count > 1);
            return before < 0 || (after >= 0 && after - unit < unit - before) ? after : before;
        }
    }

    /// <summary>The shares of all the mornings, from those of the counted ones, with the variance of having left the others out.</summary>
    /// <param name="isCounted">Whether a unit has a g or an f.</param>
    /// <param name="openVariances">v of each unit without a label, and 0 for the others.</param>
    public static DayShare[] Widen(DayShare[] counted, int[] mornings, bool[] isCounted, double[] openVariances)
    {
        var variances = Variances(Array.ConvertAll(counted, day => day.Expected), mornings, isCounted, openVariances);
        var days = Array.ConvertAll(counted, day => default(DayShare) with { Confirmed = day.Confirmed, Unlabelled = day.Unlabelled });
        var standIns = StandIns(mornings);
        foreach (var stoodFor in standIns.Index().Where(unit => unit.Item >= 0).GroupBy(unit => unit.Item, unit => unit.Index))
        {
            var own = counted[stoodFor.Key];
            var factor = mornings[stoodFor.Key];
            var others = stoodFor.Count() - 1;
            foreach (var unit in stoodFor)
            {
                // The day keeps its own birds, and the mornings around it share the rest.
                var weight = others == 0 ? factor : unit == stoodFor.Key ? 1 : (factor - 1.0) / others;
                days[unit] = days[unit] with
                {
                    Unbiased = weight * own.Unbiased,
                    Variance = weight * (factor * own.Variance + variances[stoodFor.Key] / factor),
                    ModelVariance = weight * (factor * own.ModelVariance + variances[stoodFor.Key] / factor),
                    Expected = own.Expected,
                };
            }
        }

        return days;
    }

    /// <summary>Each counted unit's part in the variance of a systematic sample, by its differences from its neighbours (Wolter 1984).</summary>
    public static double[] Variances(double[] expected, int[] mornings, bool[] isCounted, double[] openVariances)
    {
        var variances = new double[expected.Length];
        var sampled = Enumerable.Range(0, expected.Length).Where(unit => mornings[unit] > 1 && isCounted[unit]).ToList();
        foreach (var (rank, unit) in sampled.Index())
        {
            // A lone day has no neighbour, and is taken to differ from the others by as much as it holds.
            var neighbours = new[] { rank - 1, rank + 1 }.Where(other => other >= 0 && other < sampled.Count);
            var halfSquares = neighbours.Select(other => Math.Pow(expected[unit] - expected[sampled[other]], 2) / 2);
            var scatter = halfSquares.DefaultIfEmpty(expected[unit] * expected[unit]).Average();
            variances[unit] = mornings[unit] * (mornings[unit] - 1.0) * (scatter + openVariances[unit]);
        }

        return variances;
    }
}
