using Roostcount.Findings.Drawing;
using Roostcount.Findings.Sites;
using Roostcount.Radar.Stations;

namespace Roostcount.Findings.Figures;

/// <param name="Hours">Null if it was never seen.</param>
internal sealed record StationFigures(string Station, Figure Nights, Figure? Hours);

/// <summary>The figures of one site, for its page and its sheet.</summary>
internal sealed record SiteFigures(Figure Map, IReadOnlyList<StationFigures> Stations)
{
    public static SiteFigures Of(SiteStory story, double width, double mapWidth) =>
        new(
            MapFigure.Around(story.Site, StationTable.All.MinBy(story.Site.Place.KmFrom)!, story.Neighbours, mapWidth),
            [.. story.Stations.Select(own => new StationFigures(own.Station, NightsFigure.OfBirds(own, width), NightsFigure.OfHours(own, width)))]
        );
}
