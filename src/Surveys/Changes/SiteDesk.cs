using Roostcount.Radar.Stations;
using Roostcount.Review;
using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Sites;

namespace Roostcount.Surveys.Changes;

/// <param name="Change">The number by which it can be undone; null if nothing was stored under one.</param>
/// <param name="Site">The id of the one site that it was about, if there is one.</param>
/// <param name="Lines">What was done, a sentence each.</param>
internal sealed record SiteReceipt(int? Change, string? Site, IReadOnlyList<string> Lines);

/// <summary>People's changes to sites. Each is stored whole or not at all, and none moves a total.</summary>
internal sealed class SiteDesk(Ledger ledger)
{
    private const int MostFaultsNamed = 20;

    // Two sites farther apart than this are merged only by a slip.
    private const double FarthestMergeKm = 50;
    private const double WidestCircleKm = 500;

    /// <summary>An entry that repeats a site's name and place only brings its details up to date.</summary>
    public SiteReceipt Add(SiteEntries sites, Signature signature)
    {
        var receipt = Add(sites.Entries, signature);
        return receipt with { Lines = [.. receipt.Lines, .. sites.Unread] };
    }

    /// <inheritdoc cref="Add(SiteEntries, Signature)"/>
    public SiteReceipt Add(IReadOnlyList<SiteEntry> entries, Signature signature) =>
        Change(signature, (db, owned) =>
        {
            List<Site> named = [.. owned.Named];
            List<SiteEdit> edits = [];
            List<string> faults = [];
            foreach (var entry in entries)
            {
                var fault = TryAdd(entry, named, edits);
                faults.AddRange(fault is null ? [] : [entry.Origin is null ? fault : $"{entry.Origin}: {fault}"]);
            }

            var more = faults.Count > MostFaultsNamed ? $" And {faults.Count - MostFaultsNamed} more faults." : "";
            Require.That(faults.Count == 0, $"{string.Join(" ", faults.Take(MostFaultsNamed))}{more} No site was added.");
            var changed = edits.Where(edit => !edit.IsNew).SelectMany(edit => SiteWords.Said(named.Find(site => site.Id == edit.Site)!, edit));
            return new(edits, SiteWords.Added(edits, entries.Count)) { Hints = [.. changed, .. Uncounted(db, edits)] };
        });

    /// <summary>Names a site, or says something else of it.</summary>
    public SiteReceipt Describe(string site, SiteDetails details, Signature signature) =>
        Change(signature, (db, owned) =>
        {
            var own = SiteMap.SiteCalled(db, owned, site);
            var edit = EditOf(own, details);
            if (edit.Name is { } name && SiteRules.FaultOfName(name, owned.Named, own) is { } fault)
            {
                throw new ReviewException(Refusal.Invalid, fault);
            }

            // What was said of a part would otherwise show through.
            var parts = owned.PartsOf(own).Where(part => part.Id != own.Id).Select(part => Overruled(part, edit));
            var said = SiteWords.Said(own, edit).ToList();
            var unchanged = details == new SiteDetails(IsWatched: false) ? "was not being watched" : "is as it was";
            return said.Count == 0 ? new([], $"{own.Called} {unchanged}.") : new([edit, .. parts], string.Join(" ", said));
        });

    public SiteReceipt Merge(string site, string into, Signature signature) =>
        Change(signature, (db, owned) =>
        {
            var part = SiteMap.SiteCalled(db, owned, site);
            var whole = SiteMap.SiteCalled(db, owned, into);
            var km = part.Place.KmTo(whole.Place);
            Require.That(part.Id != whole.Id, $"Both are {whole.Called} already.");
            Require.That(km <= FarthestMergeKm, $"{part.Called} and {whole.Called} lie {km:N0} km apart, too far to be one roost. Check both.");
            Require.That(part.Name is null || whole.Name is not null, $"{part.Called} would lose its name. Merge {whole.Id} into it instead.");
            return new([Bare(whole), Bare(part) with { Into = whole.Id }], $"Merged {part.Called} into {whole.Called}, {km:0.0} km away.")
            {
                Hints = [.. SiteWords.Merged(part, whole)],
            };
        });

    public SiteReceipt Watch(WatchedCircle circle, Signature signature) =>
        Change(signature, (_, owned) =>
        {
            var name = SiteRules.Tidy(circle.Name);
            var place = new Place(circle.Latitude, circle.Longitude);
            var fault = SiteRules.FaultOfName(name, owned.Named) ?? SiteRules.FaultOfPlace(name, place);
            Require.That(fault is null, fault!);
            Require.That(circle.RadiusKm is > 0 and <= WidestCircleKm, $"A circle's radius is above 0, and at most {WidestCircleKm} km.");
            return new([], $"Watching “{name}”: {circle.RadiusKm:0.#} km around {place}.") { Circle = circle with { Name = name } };
        });

    /// <param name="watched">A circle's name, or a site.</param>
    public SiteReceipt Unwatch(string watched, Signature signature) =>
        ledger.Read(OwnedSites.Load).Circles.Find(circle => OwnedSites.IsSame(circle.Name, SiteRules.Tidy(watched))) is { } found
            ? Change(signature, (_, _) => new([], $"No longer watching “{found.Name}”.") { Circle = found with { RadiusKm = 0 } })
            : Describe(watched, new(IsWatched: false), signature);

