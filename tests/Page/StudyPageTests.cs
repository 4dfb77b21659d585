using Roostcount.Tests.Studies;

namespace Roostcount.Tests.Page;

public sealed class StudyPageTests : IDisposable
{
    private readonly Lab _lab = Region.NewLab();

    public void Dispose() => _lab.Dispose();

    [SlowFact]
    public async Task A_study_is_planned_added_screened_and_ended_in_the_page()
    {
        _ = Needs.Chromium;
        await _lab.ImportYears(2016, 2018);
        await using var site = await _lab.Serve();
        await using var desk = await Desk.Open($"{site.Address}");
        await desk.Page.GetByText("Plan a study").ClickAsync();
        await desk.Page.GetByLabel("Stations").FillAsync("KCLE, KDOX");
        await desk.Page.GetByLabel("Years").FillAsync("2016-2018");
        await desk.Click("Plan");
        await desk.Sees(".outlook", "6 station-seasons, with 120 mornings. All are counted.");
        await desk.Page.GetByLabel("Name", new() { Exact = true }).FillAsync("lakes");
        await desk.Page.GetByLabel("Days to screen in all").FillAsync("2");
        await desk.Click("Add the study");
        await desk.Sees("form:last-of-type .problem", "too small for 3 years");
        await desk.IsAccessible();
        await desk.Page.GetByLabel("Days to screen in all").FillAsync("18");
        await desk.Click("Add the study");
        await desk.Sees(".answer", "There is no estimate yet.");

        await desk.Page.GetByText("Screen its next day").ClickAsync();
        await desk.Sees(".day", "day 1 of 18 in the study lakes");
        await desk.Page.Locator(".stage.seen").WaitForAsync();
        await desk.Press("Enter");
        await desk.Click("Submit it as it is");
        await desk.Sees(".day", "day 2 of 18 in the study lakes");
        using (var database = _lab.OpenDatabase())
        {
            var review = database.Read(db => db.Reviews.Single());
            Assert.InRange(review.SecondsActive.Value, 1, review.SecondsOpen.Value);
        }

        await site.ScreenRightly();
        await desk.Page.GotoAsync($"{site.Address}#/");
        await desk.Page.GetByText("Study lakes", new() { Exact = true }).ClickAsync();
        await desk.Sees(".answer", "From 2016 to 2018, the bird-days show");
        await desk.IsAccessible();
        await desk.Click("End it…");
        await desk.Page.GetByLabel("I know that this cannot be undone").CheckAsync();
        await desk.Page.Locator("dialog button.primary").ClickAsync();
        await desk.Sees(".study", "18 of 18 days screened, and ended");
    }
}
