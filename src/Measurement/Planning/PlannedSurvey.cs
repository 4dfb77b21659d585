using Roostcount.Measurement.DayModel;
using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Sampling;

namespace Roostcount.Measurement.Planning;

/// <summary>
/// Estimates the sum of f from a sample that is planned as a whole: the units of most doubt are taken for certain, and the rest
/// are spread over the dates. <see cref="Draw(DrawPlan, Random, double?)"/> a round, <see cref="Label"/> its units, and go on
/// until there is none. However wrong the detector is, the <see cref="Estimate"/> is unbiased, or nearly so once units
/// are labelled by choice. Not safe for several threads.
/// </summary>
public sealed class PlannedSurvey : ISurvey
{
    // A forecast is scaled to the interval at the customary confidence, whatever confidence it is then asked about.
    private const double ForecastConfidence = 0.95;

    private readonly double?[] _labels;
    private readonly SurveyModel _model;
    private readonly bool[] _isDrawn;
    private readonly List<Round> _rounds = [];
    private readonly RoundWeights _weights;

    // Kept until a label or a round is added, since subtotals ask for it many times.
    private RoundTally? _tally;
    private ExtraUnits? _extra;

    /// <summary>Starts a survey with no labels and no rounds.</summary>
    /// <param name="prior">For units that come with a count alone. Null for the one that is built in.</param>
    /// <param name="ownUnits">If given, units from this number on only teach the model, and are never drawn or totalled.</param>
    public PlannedSurvey(DetectorCounts detector, DayPrior? prior = null, int? ownUnits = null)
    {
        _labels = new double?[detector.Units];
        _model = new(Sampler.Planned(prior), _labels);
        _isDrawn = new bool[ownUnits ?? detector.Units];
        _weights = new(_isDrawn.Length);
        Detector = detector;
    }

