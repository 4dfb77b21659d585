namespace Roostcount.Tracking.Scoring;

/// <summary>
/// What other days say of a track's place and time of year. Roosts return to the same spots, and so does clutter; and days that
/// nobody has screened speak too, through how much their tracks look like roosts. Only differences of dates are used, never a calendar.
/// </summary>
internal sealed class PlaceFeatures
{
    public const int Count = 13;
    public const int Roosts = 5;
    public const int NonRoosts = 6;
    private const float ReachMetres = 10_000;
    private const int YearDays = 365;

    private static readonly float[] Soon = Bell(5),
        SameSeason = Bell(14);

    private readonly Spot[] _spots;
    private readonly Dictionary<(int, int), Spot[]> _cells;

    // By day of the year: days with tracks, their likely roosts, screened days, and their roosts.
    private readonly float[,] _year = new float[4, YearDays];
    private readonly Dictionary<int, (float Likely, float Roosts, bool IsScreened)> _days;

    /// <param name="looks">For each track, the chance that it is a roost from its looks alone.</param>
    public PlaceFeatures(IReadOnlyList<TrackSample> samples, float[] looks)
    {
        _spots =
        [
            .. samples.Select(
                (sample, index) =>
                    new Spot(
                        (float)sample.Track.Boxes[0].Circle.XMetres,
                        (float)sample.Track.Boxes[0].Circle.YMetres,
                        sample.Date.DayNumber,
                        DayOfYear(sample.Date.DayNumber),
                        looks[index],
                        sample.IsRoost == true ? 1 : 0,
                        sample.IsRoost == false ? 1 : 0
                    )
            ),
        ];
        _cells = _spots.GroupBy(Cell).ToDictionary(cell => cell.Key, cell => cell.ToArray());
        _days = _spots
            .GroupBy(spot => spot.Day)
            .ToDictionary(
                day => day.Key,
                day =>
                    (
                        MathF.Min(day.Sum(spot => spot.Looks), 8),
                        MathF.Min(day.Sum(spot => spot.Roost), 8),
                        day.Any(spot => spot.Roost + spot.NonRoost > 0)
                    )
            );
        foreach (var (day, (likely, roosts, isScreened)) in _days)
        {
            var dayOfYear = DayOfYear(day);
            for (var other = 0; other < YearDays; other++)
            {
                var weight = SameSeason[Apart(dayOfYear, other)];
                if (weight == 0)
                {
                    continue;
                }

                _year[0, other] += weight;
                _year[1, other] += weight * likely;
                _year[2, other] += isScreened ? weight : 0;
                _year[3, other] += weight * roosts;
            }
        }
    }

    /// <summary>The track's own day is left out, so that a label never explains itself.</summary>
    public float[] Of(int index)
    {
        var here = _spots[index];
        var (column, row) = Cell(here);
        float soon = 0,
            season = 0,
            ever = 0,
            clutter = 0,
            roosts = 0,
            nonRoosts = 0,
            roostsInSeason = 0,
            nonRoostsInSeason = 0;
        for (var cell = 0; cell < 9; cell++)
        {
            foreach (ref readonly var spot in _cells.GetValueOrDefault((column + cell % 3 - 1, row + cell / 3 - 1)).AsSpan())
            {
                var near =
                    1
                    - ((spot.X - here.X) * (spot.X - here.X) + (spot.Y - here.Y) * (spot.Y - here.Y))
                        / (ReachMetres * ReachMetres);
                if (near > 0 && spot.Day != here.Day)
                {
                    near *= near * near;
                    var inSeason = near * SameSeason[Apart(spot.DayOfYear, here.DayOfYear)];
                    soon += near * spot.Looks * Soon[Math.Min(Math.Abs(spot.Day - here.Day), Soon.Length - 1)];
                    (season, ever, clutter) = (
                        season + inSeason * spot.Looks,
                        ever + near * spot.Looks,
                        clutter + near * (1 - spot.Looks)
                    );
                    (roosts, nonRoosts) = (roosts + near * spot.Roost, nonRoosts + near * spot.NonRoost);
                    (roostsInSeason, nonRoostsInSeason) = (
                        roostsInSeason + inSeason * spot.Roost,
                        nonRoostsInSeason + inSeason * spot.NonRoost
                    );
                }
            }
        }

        var own = _days[here.Day];
        var (days, screened) = (_year[0, here.DayOfYear] - 1, _year[2, here.DayOfYear] - (own.IsScreened ? 1 : 0));
        return
        [
            Log(soon),
            Log(20 * season / (days + 3)),
            Log(100 * ever / (_days.Count + 10)),
            Log(100 * clutter / (_days.Count + 10)),
            Log((_year[1, here.DayOfYear] - own.Likely + 1) / (days + 2)),
            Log(roosts),
            Log(nonRoosts),
            Log(roostsInSeason),
            Log(nonRoostsInSeason),
            Log((_year[3, here.DayOfYear] - own.Roosts + 0.3f) / (screened + 0.5f)),
            MathF.Log(1 + MathF.Max(screened, 0)) - 1,
            MathF.Min(days / 10, 1) - 1,
            Log(own.Likely - MathF.Min(here.Looks, own.Likely)),
        ];
    }

    private static float Log(float density) => MathF.Log(1 + 10 * MathF.Max(density, 0)) / 2;

    private static float[] Bell(float days) =>
        [.. Enumerable.Range(0, YearDays).Select(apart => apart > 4 * days ? 0 : MathF.Exp(-apart * apart / (2 * days * days)))];

    private static int DayOfYear(int day) => (int)(day % 365.2425) % YearDays;

    private static int Apart(int one, int other) => Math.Min(Math.Abs(one - other), YearDays - Math.Abs(one - other));

    private static (int, int) Cell(Spot spot) => ((int)MathF.Floor(spot.X / ReachMetres), (int)MathF.Floor(spot.Y / ReachMetres));

    private readonly record struct Spot(float X, float Y, int Day, int DayOfYear, float Looks, float Roost, float NonRoost);
}
