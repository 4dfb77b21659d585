using Microsoft.EntityFrameworkCore;
using Roostcount.Measurement;
using Roostcount.Measurement.DayModel;
using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Planning;
using Roostcount.Measurement.Sampling;
using Roostcount.Measurement.Studies;
using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Storage.Studies;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Gaps;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Settings;
using Roostcount.Surveys.Studies;
using Survey = Roostcount.Storage.Model.Survey;

namespace Roostcount.Surveys.Samples;

/// <summary>A stored survey as the measurement library sees it: unit <c>i</c> is the season's day <c>i</c>.</summary>
internal sealed class SurveyState
{
    // Older years say little more, and each one slows every draw.
    private const int MostOtherSeasons = 6;

    // The days that studies have drawn while one holds the survey. Its own sample does not count their labels.
    private readonly HashSet<int> _drawnByStudies = [];

    // Its own draws that someone had begun, or once screened, and that therefore still wait while a study holds it.
    private readonly HashSet<int> _begun = [];

    private SurveyState(RoostContext db, Survey survey, string? study)
    {
        Survey = survey;
        Days = DayFacts.ByDate(survey, DayFacts.Of(db.DaysOf(survey)));
        var rules = RulesInForce.Load(db).For(survey);
        var stored = db.Draws.AsNoTracking().Where(draw => draw.SurveyId == survey.Id).OrderBy(draw => draw.Number).ToList();
        NextNumbers = (stored.Count + 1, (stored.LastOrDefault()?.Round ?? 0) + 1);
        Stored = FreshRounds.WithoutLapsed(stored, Days);
        Draws = DrawHistory.Over(
            Days,
            survey.FirstDate,
            Stored,
            (rules.Today.Counting.AnimalCm2, rules.First.Counting.AnimalCm2)
        );
        Rounds = DrawHistory.RoundsOf(Stored, Draws);
        LastMethod = stored.LastOrDefault()?.Method;
        AnimalCm2 = rules.AreStored ? rules.Today.Counting.AnimalCm2 : null;
        var rows = StudyMember.RowsOf(db, survey);
        if (rows.FindLast(row => !row.IsReleased) is { } holding)
        {
            Holder = PlaceIn(holding);
            _drawnByStudies = [.. DrawnByStudies(db, survey, [.. rows.Where(row => !row.IsReleased).Select(row => row.Id)])];
            _begun = [.. BegunDays(db, [.. OwnWaiting.Select(draw => draw.Day.Id)])];
            Part = HasOwnTotal() ? null : Holder;
        }

        var mornings = Part?.Units.Mornings;
        if (study is not null && StudyMember.StudyNamed(db, study).Id is var asked)
        {
            Part = asked == Holder?.Row.StudyId ? Holder : PlaceIn(rows.First(row => row.StudyId == asked));
        }

        var acceptances = db
            .Acceptances.AsNoTracking()
            .Standing(db, Withdrawable.Acceptance)
            .Where(one => one.Station == survey.Station);
        Gaps = Array.TrueForAll(Days, day => day is { Gap: null })
            ? SurveyGaps.None
            : SurveyGaps.Of(Days, survey.FirstDate, [.. acceptances.OrderBy(one => one.Id)], mornings) with
            {
                Source = LastSource(db, survey),
            };

        SeasonInStudy PlaceIn(StudySeason row)
        {
            var progress = StudyProgress.Load(db, db.Studies.Find(row.StudyId)!);
            return SeasonInStudy.Load(db, progress, [new(row, survey, IsSetAside: false)], rules, _ => Days)[0];
        }
    }

    public Survey Survey { get; }

    /// <summary>Null for a day that has not been tried.</summary>
    public DayFacts?[] Days { get; }

    /// <summary>The draws as they were stored, without those that have lapsed.</summary>
    public IReadOnlyList<StoredDraw> Stored { get; }

    /// <summary>The numbers under which to store the next draw and round. Those that have lapsed keep theirs.</summary>
    public (int Draw, int Round) NextNumbers { get; }

    /// <summary>The same draws over today's days.</summary>
    public IReadOnlyList<Draw> Draws { get; }

    /// <summary>The same draws by round, if the survey is planned; otherwise empty.</summary>
    public IReadOnlyList<Round> Rounds { get; }

    /// <summary>The method of the latest draw, if there is one.</summary>
    public string? LastMethod { get; }

