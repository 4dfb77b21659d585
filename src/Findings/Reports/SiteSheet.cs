using System.Xml.Linq;
using Roostcount.Findings.Drawing;
using Roostcount.Findings.Figures;
using Roostcount.Findings.Sites;
using Roostcount.Review;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Keeping;
using static Roostcount.Findings.Reports.Html;

namespace Roostcount.Findings.Reports;

/// <summary>One site as an HTML page that needs nothing else, for someone who does not know the radar.</summary>
internal sealed class SiteSheet(Ledger ledger, RoostDesk roosts, FindingsDesk findings, TimeProvider clock)
{
    private const string Explanation =
        "Weather radar sees a roost as a ring that grows while the birds leave. Its size here is worked out from the strength of that echo, and is "
        + "rough. The radar cannot tell species, and it misses small roosts and far ones, so a morning without a ring does not prove that the site was empty.";

    /// <param name="loop">A GIF of one morning, to show in it.</param>
    public string Of(string name, byte[]? loop)
    {
        var story = roosts.Story(name);
        var totals = findings.TotalsOf(story);
        var figures = SiteFigures.Of(story, Figure.FullWidth, mapWidth: Figure.FullWidth);
        var shown = 0;
        return Page(
            ledger.Wording(),
            story.Site.Name ?? story.Site.Id,
            Tag("p", new XAttribute("class", "notes"), $"Made by roostcount {Methods.Version} on {clock.UtcNow():yyyy-MM-dd}, from NEXRAD weather radar."),
            story.IsSimulated ? Warning("This is simulated data. None of these birds is real.") : null,
            Facts(story),
            Tag("p", story.Stations.Count == 0 ? "No station that sees it has been counted yet." : Explanation),
            Show(figures.Map),
            story.Stations.Zip(figures.Stations, (station, own) => Section(station, totals.FindAll(row => row.Station == station.Station), Show(own.Nights), Show(own.Hours))),
            loop is null ? null : LoopOf(loop)
        );

        XElement? Show(Figure? figure) => figure is null ? null : Numbered(figure, ++shown);
    }

    private static XElement?[] Facts(SiteStory story)
    {
        var site = story.Site;
        var ground = site.IsConfirmedOnGround ? "It has been confirmed on the ground." : "It has not been confirmed on the ground.";
        return
        [
            Tag("p", new XAttribute("class", "answer"), $"A roost site at latitude {site.Latitude:0.####}, longitude {site.Longitude:0.####}. {ground}"),
            site.Species is null ? null : Tag("p", Tag("b", "Species: "), Verbatim(site.Species)),
            site.Notes is null ? null : Tag("p", Tag("b", "Notes: "), Verbatim(site.Notes)),
            Tag("p", new XAttribute("class", "notes"), $"Its id is {site.Id}."),
        ];
    }

    private static XElement Section(SiteAtStation station, List<SiteTotal> totals, params XElement?[] figures)
    {
        var latest = totals.LastOrDefault();
        return Tag(
            "section",
            Tag("h2", $"As {station.Station} sees it, from {station.RangeKm:0} km"),
            latest is null ? null : Tag("p", $"It was in use in {latest.SeasonsUsed} of {Vocabulary.Count(latest.SeasonsKnown ?? 0, "known season")}. ", latest.Trend is { } trend ? $"Its birds show {trend.InWords}." : null),
            Table(
                station.Seasons.Select(season => (season.Season, season.Use, Confirmed: season.Seen.Count(night => night.State == NightState.Confirmed), Total: totals.Find(row => row.Season == season.Season))),
                ("Season", row => Marked(row.Season, row.Total?.Provisional == true)),
                ("Days in use", row => $"{row.Use.DaysInUse} of {row.Use.DaysKnown}"),
                ("Confirmed", row => $"{row.Confirmed}"),
                ("Typical birds", row => Birds(row.Use.TypicalBirds)),
                ("Largest", row => row.Use.Largest is { } night ? $"{night.Birds:N0}, {night.Date:MMM d}{(night.State == NightState.Confirmed ? " ✓" : "")}" : null),
                ("Peak week from", row => row.Use.PeakFirstDate?.ToString("MMM d", null)),
                ("Usual hour", row => row.Use.UsualTime?.ToString("HH:mm", null)),
                ("Bird-days", row => Birds(row.Total?.Estimate)),
                ("Their interval", row => Between(row.Total?.Lower, row.Total?.Upper))
            ),
            Tag(
                "p",
                new XAttribute("class", "notes"),
                "Days in use are out of those that are known. Those that no person has confirmed are the detector's guess, as is a largest count without ✓. "
                    + "Typical is the median. Bird-days are each morning's birds, added over the season, and are estimated from the screened days. * marks a provisional season."
            ),
            figures
        );
    }

    private static XElement LoopOf(byte[] gif) =>
        Tag(
            "section",
            Tag("h2", "One morning on the radar"),
            Tag("img", new XAttribute("alt", "The radar's echo around the site, scan after scan"), new XAttribute("src", $"data:image/gif;base64,{Convert.ToBase64String(gif)}"))
        );
}
