using Roostcount.Measurement.Sampling;

namespace Roostcount.Measurement.DayModel;

/// <summary>
/// The day model, which predicts f from g and the dates. It averages experts by how well each has predicted the labels: one that
/// is fitted to radar, one that trusts the detector, and in a planned survey a sceptic that ignores it. m is the mean of f, and
/// doubt mostly follows its standard deviation.
/// </summary>
internal sealed class AdaptiveProposer : IProposer
{
    // The first belief in the trusting expert, set by judgement. The fitted expert has seen only dated units, so without dates
    // the trusting one starts ahead.
    private const double TrustWithDates = 0.03;
    private const double TrustWithoutDates = 0.9;

    // One label lowers an expert's log belief by at most this against the best, so that a wild one cannot silence it for good.
    // The size is a judgement.
    private const double LargestSurprise = 8;

    // v is widened by 1 + 6 b², where b is the belief in the sceptic. Chosen with the planned design, on simulated surveys.
    private const double ScepticWidening = 6;

    // To save time, an expert is skipped while it has less than this share of the best one's belief.
    private const double NegligibleBelief = 1e-4;

    // Keeps rounding from leaving a unit with no variance, and so with no chance.
    private const double LeastVariance = 1e-30;

    private readonly UnitFeatures _features;
    private readonly DayModelUse _use;
    private readonly Expert[] _experts;
    private readonly Expert? _sceptic;

    // Work space by unit, for one expert: P(f > 0), the mean of a positive f, and its mean square over its squared mean.
    private readonly double[] _expertPresence;
    private readonly double[] _expertSizes;
    private readonly double[] _expertSquareRatios;

    // Work space by unit, for the experts together: P(f > 0), E(f) and E(f²), with f measured in the features' scale.
    private readonly double[] _presence;
    private readonly double[] _means;
    private readonly double[] _meanSquares;

    private int _positiveLabels;
    private double _sumOfSquaredLabels;

    public AdaptiveProposer(DetectorCounts counts, DayPrior prior, DayModelUse use)
    {
        _features = counts.Features;
        _use = use;
        var trust = counts.Dates is null ? TrustWithoutDates : TrustWithDates;
        _experts = [new(_features, prior.Fitted, Math.Log(1 - trust)), new(_features, ExpertPrior.Trusting, Math.Log(trust))];
        if (use.Scepticism > 0)
        {
            _sceptic = new(_features, ExpertPrior.Sceptical, Math.Log(use.Scepticism));
            _experts = [.. _experts, _sceptic];
        }

        _expertPresence = new double[counts.Units];
        _expertSizes = new double[counts.Units];
        _expertSquareRatios = new double[counts.Units];
        _presence = new double[counts.Units];
        _means = new double[counts.Units];
        _meanSquares = new double[counts.Units];
    }

    public void Learn(int unit, double label)
    {
        _positiveLabels += label > 0 ? 1 : 0;
        _sumOfSquaredLabels += label * label;
        var scores = Array.ConvertAll(_experts, expert => expert.Learn(unit, label));
        var best = scores.Max();
        for (var index = 0; index < scores.Length; index++)
        {
            _experts[index].LogBelief += Math.Max(scores[index] - best, -LargestSurprise);
        }
    }

    public void Propose(ReadOnlySpan<bool> left, Belief into)
    {
        AverageExperts(left.Length);
        var scale = _features.Scale;
        var scepticism = BeliefInSceptic();
        var widening = 1 + ScepticWidening * scepticism * scepticism;
        var surprise = _use.SurpriseChance * _sumOfSquaredLabels / Math.Max(_positiveLabels, 1);
        var doubtSum = 0.0;
        var fallbackSum = 0.0;
        for (var unit = 0; unit < left.Length; unit++)
        {
            if (!left[unit])
            {
                into.Predictions[unit] = 0;
                into.Variances[unit] = 0;
                into.Doubts[unit] = 0;
                continue;
            }

            var mean = _means[unit];
            var variance = Math.Max(_meanSquares[unit] - mean * mean, LeastVariance);
            var doubt = Math.Sqrt(variance * PresenceFactor(_presence[unit]));
            into.Predictions[unit] = mean * scale;
            into.Variances[unit] = variance * scale * scale * widening + surprise;
            into.Doubts[unit] = doubt;
            doubtSum += doubt;
            fallbackSum += _features.Fallback[unit];
        }

        // The fallback weights are scaled so that they make up their share of all the doubt.
        var fallbackScale = _use.FallbackShare / (1 - _use.FallbackShare) * doubtSum / fallbackSum;
        for (var unit = 0; unit < left.Length; unit++)
        {
            into.Doubts[unit] += left[unit] ? fallbackScale * _features.Fallback[unit] : 0;
        }
    }

    /// <summary>P(f &gt; 0) to the design's power. A square root is much faster than a general power.</summary>
    private double PresenceFactor(double presence) =>
        _use.PresencePower == 0.5 ? Math.Sqrt(presence) : Math.Pow(presence, _use.PresencePower);

    /// <summary>The sceptic's share of all belief, from 0 to 1.</summary>
    private double BeliefInSceptic() =>
        _sceptic is null ? 0 : 1 / _experts.Sum(expert => Math.Exp(expert.LogBelief - _sceptic.LogBelief));

    /// <summary>Fills in the presence, means and mean squares of the first so many units.</summary>
    private void AverageExperts(int units)
    {
        Array.Clear(_presence);
        Array.Clear(_means);
        Array.Clear(_meanSquares);
        var best = _experts.Max(expert => expert.LogBelief);
        var believed = _experts
            .Select(expert => (expert, Weight: Math.Exp(expert.LogBelief - best)))
            .Where(one => one.Weight > NegligibleBelief)
            .ToList();
        var weightSum = believed.Sum(one => one.Weight);
        foreach (var (expert, weight) in believed)
        {
            var share = weight / weightSum;
            expert.Presence.Predict(_expertPresence.AsSpan(0, units));
            expert.Size.Predict(_expertSizes.AsSpan(0, units), _expertSquareRatios.AsSpan(0, units));
            for (var unit = 0; unit < units; unit++)
            {
                var presence = share * _expertPresence[unit];
                var mean = presence * _expertSizes[unit];
                _presence[unit] += presence;
                _means[unit] += mean;
                _meanSquares[unit] += mean * _expertSizes[unit] * _expertSquareRatios[unit];
            }
        }
    }

    private sealed class Expert(UnitFeatures features, ExpertPrior prior, double logBelief)
    {
        public PresenceModel Presence { get; } = new(features, prior.Presence);

        public SizeModel Size { get; } = new(features, prior.Size, prior.LogShape);

        public double LogBelief { get; set; } = logBelief;

        /// <summary>Learns a label, and returns the log likelihood that it gave that label beforehand.</summary>
        public double Learn(int unit, double label)
        {
            var ofPresence = Presence.Learn(unit, label > 0);
            var ofSize = label > 0 ? Size.Learn(unit, label / features.Scale) : 0;
            return ofPresence + ofSize;
        }
    }
}
