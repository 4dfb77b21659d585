using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Roostcount.Findings;
using Roostcount.Findings.Drawing;
using Roostcount.Findings.Figures;
using Roostcount.Findings.Reports;
using Roostcount.Findings.Studies;
using Roostcount.Findings.Trends;
using Roostcount.Review.Access;
using Roostcount.Storage.Evidence;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Studies;

namespace Roostcount.Review.Api;

/// <summary>A study as the page shows it.</summary>
/// <param name="Answer">In words, a sentence each.</param>
internal sealed record StudyView(
    StudyStatus Status,
    IReadOnlyList<string> Answer,
    double Confidence,
    IReadOnlyList<StudyYearTotal> Years,
    Trend Trend,
    IReadOnlyList<PassageTrend> Passages,
    IReadOnlyList<Figure> Figures
)
{
    public static StudyView Of(StudyAnswer answer, double width)
    {
        List<Figure> overYears = answer.Trend.Seasons.Count > 1
            ? [TrendFigure.OfTotals("index", [answer.Trend], width), TrendFigure.OfMiddleDates("middle-dates", [answer.Trend], width)]
            : [];
        List<Figure> grid = answer.Table.Cells.Count > 0 ? [StudyGridFigure.Of("stations", answer, width)] : [];
        return new(answer.Status, StudyText.Answer(answer), answer.Confidence, answer.Years, answer.Trend, answer.Passages, [.. overYears, .. grid]);
    }
}

/// <param name="Lines">What was done, and what to know of it, a sentence each.</param>
internal sealed record StudyReceipt(IReadOnlyList<string> Lines, StudyStatus Status);

/// <summary>Why a study may be final without the days and seasons that it lacks.</summary>
internal sealed record StudyAcceptance(string Reason);

internal static class StudyRoutes
{
    public static void MapStudies(this RouteGroupBuilder api)
    {
        api.MapGet("/studies", (StudyQueries studies) => studies.All()).Named("listStudies", "Each study, and how far it has come.");
        api.MapPost("/study-plans", (StudyRequest request, StudyPlanning planning) => planning.Of(request))
            .Named("planStudy", "What a study would download, and what several budgets would give. It stores nothing.");
        var study = api.MapGroup("/studies/{name}").ProducesProblem(404);
        study
            .MapGet("", (string name, bool? narrow, FindingsDesk desk) => StudyView.Of(desk.Answer(new() { Study = name }), Figure.WidthIf(narrow)))
            .Named("getStudy", "A study's years and trends, with their figures as shapes.");
        study
            .MapGet("/warnings", (string name, FindingsDesk desk) => desk.Warnings(name))
            .Named("listStudyWarnings", "Differences between its years that could pass for a trend.");
        MapChanges(study.MapGroup("").ProducesProblem(409));
    }

    private static void MapChanges(RouteGroupBuilder study)
    {
        study
            .MapPost("", (string name, StudyRequest request, [AsParameters] Change change) =>
                change.ReceiptOf(name, change.Desk.Add(name, request, change.Sign()))
            )
            .Named("addStudy", "Adds a study. Its seasons then draw no days of their own.");
        study
            .MapPost("/changes", (string name, StudyRequest request, [AsParameters] Change change) =>
                change.ReceiptOf(name, change.Desk.Change(name, request, change.Sign()))
            )
            .Named("changeStudy", "Raises its budget, adds stations or years, or changes its aim.");
        study
            .MapPost("/end", (string name, [AsParameters] Change change) => change.ReceiptOf(name, change.Desk.End(name, change.Sign())))
            .Named("endStudy", "Stops its draws for good. Its estimate rests on the rounds that are fully screened.");
        study
            .MapPost("/acceptances", (string name, StudyAcceptance request, SurveyRulings rulings, [AsParameters] Change change) =>
            {
                var outcome = rulings.Accept(new() { Study = name }, (DateOnly.MinValue, DateOnly.MaxValue), change.Sign(request.Reason));
                return change.ReceiptOf(name, outcome.Lines);
            })
            .Named("acceptStudyDays", "Lets it be final without its unknown days and seasons, and with its stale days as they are.");
    }

    private sealed record Change(StudyDesk Desk, StudyQueries Studies, Caller Caller, TimeProvider Clock)
    {
        public Signature Sign(string? reason = null) => new(Caller.Name, Clock.UtcNow(), reason);

        public StudyReceipt ReceiptOf(string name, List<string> lines) => new(lines, Studies.Named(name));
    }
}
