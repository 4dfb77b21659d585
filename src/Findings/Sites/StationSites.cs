using Roostcount.Findings.Seasons;
using Roostcount.Measurement.Estimation;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Storage.Model;

namespace Roostcount.Findings.Sites;

/// <summary>A station's sites, with the mornings on which each was used.</summary>
internal sealed class StationSites
{
    // About ten metres.
    private const int DecimalsOfDegrees = 4;

    private readonly SiteMap _map;
    private readonly IReadOnlyDictionary<string, List<PlacedDay>> _daysBySeason;

    public StationSites(SiteMap map, IReadOnlyDictionary<string, List<PlacedDay>> daysBySeason)
    {
        _map = map;
        _daysBySeason = daysBySeason;
        Mornings = (
            from season in daysBySeason
            from day in season.Value
            from roosts in day.Roosts.GroupBy(NameOf)
            where roosts.Key != SiteShares.Nowhere && (day.IsLabelled || day.Day.ScreenedBirds != 0)
            orderby day.Day.Date
            let birds = roosts.All(roost => roost.Birds is not null) ? roosts.Sum(roost => roost.Birds) : null
            select (Site: roosts.Key, Morning: new SiteMorning(day.Day.Station, season.Key, day.Day.Date, birds, day.IsLabelled))
        ).ToLookup(one => one.Site, one => one.Morning);
    }

    /// <summary>By the site's name, and then by date.</summary>
    public ILookup<string, SiteMorning> Mornings { get; }

    /// <summary>By date; null if the station has no such site.</summary>
    public List<SiteMorning>? MorningsAt(string site) => _map.Sites.Exists(one => one.Name == site) ? [.. Mornings[site]] : null;

    /// <summary>The largest first, and last the birds that cannot be placed. They add up to the season's total.</summary>
    public SeasonSites Of(SeasonFacts season)
    {
        var total = season.Total;
        var days = _daysBySeason[season.Total.Season];
        var shares = new SiteShares(
            season.State.Days.Length,
            days.Select(day => (season.State.UnitOf(day.Day.Date), day)),
            NameOf
        );
        var seen = Mornings.Where(site => site.Any(morning => morning.Season == total.Season)).Select(site => site.Key);
        var note = Notes.Join(
            season.WhyNoFigure,
            days.TrueForAll(day => day.Found.Count + day.Roosts.Count == 0) && total.Estimate > 0
                ? "Its counts came without tracks, so no bird can be placed."
                : null,
            shares.DaysGuessed > 0
                ? $"On {Vocabulary.Count(shares.DaysGuessed, "screened day")} the birds were not counted by roost, so their split among sites is a guess."
                : null
        );
        var rows = shares
            .Split(season.Measured, total.Estimate ?? 0, seen)
            .Select(part =>
                Row(total, _map.Sites.Find(site => site.Name == part.Site), part.Birds, part.Estimate) with
                {
                    Note = note,
                }
            );
        return new([.. rows.OrderBy(row => (row.Site is null, -row.Estimate))], chosen =>
            shares.Estimate(season.Measured, chosen)
        );
    }

    private string NameOf(RoostStart start) => _map.SiteOf(start)?.Name ?? SiteShares.Nowhere;

    private SiteTotal Row(SurveyTotal total, RoostSite? site, double shown, Estimate estimate)
    {
        var interval = total.Lower is null ? null : estimate.IntervalAt(total.Confidence)?.WidenedTo(shown);
        var row = new SiteTotal(
            total.Station,
            total.Season,
            null,
            null,
            null,
            total.Estimate is null ? null : shown,
            interval?.Lower,
            interval?.Upper
        )
        {
            Provisional = total.Provisional,
            DaysLacking = total.DaysLacking,
        };
        if (site is null)
        {
            return row;
        }

        var place = _map.Locate(site);
        var ever = Mornings[site.Name].ToList();
        var seen = ever.FindAll(morning => morning.Season == total.Season);
        return row with
        {
            Site = site.Name,
            Latitude = Math.Round(place.Latitude, DecimalsOfDegrees),
            Longitude = Math.Round(place.Longitude, DecimalsOfDegrees),
            DaysSeen = seen.Count,
            FirstDate = seen.FirstOrDefault()?.Date,
            LastDate = seen.LastOrDefault()?.Date,
            DaysConfirmed = seen.Count(morning => morning.Confirmed),
            SeasonsUsed = ever.DistinctBy(morning => morning.Season).Count(),
            SeasonsConfirmed = ever.Where(morning => morning.Confirmed).DistinctBy(morning => morning.Season).Count(),
        };
    }
}

/// <param name="EstimateOf">The birds of any set of the sites, by their names.</param>
internal sealed record SeasonSites(List<SiteTotal> Rows, Func<Func<string, bool>, Estimate> EstimateOf);