    public SurveyGaps Gaps { get; }

    /// <summary>Its place in the study that keeps it from drawing days of its own, if there is one.</summary>
    public SeasonInStudy? Holder { get; }

    /// <summary>Its place in the study that it is shown as a part of; null if it is shown by its own sample.</summary>
    public SeasonInStudy? Part { get; }

    /// <summary>
    /// The cross-section that the days' birds are counted with; null while the database has stored no settings.
    /// </summary>
    public double? AnimalCm2 { get; }

    /// <summary>Days with imported labels that give no count, since they lack birds or were only partly viewed.</summary>
    public int UncountedDays =>
        Days.Count(day => day is { IsUnsearched: true, ScreenedBirds: null, Model: not ImportEvidence.SearchedModel });

    /// <summary>Each day that its own draws picked, with the draw's number, in order.</summary>
    public IEnumerable<(int Number, DayFacts Day)> Drawn =>
        Draws
            .Select((draw, index) => (Number: index + 1, Day: Days.ElementAtOrDefault(draw.Unit!.Value)!))
            .Where(draw => draw.Day is not null);

    /// <summary>Those of them that are in the queue.</summary>
    public IEnumerable<(int Number, DayFacts Day)> Waiting => OwnWaiting.Where(draw => Holder is null || _begun.Contains(draw.Day.Id));

    private IEnumerable<(int Number, DayFacts Day)> OwnWaiting =>
        Drawn.Where(draw => draw.Day is { Status: DayStatus.Done, ScreenedBirds: null });

    /// <param name="study">The name of a study that has the survey, to show it as its part.</param>
    public static SurveyState Load(RoostContext db, Survey survey, string? study = null) => new(db, survey, study);

    /// <summary>The study's draw of a date, if one drew it.</summary>
    public StudyDraw? StudyDrawOf(DateOnly date) => (Part ?? Holder)?.Draws.Find(one => one.Unit == UnitOf(date)).Draw;

    /// <summary>The number of a date's draw, in the study or else among its own. A draw that left the queue for a study has none.</summary>
    public int? DrawOf(DateOnly date) =>
        StudyDrawOf(date)?.Number
        ?? Drawn.Except(OwnWaiting.Except(Waiting)).Where(draw => draw.Day.Date == date).Select(draw => (int?)draw.Number).FirstOrDefault();

    /// <summary>f as its own sample takes it. A day that has become unknown since it had a chance adds no birds.</summary>
    public double? LabelOf(int unit)
    {
        var isSpare = unit >= Days.Length;
        if (isSpare)
        {
            return 0;
        }

        if (Days[unit] is { Status: DayStatus.Done } day)
        {
            return _drawnByStudies.Contains(day.Id) ? null : day.ScreenedBirds;
        }

        var hadChance = Draws.Any(draw => draw.Proposal.Probabilities[unit] > 0);
        return hadChance ? 0 : null;
    }

    /// <summary>The counted days of the station's nearest other seasons, from which the day model can learn.</summary>
    public List<DayFacts> OtherSeasons(RoostContext db)
    {
        var nearest = db.SurveysNearest(Survey, MostOtherSeasons).ConvertAll(other => other.Id);
        return DayFacts.Of(
            db.Days.Where(day => nearest.Contains(day.SurveyId) && day.Status == DayStatus.Done && !day.IsHidden)
                .OrderBy(day => day.Date)
        );
    }

    /// <summary>Whether the day's birds are in the estimate.</summary>
    public bool IsCounted(int unit, ISample measured) =>
        measured is SeasonSample
            ? Part!.IsCounted(unit)
            : Days[unit] is { Status: DayStatus.Done, Gap: not Gap.NotJudged } && !measured.IsOutside(unit);

    /// <summary>Whether a study that holds the survey has drawn a day, so that its own sample does not count the label.</summary>
    public bool IsDrawnByStudy(int unit) => Days.ElementAtOrDefault(unit) is { } day && _drawnByStudies.Contains(day.Id);

    public int UnitOf(DateOnly date) => date.DayNumber - Survey.FirstDate.DayNumber;

    public DateOnly DateOf(int unit) => Survey.FirstDate.AddDays(unit);

    /// <summary>The sample that it is shown by.</summary>
    public ISample Measure() => Part?.Sample ?? WithStudiesLabels(Own());

