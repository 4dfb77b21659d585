namespace Roostcount.Measurement.DayModel;

/// <summary>Smooths values over the days.</summary>
internal static class Smoothing
{
    // The Gaussian is cut off at the customary three standard deviations.
    private const int ReachInWidths = 3;

    /// <summary>A Gaussian-weighted mean for each day, shrunk towards 0 where there are few values.</summary>
    /// <param name="length">How many days there are. They are numbered from 0.</param>
    /// <param name="width">The standard deviation of the Gaussian, in days.</param>
    /// <param name="wraps">Whether the first day follows the last, as in a year.</param>
    public static double[] ByDay(IEnumerable<(int Day, double Value)> values, int length, double width, bool wraps)
    {
        var sums = new double[length];
        var counts = new double[length];
        foreach (var (day, value) in values)
        {
            sums[day] += value;
            counts[day]++;
        }

        var reach = (int)(ReachInWidths * width);
        var kernel = Enumerable
            .Range(-reach, 2 * reach + 1)
            .Select(offset => Math.Exp(-offset * offset / (2 * width * width)))
            .ToArray();
        var smooth = new double[length];
        for (var day = 0; day < length; day++)
        {
            // Each day starts with one made-up value of 0, which does the shrinking.
            var sum = 0.0;
            var count = 1.0;
            for (var offset = -reach; offset <= reach; offset++)
            {
                var other = wraps ? (day + offset + length) % length : day + offset;
                if (other >= 0 && other < length)
                {
                    sum += kernel[offset + reach] * sums[other];
                    count += kernel[offset + reach] * counts[other];
                }
            }

            smooth[day] = sum / count;
        }

        return smooth;
    }
}
