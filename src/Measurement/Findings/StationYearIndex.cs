using MathNet.Numerics.Distributions;
using Roostcount.Measurement.Estimation;

namespace Roostcount.Measurement.Findings;

/// <summary>One station in one year.</summary>
/// <param name="Birds">Those of its known days.</param>
/// <param name="KnownShare">The share of a usual season's birds that those days hold: 1 if all are known, and 0 if none is.</param>
internal readonly record struct StationYear(string Station, int Year, double Birds, double KnownShare);

/// <summary>
/// Fills in what a table of stations and years lacks, by a Poisson model with an effect for each station and each year, as TRIM does
/// (Pannekoek and van Strien 2005). A year's index is its known birds and its filled ones together.
/// </summary>
internal sealed class StationYearIndex
{
    private const int MostPasses = 5000;
    private const double SettledChange = 1e-12;

    // Where the table is too small to show its own scatter, a station-year is taken to scatter by this share. It is a judgement.
    private const double UsualScatter = 0.5;

    private readonly ILookup<string, StationYear> _byStation;
    private readonly ILookup<int, StationYear> _byYear;
    private readonly Dictionary<string, double> _stationEffects;
    private readonly Dictionary<int, double> _yearEffects;
    private readonly bool _isSettled;

    /// <param name="cells">One for each station and year. Every station must be known in some year.</param>
    public StationYearIndex(IReadOnlyList<StationYear> cells)
    {
        _byStation = cells.ToLookup(cell => cell.Station);
        _byYear = cells.ToLookup(cell => cell.Year);
        _stationEffects = _byStation.ToDictionary(station => station.Key, _ => 1.0);
        _yearEffects = _byYear.ToDictionary(year => year.Key, _ => 1.0);
        for (var pass = 0; pass < MostPasses && !_isSettled; pass++)
        {
            _isSettled = FitOnce() < SettledChange;
        }

        Dispersion = DispersionOf(cells);
    }

    /// <summary>φ: a station-year's variance over its mean.</summary>
    private double Dispersion { get; }

    /// <summary>The birds that the model expects of a whole season.</summary>
    public double Expected(string station, int year) => _stationEffects[station] * _yearEffects[year];

    /// <summary>Whether the known cells tie a year to all that it lacks. That fails where two groups of stations share no year.</summary>
    public bool CanFill(int year)
    {
        var lacking = _byYear[year].Where(cell => cell.KnownShare < 1 && _stationEffects[cell.Station] > 0).ToList();
        var seen = _byYear[year].Where(cell => cell.KnownShare > 0 && _stationEffects[cell.Station] > 0).ToList();
        if (lacking.Count == 0)
        {
            return _byYear[year].Any(cell => cell.KnownShare > 0);
        }

        var isEmpty = _yearEffects[year] == 0;
        return _isSettled && seen.Count > 0 && (isEmpty || StationsTiedTo(year).IsSupersetOf(lacking.Select(cell => cell.Station)));
    }

    /// <summary>The index of a year that can be filled, and its interval, which holds the errors of screening and of filling.</summary>
    /// <param name="screening">The interval of the year's known birds.</param>
    public (double Index, Interval? Interval) Of(int year, Interval? screening, double confidence)
    {
        var known = _byYear[year].Sum(cell => cell.Birds);
        var filled = _byYear[year].Sum(Filled);
        if (screening is not var (lower, upper))
        {
            return (known + filled, null);
        }

        // The filled birds scatter as the known ones do, and rest on the effects of this year and of their stations.
        var ofYear = known > 0 ? filled * filled / known : 0;
        var ofStations = _byYear[year].Where(cell => Filled(cell) > 0).Sum(cell => Math.Pow(Filled(cell), 2) / BirdsOf(cell.Station));
        var reach = Normal.InvCDF(0, 1, (1 + confidence) / 2) * Math.Sqrt(Dispersion * (filled + ofYear + ofStations));
        var scale = known > 0 ? 1 + filled / known : 1;
        var below = double.Hypot(scale * (known - lower), Math.Min(reach, filled));
        var above = double.Hypot(scale * (upper - known), reach);
        return (known + filled, new(Math.Max(lower, known + filled - below), known + filled + above));
    }

    private static double Ratio(double birds, double expected) => expected > 0 ? birds / expected : 0;

    private double Filled(StationYear cell) => Expected(cell.Station, cell.Year) * (1 - cell.KnownShare);

    private double BirdsOf(string station) => _byStation[station].Sum(cell => cell.Birds);

    /// <summary>One pass of iterative proportional fitting. Returns the largest relative change of a year's effect.</summary>
    private double FitOnce()
    {
        foreach (var station in _byStation)
        {
            _stationEffects[station.Key] = Ratio(BirdsOf(station.Key), station.Sum(cell => _yearEffects[cell.Year] * cell.KnownShare));
        }

        var change = 0.0;
        foreach (var year in _byYear)
        {
            var effect = Ratio(year.Sum(cell => cell.Birds), year.Sum(cell => _stationEffects[cell.Station] * cell.KnownShare));
            change = Math.Max(change, Ratio(Math.Abs(effect - _yearEffects[year.Key]), _yearEffects[year.Key]));
            _yearEffects[year.Key] = effect;
        }

        return change;
    }

    /// <summary>Pearson's estimate.</summary>
    private double DispersionOf(IReadOnlyList<StationYear> cells)
    {
        var fitted = cells.Select(cell => (cell.Birds, Mean: Expected(cell.Station, cell.Year) * cell.KnownShare)).ToList();
        fitted.RemoveAll(cell => !(cell.Mean > 0));
        var effects = _stationEffects.Count(station => station.Value > 0) + _yearEffects.Count(year => year.Value > 0) - 1;
        var freedom = fitted.Count - effects;
        return freedom > 0
            ? fitted.Sum(cell => Math.Pow(cell.Birds - cell.Mean, 2) / cell.Mean) / freedom
            : UsualScatter * UsualScatter * fitted.Select(cell => cell.Mean).DefaultIfEmpty().Average();
    }

    /// <summary>The stations that a chain of known cells with birds leads to from a year.</summary>
    private HashSet<string> StationsTiedTo(int year)
    {
        HashSet<string> stations = [];
        HashSet<int> years = [year];
        Queue<int> ahead = new(years);
        while (ahead.TryDequeue(out var next))
        {
            var reached = _byYear[next].Where(Ties).Select(cell => cell.Station).Where(stations.Add).ToList();
            foreach (var other in reached.SelectMany(station => _byStation[station]).Where(Ties).Select(cell => cell.Year).Where(years.Add))
            {
                ahead.Enqueue(other);
            }
        }

        return stations;

        bool Ties(StationYear cell) => Expected(cell.Station, cell.Year) * cell.KnownShare > 0;
    }
}
