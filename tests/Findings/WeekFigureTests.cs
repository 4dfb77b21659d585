using Roostcount.Findings.Drawing;
using Roostcount.Findings.Figures;
using Roostcount.Review.Surveys;

namespace Roostcount.Tests.Findings;

public sealed class WeekFigureTests : IDisposable
{
    private readonly Lab _lab = new();

    public void Dispose() => _lab.Dispose();

    [Theory]
    [InlineData(100_000, ShapeKind.Line)]
    [InlineData(128_000, ShapeKind.Line)]
    [InlineData(900_000, ShapeKind.Text)]
    public async Task The_detectors_count_is_shown_however_high_it_is(double detector, object expected)
    {
        _lab.Store([0, 1], length: 2);
        await using var site = await _lab.Serve();
        var total = Assert.Single(await site.Get<SurveyTotal[]>("api/surveys"));
        var week = new Subtotal(total.FirstDate, total.LastDate, 94_000, 87_000, 111_000, 2, 1, 0, 0, detector);

        var figure = WeekFigure.Of(new SurveyDetail(total, [], [], [], [week]));

        var marks = figure.Shapes.Where(shape => shape.Stroke == Ink.Second || shape.Fill == Ink.Second);
        Assert.Equal([(ShapeKind)expected], marks.Select(shape => shape.Kind).Distinct());
    }
}
