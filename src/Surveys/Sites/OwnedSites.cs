using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Surveys.Basics;

namespace Roostcount.Surveys.Sites;

/// <summary>What people have said of sites: the standing changes, played in order.</summary>
internal sealed class OwnedSites
{
    private readonly Dictionary<string, Site> _sites = [];
    private readonly Dictionary<string, string> _mergedInto = [];
    private readonly Dictionary<string, WatchedCircle> _circles = new(StringComparer.OrdinalIgnoreCase);
    private readonly ILookup<string, Site> _partsByOwner;

    public OwnedSites(IEnumerable<SiteChange> changes)
    {
        foreach (var change in changes)
        {
            change.Edits.ToList().ForEach(Apply);
            if (change.Circle is { } circle)
            {
                _circles[circle.Name] = circle;
            }
        }

        Named = [.. _sites.Values.Where(site => site.Name is not null)];
        _partsByOwner = _sites.Values.ToLookup(site => OwnerOf(site).Id);
    }

    /// <summary>Also those that are merged into another, since they go on taking their tracks for it.</summary>
    public List<Site> Named { get; }

    /// <summary>Every site that a person has added or changed, each once.</summary>
    public IEnumerable<Site> All => _sites.Values.Select(Resolved).DistinctBy(site => site.Id);

    public List<WatchedCircle> Circles => [.. _circles.Values.Where(circle => circle.RadiusKm > 0)];

    public static OwnedSites Load(RoostContext db) => new(db.SiteChanges.Standing(db, Withdrawable.SiteChange).OrderBy(change => change.Id));

    /// <summary>By an id, or by a name in any letter case. A site that was merged answers with the one that took it.</summary>
    public Site? Find(string text) =>
        (_sites.Values.FirstOrDefault(site => IsSame(site.Id, text)) ?? Named.Find(site => IsSame(site.Name, text))) is { } own ? Resolved(own) : null;

    /// <summary>The site that takes this one's roosts: one that it was merged into, a named one that it lies at, or else itself.</summary>
    public Site Resolved(Site site)
    {
        var owner = OwnerOf(site);
        return PartsOf(owner).Aggregate(owner, (whole, part) => whole.Taking(part));
    }

    /// <summary>The sites that have become part of this one and that something was said of. It may be among them itself.</summary>
    public List<Site> PartsOf(Site site) => [.. _partsByOwner[site.Id]];

    public static bool IsSame(string? one, string? other) => string.Equals(one, other, StringComparison.OrdinalIgnoreCase);

    private static string? Changed(string? before, string? said) => said is null ? before : said.Length > 0 ? said : null;

    private Site OwnerOf(Site site)
    {
        var owner = _sites.GetValueOrDefault(site.Id, site);

        // Merges and nearby names could otherwise lead round in a circle.
        HashSet<string> passed = [owner.Id];
        while (NextOwner(owner) is { } next && passed.Add(next.Id))
        {
            owner = next;
        }

        return owner;
    }

    private Site? NextOwner(Site site)
    {
        if (_mergedInto.TryGetValue(site.Id, out var into))
        {
            return _sites[into];
        }

        var nearest = site.Name is null ? Named.MinBy(named => named.Place.KmTo(site.Place)) : null;
        return 1000 * nearest?.Place.KmTo(site.Place) <= SiteMap.NearestMetres ? nearest : null;
    }

    private void Apply(SiteEdit edit)
    {
        var site = _sites.GetValueOrDefault(edit.Site) ?? new(edit.Site, edit.Latitude, edit.Longitude);
        _sites[edit.Site] = site with
        {
            Name = edit.Name ?? site.Name,
            Species = Changed(site.Species, edit.Species),
            Notes = Changed(site.Notes, edit.Notes),
            IsConfirmedOnGround = edit.IsConfirmedOnGround ?? site.IsConfirmedOnGround,
            IsWatched = edit.IsWatched ?? site.IsWatched,
        };
        if (edit.Into is { } into)
        {
            _mergedInto[edit.Site] = into;
        }
    }
}
