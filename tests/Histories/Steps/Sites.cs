using Roostcount.Findings;
using Roostcount.Radar.Stations;
using Roostcount.Review;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Scoring;
using Roostcount.Surveys.Sites;

namespace Roostcount.Tests.Histories;

internal sealed partial class History
{
    /// <summary>Whatever is done to sites, or refused, the total stays and the sites add up to it.</summary>
    [Plays(
        Theme.Any,
        1,
        "site add",
        "site import",
        "site rename",
        "site describe",
        "site merge",
        "site watch",
        "site unwatch",
        "site undo",
        "addSite",
        "importSites",
        "describeSite",
        "mergeSite",
        "watchCircle",
        "unwatchCircle",
        "undoSiteChange"
    )]
    public Task ChangeSites()
    {
        var before = Summary(_product.Total());
        var (desk, roosts, signature) = (_product.Get<SiteDesk>(), _product.Get<RoostDesk>(), _product.Signature);
        var radar = StationTable.Get(Sky.Station);
        Func<SiteReceipt>[] changes =
        [
            () => desk.Add([Entry(), Entry()], signature),
            () => desk.Describe(AnySite(), new(AnyName(), Notes: "simulated", IsWatched: OneIn(2)), signature),
            () => desk.Merge(AnySite(), AnySite(), signature),
            () => desk.Watch(new("circle", radar.Latitude, radar.Longitude, 80), signature),
            () => desk.Unwatch("circle", signature),
            () => desk.Undo(Any(roosts.Changes())?.Id ?? 0, signature),
        ];
        foreach (var change in _random.GetItems(changes, 6).Prepend(changes[0]))
        {
            var stored = roosts.Changes();
            if (Record.Exception(change) is { } refusal)
            {
                Assert.IsType<ReviewException>(refusal);
                Assert.Equal(stored, roosts.Changes());
            }
        }

        Assert.Equal(before, Summary(_product.Total()));
        Assert.Equal(_product.Total()?.Estimate ?? 0, _product.Get<FindingsDesk>().Sites(new()).Sum(site => site.Estimate ?? 0), 1e-6);
        return Task.CompletedTask;

        string AnyName() => $"simulated {_random.Next(20)}";

        string AnySite() => Any(roosts.List(new()))?.Site.Id ?? "none";

        SiteEntry Entry() => new(Place.At(radar, _random.Next(-20_000, 20_000), _random.Next(20_000, 60_000)), new(AnyName()));
    }

    /// <summary>After every step: the starts that are stored with a day are those of its tracks and labels.</summary>
    private void CheckStarts()
    {
        var ledger = _product.Get<Ledger>();
        ledger.Read(db =>
        {
            var rules = ledger.Rules(db);
            foreach (var survey in db.Surveys.Where(survey => survey.Absence == null).ToList())
            {
                foreach (var day in LabelledDay.Load(db, survey))
                {
                    var labelled = day.Labelling is null ? [] : day.CountedTracks(rules.For(survey));
                    Assert.Equal(RoostStart.Pack(day.Day.Tracks), day.Day.TrackStarts);
                    Assert.Equal(RoostStart.Pack(labelled.Where(track => track.Label.IsRoost())), day.Day.RoostStarts);
                }
            }

            return true;
        });
    }
}
