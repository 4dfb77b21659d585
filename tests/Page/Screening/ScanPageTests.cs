using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Roostcount.Radar.Sources;
using Roostcount.Storage.Model;

namespace Roostcount.Tests.Page;

/// <summary>How the page shows a day whose scans are missing, damaged or changed.</summary>
public sealed class ScanPageTests : IDisposable
{
    private static readonly DateOnly Morning = new(2020, 8, 1);
    private readonly Lab _lab = new Lab().Set("seasons.0.start", "08-01").Set("seasons.0.end", "08-01");
    private readonly List<string> _files;

    public ScanPageTests()
    {
        _ = Needs.Chromium;
        _files = Mornings.Simulate(_lab.Scans, Morning, scans: 5);
    }

    public void Dispose() => _lab.Dispose();

    private async Task Count(params string[] more) =>
        (await _lab.Process($"{Morning:O}", $"{Morning:O}", ["--source", _lab.Scans, .. more])).Succeeded();

    private Task<Site> Serve() => _lab.Serve("serve", "--source", _lab.Scans);

    private void Hide(int scan) => File.Move(_files[scan], _lab.PathOf($"hidden-{scan}"));

    private void Restore(int scan) => File.Move(_lab.PathOf($"hidden-{scan}"), _files[scan]);

    [SlowFact]
    public async Task A_morning_that_rain_mostly_hid_says_so()
    {
        _files.ForEach(File.Delete);
        Mornings.Repeat(_lab.Scans, Needs.Shared("data/level2/KLOT20210625_075154_V06"), Morning, scans: 3);
        await Count();
        await using var site = await Serve();
        await using var desk = await Desk.Open($"{site.Address}");

        await desk.GoTo(site, Morning);

        await desk.Sees(".rain", "Rain hid 63% of the area");
    }

    [SlowFact]
    public async Task A_day_with_missing_scans_says_so_and_each_review_tells_how_many_were_seen()
    {
        await Count();
        Array.ForEach([0, 1, 2, 3, 4], Hide);
        await using var site = await Serve();
        await using var desk = await Desk.Open($"{site.Address}");
        ConcurrentQueue<(string Method, int? ScansSeen)> sent = [];
        desk.Page.Request += (_, request) =>
        {
            if (request.PostData is ['{', ..] body)
            {
                sent.Enqueue((request.Method, (int?)JsonNode.Parse(body)["scansSeen"]));
            }
        };
        async Task<int> SubmitAndReopen(bool isAsked = false)
        {
            await desk.Press("Enter");
            if (isAsked)
            {
                await desk.Click("Submit it as it is");
            }

            await desk.Sees(".estimate", "bird-days");
            await desk.GoTo(site, Morning);
            return (await site.Total()).DaysUnsearched;
        }

        await desk.GoTo(site, Morning);
        await desk.Sees(".short", "0 of 5 scans");
        await desk.Press("Enter");
        await desk.Sees("dialog", "submit without its scans?");
        await desk.Press("Enter");
        await desk.SeesNo("dialog");
        await desk.Press("n");
        await desk.Sees("dialog", "0 of 5 scans can be shown");
        await desk.Press("Enter");
        await desk.SeesNo("dialog");
        Assert.Empty(sent);
        Assert.Equal(1, await SubmitAndReopen(isAsked: true));

        Array.ForEach([0, 1], Restore);
        await desk.Click("Try again");
        await desk.Sees(".short", "2 of 5 scans can be shown. A review made now is marked as not searched for missed roosts.");
        await desk.SeesNo(".unfetched");
        await desk.IsAccessible();
        await desk.Press("Tab", "3");
        await desk.Sees("#saved", "Draft saved");

        // They are back before the day is opened again, so only a cache could still show two.
        Array.ForEach([2, 3, 4], Restore);
        Assert.Equal(1, await SubmitAndReopen(isAsked: true));
        await desk.Sees(".time", "of 5");
        await desk.SeesNo(".short");
        Assert.Equal(0, await SubmitAndReopen());
        Assert.Equal([("POST", 0), ("PUT", null), ("POST", 2), ("POST", 5)], sent);
    }

