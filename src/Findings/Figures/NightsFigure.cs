using Roostcount.Findings.Drawing;
using Roostcount.Findings.Sites;
using Roostcount.Findings.Trends;
using Roostcount.Review;

namespace Roostcount.Findings.Figures;

/// <summary>A site's mornings at one station, through the years.</summary>
internal static class NightsFigure
{
    private const double Left = 76;
    private const double RightMargin = 16;
    private const double Top = 22;
    private const double AxisHeight = 22;
    private const double RowGap = 4;
    private const double LeastBar = 1.5;

    // Rows shrink from the first to the second, so that many years fit in the third.
    private const double TallestRow = 90;
    private const double LowestRow = 24;
    private const double UsualHeight = 300;

    private const double HoursHeight = 220;

    /// <summary>A row of bars for each season.</summary>
    public static Figure OfBirds(SiteAtStation site, double width)
    {
        var sketch = new Sketch { Width = width };
        var dates = DatesOf(site, width);
        var row = Math.Clamp(UsualHeight / site.Seasons.Count, LowestRow, TallestRow);
        var largest = site.Seasons.Max(season => season.Use.Largest?.Birds) ?? 0;
        var bottom = Top + site.Seasons.Count * row;
        var halfDay = (width - RightMargin - Left) / (dates.High - dates.Low) / 2;
        sketch.Text(Left, Top - 9, largest > 0 ? $"The tallest bar is {largest:N0} birds" : "", Ink.Quiet, size: Sketch.SmallText);
        foreach (var (index, season) in site.Seasons.Index())
        {
            var floor = Top + (index + 1) * row;
            sketch.Text(Left - 6, floor - 2, ShortName(season.Season), Ink.Text, Anchor.End, Sketch.SmallText, title: season.Season);
            sketch.Line([(X(season, season.FirstDate) - halfDay, floor), (X(season, season.LastDate) + halfDay, floor)], Ink.Quiet, 0.5);
            foreach (var (first, last) in UnknownRuns(season.Nights))
            {
                sketch.Box(X(season, first) - halfDay, floor - row + RowGap, X(season, last) + halfDay, floor, Ink.Faint, $"{first:MMM d} to {last:MMM d}: unknown");
            }

            foreach (var night in season.Seen)
            {
                var height = (row - RowGap) * (night.Birds is null || largest == 0 ? 0.5 : Math.Sqrt(night.Birds.Value / largest));
                var birds = night.Birds is null ? "not counted" : $"{night.Birds:N0} birds";
                var x = X(season, night.Date);
                sketch.Box(x - halfDay, floor - Math.Max(LeastBar, height), x + halfDay, floor, InkOf(night), $"{night.Date.Iso()}: {birds}, {night.State.Word()}");
                sketch[^1] = sketch[^1] with { Date = night.Date };
            }
        }

        new Panel(sketch, new Bounds(Left, Top, width - RightMargin, bottom)).Frame(dates, new(0, 1, []));
        var uncounted = site.Seasons.SelectMany(season => season.Seen).Any(night => night.Birds is null) ? " A roost that was not counted has half the full height." : "";
        return new(
            $"nights-{site.Station}",
            $"Its mornings, as {site.Station} saw them",
            $"Each bar is a morning with a roost, and its height follows the square root of the birds.{uncounted} Blue ones were confirmed by a person, and "
                + "orange ones are the detector's guess. Grey days are unknown. On the others no roost was found.",
            bottom + AxisHeight,
            sketch
        )
        {
            Width = width,
        };

        double X(SiteSeason season, DateOnly date) => Left + dates.ShareOf(DayOf(season, date)) * (width - RightMargin - Left);
    }

    /// <summary>When its ring was first seen, by the time of year. Null if it never was.</summary>
    public static Figure? OfHours(SiteAtStation site, double width)
    {
        var seen = site.Seasons.SelectMany(season => season.Seen, (season, night) => (Day: DayOf(season, night.Date), Night: night)).ToList();
        if (seen.Count == 0)
        {
            return null;
        }

        var (earliest, latest) = (seen.Min(one => one.Night.MinutesFromSun!.Value), seen.Max(one => one.Night.MinutesFromSun!.Value));
        var step = Axis.Step(Math.Max(latest - earliest, 20) / 4);
        var sketch = new Sketch { Width = width };
        var panel = new Panel(sketch, new Bounds(Left, Top / 2, width - RightMargin, HoursHeight - AxisHeight));
        panel.Frame(DatesOf(site, width), Axis.Stepped(earliest, latest, step), "Minutes after sunrise");
        foreach (var (day, night) in seen)
        {
            var (x, y) = panel.At(day, night.MinutesFromSun!.Value);
            sketch.Circle(x, y, 1.6, null, InkOf(night), $"{night.Date.Iso()}: {night.LocalTime:HH:mm}");
        }

        var caption = "When its ring was first seen on each morning, in all the years. They left some minutes earlier, since a ring must rise into the beam and wait for a scan.";
        return new($"hours-{site.Station}", $"Its hours, as {site.Station} saw them", caption, HoursHeight, sketch) { Width = width };
    }

    private static Ink InkOf(SiteNight night) => night.State == NightState.Confirmed ? Ink.Main : Ink.Second;

    private static string ShortName(string season) => season.Length > "2025-2026".Length ? $"{season[.."2025-202".Length]}…" : season;

    /// <summary>The same day in the year that all seasons are laid over.</summary>
    private static double DayOf(SiteSeason season, DateOnly date) => TrendFigure.NewYear + TrendSeason.DayOfYear(date, season.FirstDate.Year);

    private static Axis DatesOf(SiteAtStation site, double width)
    {
        const double LabelWidth = 48;
        var first = DateOnly.FromDayNumber((int)site.Seasons.Min(season => DayOf(season, season.FirstDate)) - 1);
        var last = DateOnly.FromDayNumber((int)site.Seasons.Max(season => DayOf(season, season.LastDate)) + 1);
        return Axis.Dates(first, last, (int)((width - Left) / LabelWidth));
    }

    private static IEnumerable<(DateOnly First, DateOnly Last)> UnknownRuns(List<SiteNight> nights) =>
        from start in nights.Index()
        where start.Item.State == NightState.Unknown && (start.Index == 0 || nights[start.Index - 1].State != NightState.Unknown)
        select (start.Item.Date, nights.Skip(start.Index).TakeWhile(night => night.State == NightState.Unknown).Last().Date);
}
