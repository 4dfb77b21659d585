using System.CommandLine;
using System.Globalization;
using Roostcount.Radar.Stations;
using Roostcount.Review.Exports;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Studies;

internal sealed class StationsCommand : Verb
{
    private const double UsualKm = 400;
    private const double MetresInKm = 1000;

    private readonly Option<string> _near = new("--near")
    {
        Description = "A latitude and longitude in degrees, with west negative; or a station's id or town. [default: list every station]",
        HelpName = "LAT,LON",
    };
    private readonly Option<double?> _within = new("--within") { Description = $"How far from there, in km. [default: {UsualKm}]", HelpName = "KM" };

    public StationsCommand()
        : base("stations", "List the radar stations near a place.", "stations --near 42,-82 --within 400") => AddAll(_near, _within);

    public override Task<int> RunAsync(Invocation call)
    {
        var near = call.Get(_near);
        var within = call.Get(_within);
        if (within is not (null or > 0) || (within is not null && near is null))
        {
            throw new UsageException("--within is a distance above 0, in km from the place that --near gives.");
        }

        var centre = near is null ? null : CentreOf(near);
        var all = StationTable.All.Select(station => (Station: station, Km: KmBetween(centre, station))).OrderBy(one => one.Km).ToList();
        var listed = all.FindAll(one => centre is null || one.Km <= (within ?? UsualKm));
        if (listed.Count == 0)
        {
            throw new CommandException(
                $"No station lies within {within ?? UsualKm:N0} km of there. The nearest is {all[0].Station.Id}, at {all[0].Km:N0} km. "
                    + "Give the latitude first, and a western longitude as negative."
            );
        }

        new CsvTable<(Station Station, double? Km)>
        {
            { "Id", one => one.Station.Id },
            { "Place", one => StationTable.PlaceOf(one.Station) },
            { "Km", one => one.Km is null ? "-" : $"{one.Km:0}" },
            { "Years", one => StationYears.YearsOf(one.Station.Id) ?? "-" },
            { "Latitude", one => $"{one.Station.Latitude:0.00}" },
            { "Longitude", one => $"{one.Station.Longitude:0.00}" },
        }.Print(call.Out, listed);
        call.Terminal.WriteLine("Where no years are given, a station opened in the 1990s or soon after. `run --dry-run` tells whether it has scans.");
        if (centre is not null)
        {
            call.Terminal.WriteLine($"For a study: --station {string.Join(",", listed.Select(one => one.Station.Id))}");
        }

        return Task.FromResult(ExitCode.Success);
    }

    private static double? KmBetween(Station? centre, Station station) =>
        centre?.Project(station.Latitude, station.Longitude) is var (east, north) ? double.Hypot(east, north) / MetresInKm : null;

    /// <summary>The place as if a radar stood there, which measures distances from it.</summary>
    private static Station CentreOf(string text)
    {
        var numbers = Array.ConvertAll(text.Replace('−', '-').Split([',', ' '], StringSplitOptions.RemoveEmptyEntries), part =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN
        );
        if (numbers is [>= -90 and <= 90 and var latitude, >= -180 and <= 180 and var longitude])
        {
            return new("", latitude, longitude, 0, "");
        }

        var towns = StationTable.All.Where(station => $"{StationTable.PlaceOf(station)},".StartsWith($"{text.Trim()},", StringComparison.OrdinalIgnoreCase)).ToList();
        return StationTable.Find(text) ?? towns switch
        {
            [var only] => only,
            [] => throw new UsageException($"--near '{text}' is no latitude and longitude, station or station's town. Write it as 42,-82."),
            _ => throw new UsageException($"Several stations are at '{text}': {string.Join(" and ", towns.Select(town => town.Id))}. Give one of those ids."),
        };
    }
}
