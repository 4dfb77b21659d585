using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Sampling;

namespace Roostcount.Measurement;

/// <summary>
/// Estimates the sum of f over some units from a few labels: <see cref="Draw(Random)"/> a unit, <see cref="Label"/> it, and ask
/// for the <see cref="Estimate"/>. However wrong the detector is, the estimate is unbiased, or nearly so once units are labelled
/// by choice. Not safe for several threads.
/// </summary>
public sealed class Survey : ISurvey
{
    private readonly SurveyOptions _options;
    private readonly double?[] _labels;
    private readonly SurveyModel _model;
    private readonly List<Draw> _draws = [];

    // For each of the survey's own units, whether the next draw could pick it.
    private readonly bool[] _left;

    // The arrays that every draw shares, if proposals are not kept.
    private Belief? _reusedBelief;

    // The tally of all units, which is kept so that each draw is added only once.
    private Tally? _tally;

    // Kept until a label or a draw is added, since subtotals ask for it many times.
    private ExtraUnits? _extra;

    /// <summary>Starts a survey with no labels and no draws.</summary>
    public Survey(DetectorCounts detector, Sampler sampler, SurveyOptions? options = null)
    {
        _options = options ?? new();
        _labels = new double?[detector.Units];
        _model = new(sampler, _labels);
        _left = new bool[_options.OwnUnits ?? detector.Units];
        Population = _options.Population;
        Detector = detector;
    }

