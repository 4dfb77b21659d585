using System.Reflection;
using Roostcount.Review.Surveys;
using Roostcount.Storage.Model;

namespace Roostcount.Tests.Histories;

/// <summary>One random life of an installation, with its mishaps. Reviews are simulated. The steps are in the folder Steps.</summary>
internal sealed partial class History : IAsyncDisposable
{
    private const int StepsPlayed = 14;
    private static readonly int[] Roosts = [1, 2];

    private readonly Random _random;
    private readonly Sky _sky;
    private readonly Installation _product;
    private readonly Theme _theme;
    private Truth _truth = new();

    public History(int seed)
    {
        (_random, _sky) = (new(seed), new(seed));
        _product = new(_sky);
        _theme = Any([Theme.Radar, Theme.Imports, Theme.Any]);
        _sky.OnCount = NoteCount;
    }

    public static List<(MethodInfo Method, PlaysAttribute Plays)> Steps { get; } =
    [
        .. from method in typeof(History).GetMethods()
        let plays = method.GetCustomAttribute<PlaysAttribute>()
        where plays is not null
        orderby method.Name
        select (method, plays),
    ];

    public List<string> Log { get; } = [];

    /// <summary>How often a total was final, and so was held against the truth.</summary>
    public int FinalTotals { get; private set; }

    public async Task Play()
    {
        var deck = Steps
            .Where(step => step.Plays.Weight > 0 && (step.Plays.Theme & _theme) != 0)
            .SelectMany(step => Enumerable.Repeat(step.Method.CreateDelegate<Func<Task>>(this), step.Plays.Weight))
            .ToArray();
        Array.ForEach(Sky.Dates, date => Array.ForEach(_product.Sources, source => Offer(source, date)));
        var first = _theme == Theme.Imports ? Any<Func<Task>>([ImportRun, ImportTable]) : Run;
        foreach (var step in _random.GetItems(deck, StepsPlayed).Prepend(first).Append(ScreenAllAndCheck).Append(MendAndCheck))
        {
            Log.Add(step.Method.Name);
            await step();
            Assert.Equal(_truth.Reviews.Count, _product.Reviews());
            CheckKnownDays();
            CheckStudies();
            CheckStarts();
        }
    }

    public ValueTask DisposeAsync() => _product.DisposeAsync();

    private T Any<T>(IEnumerable<T> choices) => choices.ToList() is [_, ..] all ? all[_random.Next(all.Count)] : default;

    private bool OneIn(int chances) => _random.Next(chances) == 0;

    private List<DateOnly> SomeDates() => [.. _product.Dates.Where(_ => !OneIn(3))];

    private void Note(string detail) => Log[^1] += $" {detail}";

    private static string Name(IEnumerable<DateOnly> dates) => string.Join(",", dates.Select(date => date.Day));

    private static int? ScansOf(Day day) =>
        day.Origin == DayOrigin.Radar
            ? Sky.MaskOf(day.Date, day.Scans.Where(scan => scan.Problem is null).Select(scan => scan.Time))
            : null;

    private static string Summary(SurveyTotal total) =>
        total is null ? "none" : $"{total.Estimate:F3} {total.Provisional} {total.DaysLacking} {total.DaysStale} {total.DaysScreened}";
}