    /// <summary>Its own sample, with the days that studies have screened since as confirmed.</summary>
    public ISample WithStudiesLabels(ISurvey own) =>
        _drawnByStudies.Count == 0
            ? own
            : new KeptSample(own, Array.ConvertAll(Days, day => day is not null && _drawnByStudies.Contains(day.Id) ? day.ScreenedBirds : null));

    /// <summary>The survey in its own design. Estimates come from the stored draws alone, so no setting has a say.</summary>
    /// <param name="draws">How many of the stored draws to restore; all by default.</param>
    public ISurvey Own(int draws = int.MaxValue) =>
        Rounds.Count > 0 ? Planned(draws: draws) : Sequential(Sampler.Adaptive(), draws: draws);

    public Measurement.Survey Sequential(Sampler sampler, IReadOnlyList<DayFacts>? otherSeasons = null, int draws = int.MaxValue)
    {
        var units = UnitsWith(otherSeasons);
        var measured = new Measurement.Survey(
            CountsOf(units),
            sampler,
            new() { Population = Survey.Population, OwnUnits = OwnUnits }
        );
        Label(measured, units, draws);
        foreach (var draw in Draws.Take(draws))
        {
            measured.Restore(draw);
        }

        return measured;
    }

    /// <param name="guesses">By day id, for the days whose tracks have birds.</param>
    public PlannedSurvey Planned(
        DayPrior? prior = null,
        IReadOnlyList<DayFacts>? otherSeasons = null,
        IReadOnlyDictionary<int, Guess>? guesses = null,
        int draws = int.MaxValue
    )
    {
        var units = UnitsWith(otherSeasons);
        var counts = CountsOf(units).With(units.Select(day => day is null ? null : guesses?.GetValueOrDefault(day.Id)));
        var measured = new PlannedSurvey(counts, prior, OwnUnits);
        Label(measured, units, draws);
        foreach (var round in Rounds.TakeWhile(_ => measured.DrawsMade < draws))
        {
            measured.Restore(round);
        }

        return measured;
    }

    /// <summary>The season's days and the spare units after them. Other seasons' days follow these.</summary>
    private int OwnUnits => Draws.Count == 0 ? Days.Length : Draws[0].Proposal.Probabilities.Length;

    private DayFacts?[] UnitsWith(IReadOnlyList<DayFacts>? otherSeasons) =>
        [.. Days, .. new DayFacts?[OwnUnits - Days.Length], .. otherSeasons ?? []];

    private DetectorCounts CountsOf(DayFacts?[] units) =>
        new(
            units.Select(day => day?.Count),
            units.Select((day, unit) => day?.Date ?? DateOf(Math.Min(unit, Days.Length - 1)))
        );

    private void Label(ISurvey measured, DayFacts?[] units, int draws)
    {
        var later = Draws.Skip(draws).Select(draw => draw.Unit).ToHashSet();
        foreach (var (unit, day) in units.Index().Where(unit => !later.Contains(unit.Index)))
        {
            if ((unit < OwnUnits ? LabelOf(unit) : day!.ScreenedBirds) is { } label)
            {
                measured.Label(unit, label);
            }
        }
    }

    private static StoredSource? LastSource(RoostContext db, Survey survey) =>
        db.DaysOf(survey)
            .Where(day => day.Source != null)
            .OrderByDescending(day => day.TriedAt)
            .Select(day => day.Source)
            .FirstOrDefault();

    private static IQueryable<int> DrawnByStudies(RoostContext db, Survey survey, List<int> rows) =>
        from draw in db.StudyDraws
        join day in db.Days on draw.DayId equals day.Id
        where day.SurveyId == survey.Id && rows.Contains(draw.StudySeasonId)
        select day.Id;

    private static IEnumerable<int> BegunDays(RoostContext db, List<int> days) =>
        days.Count == 0
            ? []
            : db
                .Drafts.Where(draft => days.Contains(draft.DayId) && draft.Content != null)
                .Select(draft => draft.DayId)
                .Union(db.Reviews.Where(review => days.Contains(review.DayId) && !review.IsImported).Select(review => review.DayId));

    /// <summary>Whether its own sample gives an interval for all its days. It then keeps that total, whatever a study draws.</summary>
    private bool HasOwnTotal()
    {
        var own = Own();
        return own.UsableDraws >= Estimate.LeastDrawsForInterval && !Enumerable.Range(0, Days.Length).Any(own.IsOutside);
    }
}