    /// <summary>
    /// g for the draws to come. Set it when the detector changes or more units join; earlier draws stay as they are.
    /// </summary>
    public DetectorCounts Detector
    {
        get;
        set
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(value.Units, _labels.Length);
            for (var unit = 0; unit < _left.Length; unit++)
            {
                var joined = value[unit] is not null;
                if (_left[unit] && !joined)
                {
                    throw new ArgumentException($"Unit {unit} cannot leave the survey.");
                }

                _left[unit] = joined && _labels[unit] is null;
            }

            _draws.ForEach(draw => _left[draw.Unit!.Value] = false);
            field = value;
            _extra = null;
            _model.Reset();
        }
    }

    /// <summary>N, which shapes the weights. The first draw fixes it.</summary>
    public int? Population { get; private set; }

    /// <summary>Every draw so far, in order. With the labels, they are all that must be stored.</summary>
    public IReadOnlyList<Draw> Draws => _draws;

    /// <summary>t: the longest run of draws from the first that is fully labelled. Only these enter the estimate.</summary>
    public int UsableDraws { get; private set; }

    /// <summary>How many units the next draw could pick.</summary>
    public int UnitsLeft => _left.AsSpan().Count(true);

    IReadOnlySet<int> ISample.ExtraUnits => Extra.Units;

    private ArraySegment<double?> OwnLabels => new(_labels, 0, _left.Length);

    private ExtraUnits Extra => _extra ??= NewExtra();

    /// <summary>
    /// Gives or corrects f. A unit that was not drawn counts with its own f, and is never taken for a draw.
    /// </summary>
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
            _tally = null;
        }

        _labels[unit] = count;
        Close(unit);
    }

    /// <summary>Draws the next unit to label. Earlier draws need not be labelled yet, but none may be skipped for good.</summary>
    public Draw Draw(Random random) => Draw(random.NextDouble());

    /// <summary>Draws the unit that a uniform number from 0 up to 1 falls on.</summary>
    /// <exception cref="InvalidOperationException">No unit is left.</exception>
    public Draw Draw(double uniform)
    {
        var belief = _reusedBelief ?? new Belief(_left.Length);
        if (!_options.KeepsProposals)
        {
            _reusedBelief = belief;
            if (_draws.Count > 0)
            {
                // The last draw must be tallied before its proposal is overwritten.
                UpdatedTally();
            }
        }

        var draw = Propose(belief).Pick(uniform);
        if (draw.Unit is null)
        {
            throw new InvalidOperationException("No unit is left to draw.");
        }

        Restore(draw);
        return draw;
    }

    /// <summary>What the sampler now predicts for these units together, whether drawn or not.</summary>
    public double Predict(IEnumerable<int> units)
    {
        var asked = new bool[_left.Length];
        foreach (var unit in units)
        {
            asked[unit] = true;
        }

        var belief = new Belief(_left.Length);
        _model.Propose(Detector, asked, belief);
        return belief.Predictions.Sum();
    }

    /// <summary>q, m and v as the next draw would have them.</summary>
    public Proposal Propose() => Propose(new Belief(_left.Length));

    /// <summary>Adds a draw that was made earlier and stored.</summary>
    public void Restore(Draw draw)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(draw.Proposal.Q.Length, _left.Length);
        if (draw.Unit is not { } unit || !(draw.Proposal.Q[unit] > 0))
        {
            throw new ArgumentException("The draw's unit has no probability.", nameof(draw));
        }

        Population ??= Enumerable.Range(0, _left.Length).Count(other => _labels[other] is null || draw.Proposal.Q[other] > 0);
        _draws.Add(draw);
        Close(unit);
    }

    /// <summary>The total from the usable draws. Units that joined after them are left out until they are labelled.</summary>
    /// <param name="subset">The units of a subtotal; null for all.</param>
    public Estimate Estimate(Predicate<int>? subset = null)
    {
        // A tally made before the first draw cannot be kept, since N may still change. Extra labels change every draw.
        var canKeepTally = subset is null && Population is not null && Extra.Count == 0;
        return canKeepTally ? UpdatedTally().Estimate(HasJoined) : EstimateAfresh(subset, factors: null);
    }

    Estimate ISample.EstimateOf(UnitFactors factors) => EstimateAfresh(subset: null, factors);

    Guess ISample.Expect(int unit) => Proposal.LatestGuess(_draws.Select(draw => draw.Proposal), unit);

    /// <summary>Whether a unit is unlabelled and joined after the last usable draw, and so is outside the estimate.</summary>
    public bool IsOutside(int unit) => HasJoined(unit) && _labels[unit] is null && DrawsBefore(unit) >= UsableDraws;

    /// <summary>
    /// How many draws were made before the last unlabelled unit joined, and what share of the units joined with it.
    /// </summary>
    public (int DrawsBefore, double Share) LastJoin()
    {
        var joined = Enumerable.Range(0, _left.Length).Where(HasJoined).ToList();
        var drawsBefore = joined.Where(unit => _labels[unit] is null).Select(DrawsBefore).ToList();
        var latest = drawsBefore.DefaultIfEmpty().Max();
        return (latest, (double)drawsBefore.Count(draws => draws == latest) / Math.Max(joined.Count, 1));
    }

    private bool HasJoined(int unit) => Detector[unit] is not null;

    /// <summary>How many draws were made before the first that could pick this unit.</summary>
    private int DrawsBefore(int unit)
    {
        var first = _draws.FindIndex(draw => draw.Proposal.Q[unit] > 0);
        return first >= 0 ? first : _draws.Count;
    }

    /// <summary>Keeps a unit out of the draws to come, and counts the draws that have become usable.</summary>
    private void Close(int unit)
    {
        _extra = null;
        if (unit < _left.Length)
        {
            _left[unit] = false;
        }

        while (UsableDraws < _draws.Count && _labels[_draws[UsableDraws].Unit!.Value] is not null)
        {
            UsableDraws++;
        }
    }

    private Proposal Propose(Belief belief)
    {
        _model.Propose(Detector, _left, belief);
        return Proposal.ForSingleDraw(belief);
    }

    private Tally NewTally(ArraySegment<double?> labels, Predicate<int>? subset) =>
        new(labels, Population ?? _left.Length, _options.Weighting, _options.Variance, subset);

    private Tally UpdatedTally()
    {
        _tally ??= NewTally(OwnLabels, subset: null);
        while (_tally.Draws < UsableDraws)
        {
            _tally.Add(_draws[_tally.Draws]);
        }

        return _tally;
    }

    private Estimate EstimateAfresh(Predicate<int>? subset, UnitFactors? factors)
    {
        var labels = factors?.Of(OwnLabels) ?? [.. OwnLabels];
        var usable = _draws[..UsableDraws];
        var estimate = By(plan => Extra.Counted(plan, labels, factors));
        if (Extra.Count == 0)
        {
            return estimate;
        }

        // The shrunken corrections hardly show how wrong the predictions of the units that are left may be.
        var shareLeft = usable.Average(draw => Extra.ShareLeft(draw.Proposal));
        var withoutExtra = By(plan => factors?.Of(plan) ?? plan);
        return estimate with { Variance = Math.Max(estimate.Variance, shareLeft * withoutExtra.Variance) };

        Estimate By(Func<Proposal, Proposal> change)
        {
            var tally = NewTally(labels, subset);
            usable.ForEach(draw => tally.Add(draw with { Proposal = change(draw.Proposal) }));
            return tally.Estimate(HasJoined);
        }
    }

    private ExtraUnits NewExtra()
    {
        var drawn = _draws.ConvertAll(draw => draw.Unit!.Value);
        var labelled = Enumerable.Range(0, _left.Length).Where(unit => _labels[unit] is not null && HasJoined(unit));
        return new(
            [.. _draws.Take(UsableDraws).Select(draw => draw.Proposal)],
            drawn.Take(UsableDraws),
            chosen: labelled.Except(drawn),
            Detector.Dates
        );
    }
}
