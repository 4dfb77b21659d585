using Roostcount.Findings.Bulletins;
using Roostcount.Findings.Sites;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Settings;
using Roostcount.Surveys.Sites;

namespace Roostcount.Findings;

/// <summary>Sites morning by morning. It reads the days as they stand, and needs no sample. See docs/roosts.md.</summary>
internal sealed class RoostDesk(Ledger ledger, TimeProvider clock)
{
    public Site Find(string site) => ledger.Read(db => SiteMap.SiteCalled(db, OwnedSites.Load(db), site));

    /// <summary>The named ones by name, and then the others by the days on which they were seen.</summary>
    public List<SiteListing> List(Selection selection) =>
        ledger.Read(db =>
        {
            var owned = OwnedSites.Load(db);
            var seen = (
                from nights in NightsOf(db, selection.RequireKnown(db), owned)
                from site in nights.Sites
                select (Site: site, Station: nights.Map.Station.Id, Seen: nights.Seen(site).Where(one => selection.Allows(one.Survey)).ToList())
            ).ToLookup(one => one.Site.Id);
            var listings =
                from site in seen.Select(own => own.First().Site).UnionBy(selection.IsEverything ? owned.All : [], site => site.Id)
                let mornings = seen[site.Id].SelectMany(own => own.Seen).ToList()
                select new SiteListing(
                    site,
                    [.. seen[site.Id].Select(own => own.Station)],
                    mornings.DistinctBy(one => one.Night.Date).Count(),
                    mornings.Where(one => one.Night.State == NightState.Confirmed).DistinctBy(one => one.Night.Date).Count(),
                    mornings.DistinctBy(one => one.Survey.Season).Count(),
                    mornings.Max(one => (DateOnly?)one.Night.Date),
                    mornings.Max(one => one.Night.Birds)
                );
            return listings.OrderBy(one => one.Site.Name is null).ThenBy(one => one.Site.Name, StringComparer.OrdinalIgnoreCase).ThenByDescending(one => one.DaysSeen).ToList();
        });

    public SiteStory Story(string name) =>
        ledger.Read(db =>
        {
            var owned = OwnedSites.Load(db);
            var site = SiteMap.SiteCalled(db, owned, name);
            var stations = NightsAt(db, site, owned).OrderBy(nights => site.Place.KmFrom(nights.Map.Station)).ToList();
            var otherIds = stations.SelectMany(nights => nights.Map.OtherIdsOf(site)).Distinct();
            return new SiteStory(site, [.. otherIds], stations.ConvertAll(nights => AtStation(nights, site)))
            {
                Neighbours = [.. stations.SelectMany(nights => nights.Sites).DistinctBy(other => other.Id)],
                IsSimulated = stations.SelectMany(nights => nights.Surveys).Any(survey => survey.TrueBirds is not null),
            };
        });

    public List<SiteMorning> Mornings(string site) =>
        [
            .. from station in Story(site).Stations
            from season in station.Seasons
            from night in season.Seen
            orderby night.Date
            select new SiteMorning(station.Station, season.Season, night.Date, night.Birds, night.State == NightState.Confirmed),
        ];

    /// <summary>The latest first.</summary>
    /// <param name="site">Only those that concern this site, or one that is part of it.</param>
    public List<SiteChangeView> Changes(string? site = null) =>
        ledger.Read(db =>
        {
            var owned = OwnedSites.Load(db);
            var own = site is null ? null : SiteMap.SiteCalled(db, owned, site);
            var ids = own is null ? null : owned.PartsOf(own).Append(own).Select(part => part.Id).ToHashSet();
            var undone = db.Withdrawals.Where(one => one.Kind == Withdrawable.SiteChange).ToDictionary(one => one.TargetId, one => one.Signature.By);
            return db
                .SiteChanges.OrderByDescending(change => change.Id)
                .AsEnumerable()
                .Where(change => ids is null || change.Edits.Any(edit => ids.Contains(edit.Site)))
                .Select(change => new SiteChangeView(change.Id, change.Signature.By, change.Signature.At, change.Summary, undone.GetValueOrDefault(change.Id)))
                .ToList();
        });

