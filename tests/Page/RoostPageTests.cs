using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Roostcount.Tests.Findings;

namespace Roostcount.Tests.Page;

public sealed class RoostPageTests : IDisposable
{
    private readonly Lab _lab = new();

    public void Dispose() => _lab.Dispose();

    [SlowFact]
    public async Task A_bulletin_leads_to_a_site_that_is_named_watched_merged_and_played_as_a_loop()
    {
        const string Name = "<img src=x> Marsh";
        _ = Needs.Chromium;
        Mornings.Simulate(_lab.Scans, new(2020, 8, 1));
        (await _lab.Process("2020-08-01", "2020-08-01")).Succeeded();
        var ring = (await _lab.Run("export", "tracks")).Rows.MaxBy(row => row.Number("probability") * row.Number("track_birds"));
        await using var site = await _lab.Serve();
        await using var desk = await Desk.Open($"{site.Address}");
        await Follow(desk, "Bulletin");
        await desk.Sees(".bulletin", "unscreened");
        await desk.Sees(".bulletin table", "not yet a site");

        await Follow(desk, "Sites");
        await desk.Click("Add a site");
        await desk.Page.GetByLabel("Name").FillAsync(Name);
        await desk.Page.GetByLabel("Latitude").FillAsync($"{ring["lon"]}, {ring["lat"]}");
        await desk.Click("Add it");
        await desk.Sees("dialog .problem", "swapped");
        await desk.Page.GetByLabel("Latitude").FillAsync($"{ring["lat"]}, {ring["lon"]}");
        await desk.Click("Add it");
        await desk.Sees(".roosts table", Name);
        await desk.Click("Import a file");
        await desk.Page.Locator("dialog input").SetInputFilesAsync(_lab.Write("more.csv", $"name,lat,lon\nBeside,{ring.Number("lat") + 0.25},{ring["lon"]}\n"));
        await desk.Click("Import them");
        await Follow(desk, "Beside");
        await desk.Click("Merge");
        await desk.Page.Locator("dialog select").SelectOptionAsync(new SelectOptionValue { Label = Name });
        await desk.Page.Locator("dialog .primary").ClickAsync();
        await desk.Sees("h1", Name);
        await desk.Click("Watch");
        await desk.Sees("header", "watched");
        await desk.Page.Locator(".changes li:has-text('Merged') button").ClickAsync();
        await desk.Sees("h1", "Beside");

        await desk.Page.GotoAsync($"{site.Address}#/bulletin/2020-08-01");
        await desk.Sees(".bulletin tbody tr", "watched");
        await Follow(desk, Name);
        await desk.Sees(".loop", "by the detector's guess");
        Assert.Equal(480, await desk.Page.Locator(".loop img").EvaluateAsync<int>("image => image.naturalWidth"));
        await desk.IsAccessible();
        var download = await desk.Page.RunAndWaitForDownloadAsync(() => Follow(desk, "Download the sheet with it"));
        Assert.Matches(@"^roost-[0-9.]+N-[0-9.]+W\.html$", download.SuggestedFilename);
        Assert.Contains("data:image/gif", File.ReadAllText(await download.PathAsync()));
        await desk.Page.GetByLabel("Date").FillAsync("2020-08-02");
        await desk.Click("Play");
        await desk.Sees(".loop .problem", "has not been processed");
    }

    [SlowFact]
    public async Task With_bats_every_view_says_bats_and_evenings_but_a_persons_words_stay()
    {
        const string Words = "birds morning";
        _ = Needs.Chromium;
        await _lab.Set("species", "bats").WithShortSeason().Import("KDOX", 2016, 4);
        (await _lab.Run("site", "add", Words, "--at", "39.4,-75.0", "--notes", Words)).Succeeded();
        await using var site = await _lab.Serve();
        await site.ScreenDrawn();
        await using var desk = await Desk.Open("about:blank");
        (string View, string Part, bool HasName)[] views =
        [
            ("survey/KDOX/2016", ".summary", false),
            ("findings/KDOX/2016/39.40N-75.00W", ".mornings", true),
            ("sites", ".roosts table", true),
            ("site/39.40N-75.00W", ".roost :text('In use in')", true),
            ("bulletin/2016-08-10", ".bulletin", true),
            ("day/KDOX/2016-08-10", ".tracks li", false),
            ("new-study", ".new-study", false),
        ];
        foreach (var (view, part, hasName) in views)
        {
            await desk.Page.GotoAsync($"{site.Address}#/{view}");
            await desk.Page.WaitForSelectorAsync(part);
            var text = await desk.Page.Locator("#view").TextContentAsync();
            Assert.Equal((view, hasName), (view, text.Contains(Words)));
            Assert.Matches("[Bb]ats|[Bb]at-days|evening", text);
            Assert.Empty(Regex.Matches(text.Replace(Words, ""), "(?i).{0,30}(bird|morning|swallow|sunrise)").Select(match => match.Value));
        }
    }

    private static Task Follow(Desk desk, string link) => desk.Page.GetByRole(AriaRole.Link, new() { Name = link, Exact = true }).ClickAsync();
}