    /// <summary>g for the rounds to come. Set it when the detector changes or more units join.</summary>
    public DetectorCounts Detector
    {
        get;
        set
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(value.Units, _labels.Length);
            if (field is not null && OwnUnits.Any(unit => IsOpen(unit) && value[unit] is null))
            {
                throw new ArgumentException("A unit cannot leave the survey.", nameof(value));
            }

            field = value;
            _model.Reset();
            ForgetTally();
        }
    }

    /// <summary>Every round so far, in order. With the labels, they are all that must be stored.</summary>
    public IReadOnlyList<Round> Rounds => _rounds;

    /// <summary>How many units the rounds hold.</summary>
    public int DrawsMade { get; private set; }

    /// <summary>How many units the next round could pick.</summary>
    public int UnitsLeft => OwnUnits.Count(IsOpen);

    /// <summary>The draws that the estimate rests on. A round counts only when all its units have labels.</summary>
    public int UsableDraws => UsableRounds().Sum(round => round.Units.Count);

    /// <summary>Whether any drawn unit still lacks its label.</summary>
    internal bool IsWaiting => !_rounds.TrueForAll(IsLabelled);

    /// <summary>Whether no plan is under way: none has begun, or the latest has had its last round drawn.</summary>
    internal bool IsPlanFinished => _rounds.Count == 0 || _rounds[^1].EndsPlan;

    /// <summary>Whether so many units were labelled by choice since the sample was finished that fresh draws must follow.</summary>
    internal bool NeedsFreshDraws => IsPlanFinished && !IsWaiting && UnitsLeft > 0 && Extra.SinceLastPlan >= ExtraUnits.Many;

    IReadOnlySet<int> ISample.ExtraUnits => Extra.Units;

    private RoundTally Tally => _tally ??= NewTally(_labels, factors: null);

    private ExtraUnits Extra => _extra ??= NewExtra();

    private IEnumerable<int> OwnUnits => Enumerable.Range(0, _isDrawn.Length);

    /// <summary>Gives or corrects f. A unit that was not drawn counts with its own f, and is never taken for a draw.</summary>
    public void Label(int unit, double count)
    {
        if (!DetectorCounts.IsValid(count))
        {
            throw new ArgumentOutOfRangeException(nameof(count), "A label must be finite and at least 0.");
        }

        if (_labels[unit] is null)
        {
            _model.NoteLabel(unit);
        }
        else
        {
            _model.Reset();
        }

        _labels[unit] = count;
        ForgetTally();
    }

    /// <summary>
    /// Draws the next round, or returns null if none is due: the last one still waits for labels, or the plan is met.
    /// </summary>
    /// <param name="shareElapsed">How much of the season has passed, while units are still joining; null once it is over.</param>
    public Round? Draw(DrawPlan plan, Random random, double? shareElapsed = null) =>
        Draw(plan, chance => random.NextDouble() < chance, shareElapsed);

    /// <summary>Adds a round that was drawn earlier and stored.</summary>
    public void Restore(Round round)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(round.Plan.Q.Length, _isDrawn.Length);
        foreach (var unit in round.Units)
        {
            if (!(round.Plan.Q[unit] > 0))
            {
                throw new ArgumentException("A drawn unit has no chance.", nameof(round));
            }

            _isDrawn[unit] = true;
        }

        _rounds.Add(round);
        _weights.Take(round);
        DrawsMade += round.Units.Count;
        ForgetTally();
    }

    /// <summary>The total from the usable rounds. Units that joined after them are left out until they are labelled.</summary>
    /// <param name="subset">The units of a subtotal; null for all.</param>
    public Estimate Estimate(Predicate<int>? subset = null) => EstimateBy(Tally, _labels, subset);

    Estimate ISample.EstimateOf(UnitFactors factors)
    {
        var labels = factors.Of(_labels);
        return EstimateBy(NewTally(labels, factors), labels, subset: null);
    }

    Guess ISample.Expect(int unit) => Proposal.LatestGuess(_rounds.Select(round => round.Plan), unit);

    /// <summary>What more draws would buy. Null before the first round is drawn, and while nothing at all is expected.</summary>
    public Forecast? Forecast()
    {
        // The first round that could pick every unit says what was believed of them all.
        var (drawsBefore, _) = LastJoin();
        var first = RoundAfter(drawsBefore);
        if (first == _rounds.Count)
        {
            return null;
        }

        var plan = _rounds[first].Plan;
        var total = OwnUnits.Sum(unit => plan.Q[unit] > 0 ? plan.M[unit] : _labels[unit] ?? 0);
        if (!(total > 0))
        {
            return null;
        }

        // If the estimate rests on a finished plan that covered every unit, its real precision corrects the forecast.
        var forecast = Planning.Forecast.Of(plan, drawsBefore, total);
        var lastPlanEnd = LabelledRounds().FindLastIndex(round => round.EndsPlan);
        var restsOnFinishedPlan = lastPlanEnd >= first && lastPlanEnd == UsableRounds().Count - 1;
        if (restsOnFinishedPlan && Estimate().PrecisionAt(ForecastConfidence) is { } precision)
        {
            return forecast.ScaledTo(UsableDraws, precision, ForecastConfidence);
        }

        return forecast;
    }

    /// <summary>
    /// Whether a unit joined after the last usable round and has no label that counts, and so is outside the estimate.
    /// </summary>
    public bool IsOutside(int unit) =>
        HasJoined(unit)
        && !Tally.Knows(unit)
        && !Tally.Covers(unit)
        && OwnUnits.Any(other => HasJoined(other) && _labels[other] is null);

    /// <summary>What the model now predicts for these units together, whether drawn or not.</summary>
    public double Predict(IEnumerable<int> units) => Believe(units.ToHashSet().Contains).Predictions.Sum();

    /// <summary>
    /// How many draws were made before the last unlabelled unit joined, and what share of the units joined with it.
    /// </summary>
    public (int DrawsBefore, double Share) LastJoin()
    {
        var joined = OwnUnits.Where(HasJoined).ToList();
        var drawsBefore = joined.ConvertAll(DrawsBefore);
        var latest = drawsBefore.Where((_, index) => _labels[joined[index]] is null).Max() ?? 0;
        return (latest, (double)drawsBefore.Count(draws => draws == latest) / Math.Max(joined.Count, 1));
    }

    /// <summary>Whether a round would be drawn now. Asking is cheap, since it does not run the model.</summary>
    internal bool IsDue(DrawPlan plan, double? shareElapsed) =>
        RoundSchedule.DrawsDue(this, plan, shareElapsed) > 0 || RoundSchedule.FreshDrawsDue(this, plan, shareElapsed) > 0;

    /// <param name="happens">Returns true with the probability that it is given. Tests use it to go through every sample.</param>
    internal Round? Draw(DrawPlan plan, Func<double, bool> happens, double? shareElapsed)
    {
        var planned = RoundSchedule.DrawsDue(this, plan, shareElapsed);
        var fresh = RoundSchedule.FreshDrawsDue(this, plan, shareElapsed);
        var due = planned > 0 ? planned : fresh;
        if (due == 0)
        {
            return null;
        }

        var planner = new RoundPlanner(_rounds, _weights, Believe(IsOpen), Detector.Dates)
        {
            ShareNotChosen = fresh > 0 ? Extra.ShareLeft(_rounds[^1].Plan) : 1,
        };
        var round = planner.Next(due, plan.QueueLength, happens) with { IsFresh = planned <= 0 };
        Restore(round);
        return round;
    }

    private void ForgetTally()
    {
        _tally = null;
        _extra = null;
    }

    /// <summary>The index of the round that follows so many draws. It is the number of rounds if none follows yet.</summary>
    private int RoundAfter(int draws)
    {
        var index = 0;
        var drawn = 0;
        while (drawn < draws)
        {
            drawn += _rounds[index].Units.Count;
            index++;
        }

        return index;
    }

    /// <summary>
    /// How many draws were made before a unit's latest unbroken run of chances. A unit that was away for a round, or whose label
    /// was taken back, therefore counts as late. Null for one that was labelled before it had any chance.
    /// </summary>
    private int? DrawsBefore(int unit)
    {
        var first = IsOpen(unit) ? _rounds.Count : _rounds.FindLastIndex(round => round.Plan.Q[unit] > 0);
        if (first < 0)
        {
            return null;
        }

        while (first > 0 && _rounds[first - 1].Plan.Q[unit] > 0)
        {
            first--;
        }

        return first == 0 ? 0 : _rounds.Take(first).Sum(round => round.Units.Count);
    }

    private Estimate EstimateBy(RoundTally tally, double?[] labels, Predicate<int>? subset)
    {
        var units = OwnUnits.Where(unit => subset?.Invoke(unit) != false).ToList();
        var estimate = tally.Of(
            units,
            confirmed: units.Sum(unit => labels[unit] ?? 0),
            unlabelled: units.Count(unit => labels[unit] is null && HasJoined(unit))
        );
        var notCountedYet = units.Where(unit => !tally.Knows(unit)).Sum(unit => labels[unit] ?? 0);
        return estimate with { ConfirmedEarly = notCountedYet };
    }

    private bool HasJoined(int unit) => Detector[unit] is not null;

    /// <summary>Whether the next round could pick a unit.</summary>
    private bool IsOpen(int unit) => HasJoined(unit) && _labels[unit] is null && !_isDrawn[unit];

    private bool IsLabelled(Round round) => round.Units.All(unit => _labels[unit] is not null);

    /// <summary>The rounds before the first that still waits for a label.</summary>
    private List<Round> LabelledRounds() => [.. _rounds.TakeWhile(IsLabelled)];

    /// <summary>The labelled rounds, up to the last that has any weight.</summary>
    private List<Round> UsableRounds()
    {
        var labelled = LabelledRounds();
        var lastRandom = labelled.FindLastIndex(round => round.IsRandom);
        return labelled[..(lastRandom + 1)];
    }

    /// <summary>
    /// Tallies the usable rounds. Labels of later rounds are hidden, so that the order of screening changes nothing.
    /// </summary>
    private RoundTally NewTally(double?[] allLabels, UnitFactors? factors)
    {
        var usable = UsableRounds();
        var labels = allLabels[.._isDrawn.Length];
        foreach (var unit in _rounds.Skip(usable.Count).SelectMany(round => round.Units))
        {
            labels[unit] = null;
        }

        return new(usable, labels, Extra, factors);
    }

    private ExtraUnits NewExtra()
    {
        var usable = UsableRounds();
        return new(
            [.. usable.Where(round => round.IsRandom).Select(round => round.Plan)],
            drawn: usable.SelectMany(round => round.Units),
            chosen: OwnUnits.Where(unit => HasJoined(unit) && _labels[unit] is not null && !_isDrawn[unit]),
            Detector.Dates
        );
    }

    private Belief Believe(Func<int, bool> isAsked)
    {
        var belief = new Belief(_isDrawn.Length);
        _model.Propose(Detector, [.. OwnUnits.Select(isAsked)], belief);
        return belief;
    }
}
