using Roostcount.Import.Tables;
using Roostcount.Radar.Frames;
using Roostcount.Radar.Stations;
using Roostcount.Tracking;

namespace Roostcount.Import.Files;

internal enum TrustedPlace
{
    Pixels,
    LonLat,
}

/// <summary>Where a file's boxes lie. It says so twice, in pixels and by lon and lat, and older files turn their pixels other ways.</summary>
internal sealed class BoxPlaces
{
    // Tools differ on where a radar stands: roost-system has KIWX 5.5 km too far north.
    private const double SamePlaceMetres = 8000;
    private const double LeastAgreeing = 0.9;

    private static readonly Turn[] Turns =
    [
        .. from swaps in new[] { false, true }
        from east in new[] { 1, -1 }
        from north in new[] { 1, -1 }
        select new Turn(swaps, east, north),
    ];

    private readonly Func<Row, Station> _stationOf;
    private readonly (int X, int Y, int R) _pixels;
    private readonly (int Lon, int Lat)? _place;
    private readonly int? _radius;
    private readonly bool _isInMetres;
    private readonly bool _trustsPlace;
    private readonly Turn _turn = Turns[0];

    /// <exception cref="InputException">The file contradicts itself, and the user has not said what to believe.</exception>
    public BoxPlaces(Table table, Func<Row, Station> stationOf, TrustedPlace? trusted)
    {
        _stationOf = stationOf;
        _radius = table.Find("radius");
        _trustsPlace = trusted == TrustedPlace.LonLat;
        _pixels = (table.Require("x"), table.Require("y"), table.Require("r"));
        _place =
            _trustsPlace ? (table.Require("lon"), table.Require("lat"))
            : (table.Find("lon"), table.Find("lat")) is ({ } lon, { } lat) ? (lon, lat)
            : null;
        if (_place is not var (east, north) || trusted == TrustedPlace.Pixels)
        {
            return;
        }

        var twice = table.Rows.FindAll(row => !row.Lacks(east) && !row.Lacks(north) && InPixels(row) is not null);
        _isInMetres = 2 * twice.Count(row => WholeDigits(row[east]) + WholeDigits(row[north]) > 5) > twice.Count;
        if (!_trustsPlace && twice.Count > 0)
        {
            _turn = AgreeingTurn(twice, east);
        }
    }

    /// <summary>What the user should know of how the boxes were placed; null if there is nothing to tell.</summary>
    public string? Remark { get; private set; }

    /// <summary>Null for a box that has run away, as a tracker's may.</summary>
    public Circle? Of(Row row)
    {
        var circle =
            _trustsPlace ? ByPlace(row)
            : InPixels(row) is { } pixels ? _turn.Of(pixels)
            : null;
        return circle is var (x, y, radius) ? new(Math.Round(x, 1), Math.Round(y, 1), Math.Round(radius, 1)) : null;
    }

    private static int WholeDigits(string number) => number.TrimStart('-', '−', '+').TakeWhile(char.IsAsciiDigit).Count();

    private static bool IsMissing(Row row, int column) =>
        row.Lacks(column) || row[column].Contains("inf", StringComparison.OrdinalIgnoreCase);

    /// <summary>A box may hang over the frame's edge, and a tracker may shrink one to a little under nothing.</summary>
    private Circle? InPixels(Row row)
    {
        if (IsMissing(row, _pixels.X) || IsMissing(row, _pixels.Y) || IsMissing(row, _pixels.R))
        {
            return null;
        }

        var x = Frame.XMetres(row.Number(_pixels.X));
        var y = Frame.YMetres(row.Number(_pixels.Y));
        var r = row.Number(_pixels.R);
        return Math.Max(Math.Abs(x), Math.Abs(y)) < 2 * Frame.HalfWidthMetres && r is > -10 and < Frame.Size / 2
            ? new(x, y, Math.Max(r, 0.1) * Frame.PixelMetres)
            : null;
    }

    private Circle? ByPlace(Row row)
    {
        var (east, north) = _place!.Value;
        if (IsMissing(row, east) || IsMissing(row, north) || InPixels(row) is not { } pixels)
        {
            return null;
        }

        var (x, y) = _isInMetres
            ? (row.Number(east), row.Number(north))
            : _stationOf(row).Project(row.SmallNumber(north), row.SmallNumber(east));
        return new(
            x,
            y,
            _radius is { } column && !IsMissing(row, column) ? Math.Max(row.Number(column), 50) : pixels.RadiusMetres
        );
    }

    private Turn AgreeingTurn(List<Row> rows, int named)
    {
        var pairs = rows.Select(row => (Row: row, Pixels: InPixels(row)!.Value, Place: ByPlace(row)))
            .Where(pair => pair.Place is not null)
            .ToList();
        var (turn, odd) = Turns
            .Select(turn => (Turn: turn, Odd: pairs.Count(pair => !Agree(turn.Of(pair.Pixels), pair.Place!.Value))))
            .MinBy(one => one.Odd);
        if (odd > (1 - LeastAgreeing) * pairs.Count)
        {
            throw pairs
                .Find(pair => !Agree(turn.Of(pair.Pixels), pair.Place!.Value))
                .Row.Fault(
                    named,
                    $"and its lat and radius are not where x, y and r put the box, as in {odd:N0} of {pairs.Count:N0} rows. Say which are right, with --trust pixels or --trust lon-lat"
                );
        }

        string?[] remarks =
        [
            turn == Turns[0]
                ? null
                : $"its x and y are {(turn.Swaps ? "swapped" : "mirrored")} against its lon and lat, and were turned to match",
            _isInMetres ? "its lon and lat hold metres" : null,
            odd > 0 ? $"in {odd:N0} rows lon, lat or radius disagree with the pixels, which were believed" : null,
        ];
        Remark = remarks.Any(remark => remark is not null) ? string.Join("; ", remarks.OfType<string>()) : null;
        return turn;

        static bool Agree(Circle one, Circle other) =>
            one.DistanceTo(other) < SamePlaceMetres
            && Math.Abs(one.RadiusMetres - other.RadiusMetres) < Frame.PixelMetres + 0.25 * one.RadiusMetres;
    }

    private sealed record Turn(bool Swaps, int East, int North)
    {
        public Circle Of(Circle circle) =>
            Swaps
                ? new(East * circle.YMetres, North * circle.XMetres, circle.RadiusMetres)
                : new(East * circle.XMetres, North * circle.YMetres, circle.RadiusMetres);
    }
}
