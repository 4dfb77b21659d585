using Roostcount.Measurement.DayModel;

namespace Roostcount.Measurement.Findings;

/// <summary>One station-season's birds by day, with null for the days that are not known.</summary>
/// <param name="FirstDay">Its first day, counted from the start of its year.</param>
internal sealed record KnownDays(string Station, int FirstDay, double?[] Birds);

/// <summary>How each station's birds are usually spread over its season, from all its years, and where they lack days, from all stations'.</summary>
internal sealed class UsualSeason
{
    // A season may run into a second year.
    private const int Days = 2 * 366;

    // These two are judgements: the standard deviation of the smoothing in days, and how many of a station's own years the others count as.
    private const double SmoothingDays = 5;
    private const double YearsOfOthers = 0.5;

    private const int Passes = 3;

    private readonly Dictionary<string, double[]> _curves = [];
    private double[] _shared = [.. Enumerable.Repeat(1.0, Days)];

    public UsualSeason(IReadOnlyList<KnownDays> seasons)
    {
        // A season's size depends on the curve where it lacks days, and the curve on the sizes, so each is fitted in turn.
        for (var pass = 0; pass < Passes; pass++)
        {
            var sized = seasons.Select(season => (Season: season, Size: SizeOf(season))).ToList();
            var stations = sized.GroupBy(one => one.Season.Station).Select(station => (station.Key, Sums: Smoothed([.. station]))).ToList();
            _shared = ByDay(day => Ratio(stations.Sum(one => one.Sums.Birds[day]), stations.Sum(one => one.Sums.Sizes[day])));
            foreach (var (station, (birds, sizes, meanSize)) in stations)
            {
                var others = YearsOfOthers * meanSize;
                _curves[station] = others > 0 ? ByDay(day => Ratio(birds[day] + others * _shared[day], sizes[day] + others)) : _shared;
            }
        }
    }

    /// <summary>Each day's share of a season's birds. They sum to 1.</summary>
    public double[] Shares(string station, int firstDay, int days)
    {
        var curve = CurveOf(station)[firstDay..(firstDay + days)];
        var sum = curve.Sum();
        return Array.ConvertAll(curve, level => sum > 0 ? level / sum : 1.0 / days);
    }

    private static double Ratio(double birds, double size) => size > 0 ? birds / size : 0;

    private static double[] ByDay(Func<int, double> value) => [.. Enumerable.Range(0, Days).Select(value)];

    /// <summary>For each day, the sum over the seasons of the known birds around it, and of the sizes of the seasons that know them.</summary>
    private static (double[] Birds, double[] Sizes, double MeanSize) Smoothed(List<(KnownDays Season, double Size)> seasons)
    {
        var birds = new double[Days];
        var sizes = new double[Days];
        foreach (var (season, size) in seasons)
        {
            foreach (var (unit, known) in season.Birds.Index().Where(day => day.Item is not null))
            {
                birds[season.FirstDay + unit] += known!.Value;
                sizes[season.FirstDay + unit] += size;
            }
        }

        return (Smooth(birds), Smooth(sizes), seasons.Average(one => one.Size));

        static double[] Smooth(double[] values) => Smoothing.ByDay(values.Index(), Days, SmoothingDays, wraps: false);
    }

    private double[] CurveOf(string station) => _curves.GetValueOrDefault(station, _shared);

    private double SizeOf(KnownDays season)
    {
        var curve = CurveOf(season.Station);
        var usual = season.Birds.Select((birds, unit) => birds is null ? 0 : curve[season.FirstDay + unit]).Sum();
        return Ratio(season.Birds.Sum() ?? 0, usual);
    }
}
