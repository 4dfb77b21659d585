using Roostcount.Findings.Sites;
using Roostcount.Review;
using Roostcount.Surveys.Settings;
using Roostcount.Surveys.Sites;

namespace Roostcount.Findings.Bulletins;

/// <summary>A bulletin in words, for the terminal and the webhook.</summary>
internal static class BulletinText
{
    public static List<string> Lines(DateOnly date, IEnumerable<StationBulletin> stations, Wording wording) =>
        [.. stations.SelectMany(station => Details(station).Select(line => $"  {line}").Prepend(Heading(date, station))).Select(line => wording.Say(line))];

    private static string Heading(DateOnly date, StationBulletin station)
    {
        var start = $"{station.Station}, morning of {date.Iso()}";
        if (!station.HasData)
        {
            return $"{start}: no data. {station.Note}";
        }

        var state = station.IsScreened ? "screened" : "unscreened, so by the detector's guess";
        var birds = StationBulletin.BirdsOf(station.Roosts) is > 0 and var sum ? $", {sum:N0} birds" : "";
        var seen = station.Roosts.Count == 0 ? "no roost seen" : Vocabulary.Count(station.Roosts.Count, "roost") + birds;
        return $"{start} ({state}): {seen}. {station.Note}".TrimEnd();
    }

    private static IEnumerable<string> Details(StationBulletin station) =>
        [
            .. station.Circles.Select(Circle),
            .. station.NotSeen.Select(site => $"Watched: {Called(site)}: {(site.State == NightState.Unknown ? "unknown" : "not seen")}."),
            .. station.Roosts.OrderByDescending(roost => (roost.IsWatched, roost.IsNew)).Select(Seen),
            .. station.Gone.Select(Gone),
        ];

    private static string Circle(BulletinCircle circle)
    {
        var birds = circle.Birds > 0 ? $", {circle.Birds:N0} birds" : "";
        return $"Watched: within {circle.RadiusKm:0.#} km of “{circle.Name}”: {(circle.Roosts == 0 ? "no roost seen" : Vocabulary.Count(circle.Roosts, "roost"))}{birds}.";
    }

    private static string Seen(BulletinRoost roost)
    {
        var lead = roost switch
        {
            { IsWatched: true, IsNew: true } => "Watched, and a new roost: ",
            { IsWatched: true, IsBack: true } => "Watched, and back: ",
            { IsBack: true } => "Back: ",
            { IsWatched: true } => "Watched: ",
            { IsNew: true } => "New roost: ",
            _ => "",
        };
        var birds = roost.Birds is null ? "not counted" : $"{roost.Birds:N0} birds";
        var usual = roost.UsualBirds is null ? "" : $" (lately {roost.UsualBirds:N0})";
        var before = roost.LastSeen is { } last ? $"The last before that was on {last.Iso()}." : "None was seen here before.";
        var history = roost.FirstSeen is { } first ? $" First seen on {first.Iso()}. {before}" : "";
        return $"{lead}{Called(roost)}: {birds}{usual}, from {roost.LocalTime:HH:mm}.{history}";
    }

    private static string Gone(BulletinRoost site)
    {
        var usual = site.UsualBirds is null ? "" : $" It had about {site.UsualBirds:N0} birds.";
        return $"Gone: {Called(site)}: not seen on {SiteNews.MorningsUntilGone} mornings in a row, since {site.LastSeen!.Value.Iso()}.{usual}";
    }

    private static string Called(BulletinRoost roost) => roost.Site is null ? $"at {roost.Place}, not yet a site" : Site.CalledBy(roost.Site, roost.Name);
}
