using Microsoft.EntityFrameworkCore;
using Roostcount.Findings;
using Roostcount.Findings.Drawing;
using Roostcount.Findings.Sites;
using Roostcount.Radar.Stations;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Scoring;
using Roostcount.Surveys.Seasons;

namespace Roostcount.Review.Frames;

/// <param name="Scans">How many it shows.</param>
/// <param name="ScansOfDay">How many the day was counted from, which may be more.</param>
internal sealed record SiteLoop(string Site, StationDay Day, byte[] Gif, int Scans, int ScansOfDay);

/// <summary>Makes one morning at a site into an animated picture, from the scans as they are prepared for screening.</summary>
internal sealed class SiteLoops(Ledger ledger, RoostDesk roosts, PreparedDays prepared)
{
    /// <param name="date">By default, the morning with the most birds.</param>
    /// <param name="station">By default, the one that saw the most on that morning, or else the nearest.</param>
    /// <exception cref="ReviewException">There is no such site or morning, or its scans cannot be fetched.</exception>
    public async Task<SiteLoop> OfAsync(string name, DateOnly? date, string? station, CancellationToken cancel)
    {
        var story = roosts.Story(name);
        var site = story.Site;
        var morning = MorningOf(story, date, station);
        var radar = StationTable.Get(morning.Station);
        var day = ledger.Read(db => new DayToShow(LabelledDay.Find(db.Days.Include(day => day.Tracks), morning.Station, morning.Date), ledger.Rules(db).Today));
        if (!day.Scans.Any())
        {
            throw new ReviewException(Refusal.NotFound, $"{morning} has no scans. Name another date, or leave the date out.");
        }

        var scans = await prepared.GetAsync(day, cancel);
        if (scans.Count == 0)
        {
            throw new ReviewException(Refusal.Unavailable, $"No scan of {morning} can be shown. Check that the source has them. A sheet without a date needs none.");
        }

        List<LoopScan> pictures = [];
        foreach (var scan in scans)
        {
            var picture = await File.ReadAllBytesAsync(await prepared.PictureAsync(day, scan.Id, cancel), cancel);
            var caption = $"{radar.LocalTime(scan.Time):yyyy-MM-dd HH:mm} local time, radar {radar.Id}{(story.IsSimulated ? ", simulated" : "")}";
            pictures.Add(new(picture, caption));
        }

        var (east, north) = radar.Project(site.Latitude, site.Longitude);
        return new(site.Id, morning, LoopPicture.Of(site.Name ?? site.Id, east, north, pictures), scans.Count, day.Scans.Count());
    }

    private static StationDay MorningOf(SiteStory story, DateOnly? date, string? station)
    {
        var seeing = story.Stations.Where(own => station is null || own.Station.Equals(station, StringComparison.OrdinalIgnoreCase)).ToList();
        Require.That(seeing.Count > 0, $"{(station is null ? "No station with counted days sees" : $"{station} has no counted days, or does not see")} {story.Site.Called}.");
        var mornings =
            from own in seeing
            from night in own.Seasons.SelectMany(season => season.Nights)
            where date is null ? night.HasRoost : night.Date == date
            orderby night.HasRoost descending, night.Birds ?? -1 descending
            select (StationDay?)new StationDay(own.Station, night.Date);
        var lack = date is { } asked ? $"{asked.Iso()} is in no season of a station that sees {story.Site.Called}" : $"No roost has been seen at {story.Site.Called}";
        return mornings.FirstOrDefault() ?? throw new ReviewException(Refusal.NotFound, $"{lack}. Name a date that has been counted.");
    }
}