    [SlowFact]
    public async Task A_slow_or_failing_S3_server_loses_no_work_and_lets_no_day_through_unseen()
    {
        using var moto = await Moto.Start();
        await moto.Upload(_lab.Scans);
        await using var proxy = await FaultyProxy.Start(moto.Endpoint);
        string[] source = ["--source", "s3://radar", "--endpoint", proxy.Endpoint];
        (await _lab.Process($"{Morning:O}", $"{Morning:O}", source)).Succeeded();
        var answers = new TaskCompletionSource();
        proxy.Delay = answers.Task;
        await using var site = await _lab.Serve(["serve", .. source]);
        await using var desk = await Desk.Open($"{site.Address}#/day/KDOX/{Morning:O}");

        await desk.Sees(".hint", "Fetching");
        await desk.Press("Tab", "5", "Enter");
        await desk.Sees("#toast", "the scans are still on their way");

        proxy.FaultFor = _ => Fault.SlowDown;
        answers.SetResult();
        await desk.Sees(".short", "0 of 5 scans");
        await desk.SeesDay(Morning);
        await desk.Press("Enter");
        await desk.Sees("dialog", "submit without its scans?");
        await desk.Press("Escape", "ArrowRight", "+");
        await desk.Sees(".uncounted", "It will be tried again");

        proxy.FaultFor = _ => Fault.None;
        await desk.Click("Try again");
        await desk.SeesNo(".short, .uncounted");
        await desk.Page.WaitForSelectorAsync(".stage[aria-busy=false]");
        await desk.Press("Enter");
        await desk.Sees(".estimate", "bird-days");
        Assert.Equal((TrackLabel.ApRoost, 0), ((await site.Day(Morning)).Tracks[0].Label, (await site.Total()).DaysUnsearched));
    }

    [SlowFact]
    public async Task A_day_counted_again_on_as_many_other_scans_is_not_shown_with_the_old_ones()
    {
        Hide(4);
        await Count();
        await using var site = await Serve();
        await using var desk = await Desk.Open($"{site.Address}");
        await desk.GoTo(site, Morning);
        await desk.Page.GetByText("‹ Totals").ClickAsync();
        await desk.Sees(".estimate", "No estimate yet");

        Restore(4);
        Hide(0);
        await Count("--replace");
        await desk.GoTo(site, Morning);

        var times = _files[1..].Select(file => $"{ScanName.Parse(file).Value.Time.ToOffset(TimeSpan.FromHours(-4)):HH:mm} EDT");
        Assert.Equal(times, await desk.Read(".scans button", "title"));
        await desk.SeesNo(".short");
    }

    [SlowFact]
    public async Task A_circle_that_a_damaged_scan_does_not_cover_is_shown_and_left_out()
    {
        // The lowest sweep loses the rays from 80° to 100°, which lie due east.
        var damaged = Level2Parts.Of(File.ReadAllBytes(_files[2]));
        damaged.Cuts[0].RemoveRange(80, 20);
        File.WriteAllBytes(_files[2], damaged.Bare());
        _lab.Set("tracking.growthMetresPerSecond", 5);
        await Count();
        await using var site = await Serve();
        await using var desk = await Desk.Open($"{site.Address}");
        await desk.GoTo(site, Morning);
        await desk.Sees(".damaged", "1 damaged scan");
        Assert.Equal(["", "", "!", "", ""], await desk.Page.Locator(".scans button").AllTextContentsAsync());
        await desk.Page.Locator(".scans button").Nth(2).ClickAsync();
        await desk.Sees(".time", (await site.Day(Morning)).Scans[2].Damage);

        await desk.Press("a");
        await desk.Drag((60, 0), (68, 0));
        await desk.Sees(".uncounted", "Track A1 could not be counted. A roost lies where the sweeps of its scans are missing.");
        await desk.Press("Enter");
        await desk.Sees(".refused", "Extend it to a scan that covers it");

        await desk.Press("e");
        await desk.Sees(".uncovered:visible", "Not covered by 1 scan");
        await desk.SeesNo(".uncounted, .refused");
        Assert.EndsWith("damaged, does not cover the track", Assert.Single(await desk.Read(".is-uncovered", "ariaLabel")));
        await desk.IsAccessible();
        await desk.Press("Enter");
        await desk.Sees(".estimate", "bird-days");

        var boxes = (await site.Day(Morning)).Tracks.Single(track => track.Number is null).Boxes;
        Assert.Equal([true, false], boxes.Select(box => box.IsUncovered));
        Assert.Equal(5, (boxes[1].RadiusMetres - boxes[0].RadiusMetres) / (boxes[1].Time - boxes[0].Time).TotalSeconds, 0.01);
        Assert.DoesNotContain(desk.Errors, error => !error.Contains("400"));
    }
}