    public List<WatchedCircle> Circles() => ledger.Read(db => OwnedSites.Load(db).Circles);

    /// <param name="date">By default, the latest that any of the stations has.</param>
    /// <param name="expected">Gives the stations that should have a date, whether or not anything is stored of them.</param>
    /// <exception cref="ReviewException">No station has that date in a season.</exception>
    public Bulletin Bulletin(DateOnly? date, Selection selection, Func<DateOnly, IEnumerable<string>>? expected = null) =>
        ledger.Read(db =>
        {
            var surveys = selection.RequireKnown(db).From(db);
            var ids = surveys.ConvertAll(survey => survey.Id);
            var dates = db.DaysInTotals().Where(day => ids.Contains(day.SurveyId)).Select(day => (DateOnly?)day.Date);
            var latest = dates.Max() ?? throw new ReviewException(Refusal.NotFound, "No morning has been counted yet. Count some with `roostcount run`, or leave `roostcount serve` running.");
            var morning = date ?? latest;
            var inSeason = surveys.Where(survey => survey.FirstDate <= morning && morning <= survey.LastDate).Select(survey => survey.Station);
            var stations = inSeason.Union(expected?.Invoke(morning).Where(selection.AllowsStation) ?? []).Order(StringComparer.Ordinal).ToList();
            Require.That(stations.Count > 0, $"No station has a season on {morning.Iso()}. The latest morning is {latest.Iso()}.");
            return BulletinOf(db, morning, stations) with
            {
                PreviousDate = dates.Where(other => other < morning).Max(),
                NextDate = dates.Where(other => other > morning).Min(),
            };
        });

    /// <summary>That of one station, of which nothing need be stored.</summary>
    public Bulletin Bulletin(StationDay day) => ledger.Read(db => BulletinOf(db, day.Date, [day.Station]));

    /// <summary>One station at a time, so that memory stays flat.</summary>
    public IEnumerable<StationNights> NightsOf(RoostContext db, Selection selection, OwnedSites owned) =>
        selection.From(db).Select(survey => survey.Station).Distinct().Select(station => Load(db, station, owned));

    private static SiteAtStation AtStation(StationNights nights, Site site)
    {
        var seasons =
            from survey in nights.Surveys
            let own = nights.Of(site, survey)
            select new SiteSeason(survey.Season, survey.FirstDate, survey.LastDate, SiteUse.Of(own)) { Nights = own };
        return new(nights.Map.Station.Id, Math.Round(site.Place.KmFrom(nights.Map.Station), 1), [.. seasons]);
    }

    private Bulletin BulletinOf(RoostContext db, DateOnly date, List<string> stations)
    {
        var owned = OwnedSites.Load(db);
        var parts = stations.ConvertAll(station => StationBulletin.Of(Load(db, station, owned), owned.Circles, date));
        return new(date, parts, BulletinText.Lines(date, parts, Wording.Of(ledger.Rules(db).Today)));
    }

    private IEnumerable<StationNights> NightsAt(RoostContext db, Site site, OwnedSites owned)
    {
        var parts = owned.PartsOf(site).Append(site).ToList();
        var finders = db.Surveys.Where(survey => survey.Absence == null).Select(survey => survey.Station).Distinct().AsEnumerable().Where(station => parts.Exists(part => part.Id.StartsWith(station, StringComparison.Ordinal)));
        return from station in SiteEffects.StationsSeeing(db, parts.ConvertAll(part => part.Place)).Union(finders.ToList())
               where SiteMap.Load(db, station, owned).Sites.Any(other => other.Id == site.Id)
               select Load(db, station, owned);
    }

    private StationNights Load(RoostContext db, string station, OwnedSites owned) =>
        StationNights.Load(db, station, ledger.Rules(db).Today.Window.Event, clock, owned);
}
