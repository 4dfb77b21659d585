using Roostcount.Findings.Trends;

namespace Roostcount.Tests.Findings;

public sealed class TrendWarningTests : IDisposable
{
    private static readonly int[] Years = [2015, 2016, 2017];

    private static readonly SeasonTraits Usual = new()
    {
        Span = "06-01 to 10-31",
        Counting = "alike",
        RadarShare = 1,
        UnsearchedShare = 0,
        PartialShare = 0,
        DenseShare = 1,
        BaseTiltShare = 0,
        MaskedShare = 1,
    };

    private readonly Lab _lab = new Lab().WithShortSeason();

    public void Dispose() => _lab.Dispose();

    private async Task<string> Warnings() => Assert.Single((await _lab.Run("export", "trends")).Rows)["warnings"];

    private async Task ImportScreened(int year)
    {
        var rows = Enumerable.Range(1, Colonies.Days).Select(day => $"KDOX,{year}-08-{day:00},{100 * day}\n");
        var table = _lab.Write($"{year}.csv", $"station,date,count\n{string.Concat(rows)}");
        (await _lab.Run("import", "--screened", table)).Succeeded();
    }

    [Fact]
    public async Task A_trend_warns_when_only_some_years_were_searched_for_missed_roosts()
    {
        foreach (var year in Years)
        {
            await ImportScreened(year);
        }

        Assert.DoesNotContain("searched", await Warnings());

        Enumerable.Range(1, Colonies.Days).ToList().ForEach(day => Mornings.SimulateEmpty(_lab.Scans, new(2018, 8, day)));
        await _lab.Import("KDOX", 2018);
        await using (var site = await _lab.Serve())
        {
            await site.ScreenDrawn();
        }

        Assert.Contains("Some seasons were searched for roosts that the detector missed", await Warnings());
    }

    [Theory]
    [InlineData(0.95, true)]
    [InlineData(1.1, false)]
    public async Task Dual_polarisation_matters_only_while_correlation_has_a_limit(double limit, bool warns)
    {
        _lab.Set("counting.maxCorrelation", limit);
        foreach (var year in new[] { 2007, 2009, 2015 })
        {
            await ImportScreened(year);
        }

        var warnings = await Warnings();
        Assert.Equal(warns, warnings.Contains("dual polarisation"));
        Assert.Contains("before 2008", warnings);
    }

    [Fact]
    public void Each_difference_has_its_own_warning()
    {
        Assert.Empty(SeasonTraits.Differences([Usual, Usual with { UnsearchedShare = 0.1, PartialShare = 0.05 }]));
        Assert.Contains("searched", WarningOf(Usual with { UnsearchedShare = 0.8 }));
        Assert.Contains("only in part", WarningOf(Usual with { PartialShare = 0.2 }));
        Assert.Contains("another tool", WarningOf(Usual with { RadarShare = 0.6 }));
        Assert.Contains("base tilt below 0.5°", WarningOf(Usual with { BaseTiltShare = 1 }));
        Assert.Contains("--redo", WarningOf(Usual with { BaseTiltShare = null }));
        Assert.Contains("several models (a, b)", Assert.Single(SeasonTraits.Differences([Usual with { Models = ["a"] }, Usual with { Models = ["b"] }])));

        static string WarningOf(SeasonTraits other) => Assert.Single(SeasonTraits.Differences([Usual, Usual, other]));
    }
}