    public SiteReceipt Undo(int change, Signature signature) =>
        ledger.WriteWithoutRules(db =>
        {
            var before = OwnedSites.Load(db);
            var undone = db.SiteChanges.Find(change);
            EvidenceDesk.StoreWithdrawal(db, Withdrawable.SiteChange, change, signature, undone is not null);
            db.SaveChanges();
            var added = undone!.Edits.Where(edit => edit.IsNew).Select(edit => edit.Site).ToHashSet();
            var standing = db.SiteChanges.Standing(db, Withdrawable.SiteChange).Where(later => later.Id > change).ToList();
            var resting = standing.FindAll(later => later.Edits.Any(edit => added.Contains(edit.Site))).ConvertAll(later => $"{later.Id}");
            Require.That(resting.Count == 0, $"Later changes rest on change {change}. Undo these first: {string.Join(", ", resting)}.");
            var twice = OwnedSites.Load(db).Named.GroupBy(site => site.Name!, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1);
            Require.That(twice is null, $"Two sites would be called “{twice?.Key}”. Rename the one that has that name now.");
            return new SiteReceipt(null, null, [$"Undid change {change}: {undone.Summary}", .. Settle(db, before, undone.Edits)]);
        });

    private static string? TryAdd(SiteEntry entry, List<Site> named, List<SiteEdit> edits)
    {
        var name = SiteRules.Tidy(entry.Details.Name ?? "");
        var details = entry.Details with { Name = name };
        if (named.Find(site => OwnedSites.IsSame(site.Name, name) && site.Place.KmTo(entry.Place) < SiteRules.SamePlaceKm) is { } known)
        {
            var update = EditOf(known, details with { Name = null });
            edits.AddRange(update == Bare(known) ? [] : [update]);
            return null;
        }

        var fault = SiteRules.FaultOfPlace(name, entry.Place) ?? SiteRules.FaultOfName(name, named) ?? SiteRules.FaultOfTwin(name, entry.Place, named);
        if (fault is null)
        {
            var site = new Site(entry.Place.Code, entry.Place.Latitude, entry.Place.Longitude);
            edits.Add(EditOf(site, details) with { IsNew = true });
            named.Add(site with { Name = name });
        }

        return fault;
    }

    /// <summary>Which stations to count, for the new sites that no counted station sees.</summary>
    private static IEnumerable<string> Uncounted(RoostContext db, List<SiteEdit> edits)
    {
        var counted = db.Surveys.Where(survey => survey.Absence == null).Select(survey => survey.Station).ToHashSet();
        return from edit in edits
               let place = new Place(edit.Latitude, edit.Longitude)
               let seeing = StationTable.All.Where(place.IsSeenBy).OrderBy(place.KmFrom).Select(station => station.Id).ToList()
               where edit.IsNew && !seeing.Exists(counted.Contains)
               group $"“{edit.Name}”" by seeing[0] into names
               select $"No station with counted days sees {Vocabulary.Some([.. names])} yet. The nearest that can is {names.Key}.";
    }

    private static SiteEdit Bare(Site site) => new(site.Id, site.Latitude, site.Longitude);

    /// <summary>Holds only what differs, so that undoing it leaves other changes alone.</summary>
    private static SiteEdit EditOf(Site site, SiteDetails details)
    {
        Require.PlainText(details.Species);
        Require.PlainText(details.Notes);
        return Bare(site) with
        {
            Name = details.Name is { } name && SiteRules.Tidy(name) is var tidy && tidy != site.Name ? tidy : null,
            Species = IfOther(details.Species is null ? null : SiteRules.Tidy(details.Species), site.Species),
            Notes = IfOther(details.Notes?.Trim(), site.Notes),
            IsConfirmedOnGround = details.IsConfirmedOnGround == site.IsConfirmedOnGround ? null : details.IsConfirmedOnGround,
            IsWatched = details.IsWatched == site.IsWatched ? null : details.IsWatched,
        };

        static string? IfOther(string? said, string? now) => said == (now ?? "") ? null : said;
    }

    private static SiteEdit Overruled(Site part, SiteEdit edit) =>
        Bare(part) with
        {
            Species = edit.Species is null ? null : "",
            Notes = edit.Notes is null ? null : "",
            IsConfirmedOnGround = edit.IsConfirmedOnGround,
            IsWatched = edit.IsWatched,
        };

    /// <summary>Roosts that a change left without a site may now call for one.</summary>
    private static List<string> Settle(RoostContext db, OwnedSites before, IEnumerable<SiteEdit> edits)
    {
        var placing = edits.Where(edit => edit.Name is not null || edit.Into is not null);
        var stations = SiteEffects.StationsSeeing(db, [.. placing.Select(edit => new Place(edit.Latitude, edit.Longitude))]);
        stations.ForEach(station => SiteFinder.Run(db, station));
        return SiteEffects.Of(db, stations, before, OwnedSites.Load(db));
    }

    private SiteReceipt Change(Signature signature, Func<RoostContext, OwnedSites, Plan> planOf) =>
        ledger.WriteWithoutRules(db =>
        {
            var before = OwnedSites.Load(db);
            var plan = planOf(db, before);
            if (plan is { Edits: [], Circle: null })
            {
                return new SiteReceipt(null, null, [plan.Summary]);
            }

            var change = new SiteChange
            {
                Edits = plan.Edits,
                Circle = plan.Circle,
                Summary = plan.Summary,
                Signature = signature,
            };
            db.SiteChanges.Add(change);
            db.SaveChanges();
            return new SiteReceipt(change.Id, plan.Edits.FirstOrDefault()?.Site, [plan.Summary, .. Settle(db, before, plan.Edits), .. plan.Hints]);
        });

    private sealed record Plan(List<SiteEdit> Edits, string Summary)
    {
        public WatchedCircle? Circle { get; init; }

        public List<string> Hints { get; init; } = [];
    }
}
