using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Samples;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Settings;

namespace Roostcount.Review.Surveys;

/// <summary>
/// Keeps each survey's queue filled, and gives its total. It is kept only for programs written against 1.0 and 1.1: the product
/// uses the parts that it is put together from.
/// </summary>
public sealed class SurveyLedger
{
    private readonly SurveyKeeper _surveys;

    public SurveyLedger(Database database, SurveyScoring scoring, MeasurementSettings settings, TimeProvider clock)
        : this(database, scoring, settings, clock, SurveyConfig.Unstated) { }

    internal SurveyLedger(
        Database database,
        SurveyScoring scoring,
        MeasurementSettings settings,
        TimeProvider clock,
        SurveyConfig config
    )
    {
        DayKeeper = new DayKeeper(clock);
        Ledger = new Ledger(database, new Upgrades(new(DayKeeper, config, clock), new(DayKeeper, config)), config, clock);
        SurveyTotals = new SurveyTotals(Ledger, settings, config, clock);
        var drawer = new SurveyDrawer(settings, config, clock);
        SurveyQueue = new SurveyQueue(Ledger, SurveyTotals, scoring, drawer, new(Ledger, drawer, settings, clock), settings);
        Studies = new StudyQueries(Ledger, SurveyTotals, clock);
        Settings = settings;
        Clock = clock;
        _surveys = new SurveyKeeper(DayKeeper, settings);
    }

    internal DayKeeper DayKeeper { get; }

    internal Ledger Ledger { get; }

    internal SurveyTotals SurveyTotals { get; }

    internal SurveyQueue SurveyQueue { get; }

    internal StudyQueries Studies { get; }

    internal MeasurementSettings Settings { get; }

    internal TimeProvider Clock { get; }

    public IReadOnlyList<SurveyTotal> Totals(Selection? selection = null) => SurveyTotals.All(selection);

    /// <inheritdoc cref="SurveyQueue.Waiting"/>
    public IReadOnlyList<WaitingDraw> Queue() => SurveyQueue.Waiting();

    /// <inheritdoc cref="SurveyQueue.TopUp(IEnumerable{string})"/>
    public void TopUp(IEnumerable<string>? stations = null) => SurveyQueue.TopUp(stations);

    /// <inheritdoc cref="SurveyKeeper.BeginOrWiden"/>
    public Survey SurveyOf(RoostContext db, string station, string season, DateOnly first, DateOnly last) =>
        _surveys.BeginOrWiden(db, Ledger.Rules(db), station, new Season(season, first, last));
}
