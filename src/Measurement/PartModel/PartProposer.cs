using Roostcount.Measurement.Sampling;

namespace Roostcount.Measurement.PartModel;

/// <summary>
/// Predicts m and v from a unit's parts, with an allowance for those that the detector missed. The allowance follows the sizes of
/// the parts on nearby days, and is learned from what labels leave unexplained.
/// </summary>
/// <remarks>
/// The constants affect precision and coverage, never bias. They were chosen on simulated surveys of KAPX, KCLE, KGRB and KMKX;
/// those for useless detectors, after seeing KBUF, KDLH and KIWX too.
/// </remarks>
/// <param name="startFallback">Makes the model for units that have a count but no guess.</param>
internal sealed class PartProposer(DetectorCounts counts, Func<IProposer> startFallback) : IProposer
{
    // Before any label: the share of the usual count that is missed, and that of the usual squared sizes. The second errs high.
    private const double MissedShare = 0.05;
    private const double MissedSquaresShare = 0.25;

    // Those two shares count for as much as the labels of so many busy days.
    private const double PriorDays = 5;

    // A missed part is taken to be like the parts of nearby days, smoothed with this standard deviation in days.
    private const double NearbyDays = 5;

    // For that, parts are capped at so many typical sizes, so that a huge false one does not pass for what may be missed.
    private const double LargestMissed = 4;

    // Even a day with no parts near it may miss something, so every day gets this share of the season's mean.
    private const double OffSeasonShare = 0.03;

    // A roost that was missed once is likely to be missed on the days around. This is the standard deviation of those, in days.
    private const double RepeatedMissDays = 7;

    // v is widened by 1 + 40 s⁴, where s is the share of the labelled birds that were missed. That is little until most were.
    private const double MissedWidening = 40;
    private const double MissedWideningPower = 4;

    // A reviewer may redraw a real part, so its size has this relative standard deviation.
    private const double SizeNoise = 0.05;

    // Doubt counts only this share of the allowance, since a miss is a long shot.
    private const double MissedShareInDoubt = 0.3;

    // Doubt also counts this share of the squared mean, since a day's false parts tend to come together.
    private const double SquaredMeanShareInDoubt = 0.05;

    // Doubt is this power of a variance. ½ would minimise the total's variance, but a little more lowers its usual error.
    private const double DoubtPower = 0.55;

    // p(1 − p) at even odds, where tempering changes nothing.
    private const double MostOpen = 0.25;

    // These only keep a doubt and a divisor above 0.
    private const double LeastRelativeVariance = 1e-12;
    private const double LeastUsual = 1e-9;

    private readonly Guess?[] _guesses = counts.Guesses!;
    private readonly PartFeatures _features = counts.PartFeatures;
    private readonly ClutterModel _clutter = new(counts.PartFeatures);
    private readonly List<(int Unit, double Label, LabelReading Reading)> _labels = [];
    private readonly IProposer? _fallback = LacksGuesses(counts) ? startFallback() : null;

    public void Learn(int unit, double label)
    {
        _fallback?.Learn(unit, label);
        if (_guesses[unit] is not { } guess)
        {
            return;
        }

        _labels.Add((unit, label, guess.Parts is null ? LabelReading.Of(label, guess) : _clutter.Learn(unit, label)));
    }

    public void Propose(ReadOnlySpan<bool> left, Belief into)
    {
        _fallback?.Propose(left, into);
        var chancesGivenLabel = _labels.ToDictionary(label => label.Unit, label => label.Reading.Chances);
        var (chances, typicalSize, cluttered) = _clutter.Now();
        var largestMissed = LargestMissed * typicalSize;
        var found = new Sums[_guesses.Length];
        foreach (var unit in _features.Guessed)
        {
            found[unit] = Found(unit, chances, chancesGivenLabel.GetValueOrDefault(unit), largestMissed);
        }

        var (missed, missedSquares, widening) = Missed(found, largestMissed);
        for (var unit = 0; unit < left.Length; unit++)
        {
            if (!left[unit])
            {
                into.Doubts[unit] = 0;
            }
            else if (_guesses[unit] is null)
            {
                // The fallback's m and v stay, but its doubt is on another scale than that of the other units.
                into.Doubts[unit] = Doubt(into.Variances[unit]);
                into.Spreads[unit] = Math.Sqrt(into.Variances[unit]);
            }
            else
            {
                var mean = found[unit].Mean;
                var variance = found[unit].Variance;
                into.Predictions[unit] = mean + missed[unit];
                into.Variances[unit] = (variance + missedSquares[unit]) * widening;
                var beyondParts = MissedShareInDoubt * missedSquares[unit] + SquaredMeanShareInDoubt * mean * mean;
                var tempered = found[unit].Tempered;

                // One long shot may hold much of a season, so a survey tempers only as far as it has found clutter.
                var partlyTempered = Math.Pow(tempered, cluttered) * Math.Pow(variance, 1 - cluttered);
                into.Doubts[unit] = Doubt(partlyTempered + beyondParts);
                into.Spreads[unit] = Math.Sqrt((tempered + beyondParts) * widening);
            }
        }
    }

    private static bool LacksGuesses(DetectorCounts counts) =>
        counts.PartFeatures.Guessed.Length < counts.Counts.Count(count => count is not null);

    private double Doubt(double variance)
    {
        var relative = variance / (_features.TypicalSize * _features.TypicalSize);
        return Math.Pow(relative + LeastRelativeVariance, DoubtPower);
    }

    /// <summary>Sums up what the detector found in a unit.</summary>
    /// <param name="chancesGivenLabel">Those of its parts; null if it has no label.</param>
    private Sums Found(int unit, PartChances chances, double[]? chancesGivenLabel, double largestMissed)
    {
        if (_guesses[unit] is { Parts: null } guess)
        {
            var capped = Math.Min(guess.Mean, largestMissed);
            return new(guess.Mean, guess.Variance, guess.Variance, capped, capped * capped);
        }

        var mean = 0.0;
        var variance = 0.0;
        var tempered = 0.0;
        var level = 0.0;
        var squares = 0.0;
        var parts = _features.Parts[unit];
        for (var index = 0; index < parts.Length; index++)
        {
            var size = parts[index].Size;
            var chance = chancesGivenLabel?[index] ?? chances.Of(unit, parts[index]);
            var open = chance * (1 - chance);
            var redrawn = chance * SizeNoise * SizeNoise;
            var capped = Math.Min(size, largestMissed);
            mean += chance * size;
            variance += (open + redrawn) * size * size;
            tempered += (open * Math.Sqrt(open / MostOpen) + redrawn) * size * size;
            level += chance * capped;
            squares += chance * capped * capped;
        }

        return new(mean, variance, tempered, level, squares);
    }

    /// <summary>
    /// By unit, the mean and the mean square of what is missed; and a factor of at least 1 by which to widen every v.
    /// </summary>
    private (double[] Means, double[] Squares, double Widening) Missed(Sums[] found, double largestMissed)
    {
        // What is usual around a day comes from the parts that were found, and from what the labels show was missed.
        var levels = Array.ConvertAll(found, unit => unit.Level);
        var squares = Array.ConvertAll(found, unit => unit.Squares);
        foreach (var (unit, _, reading) in _labels)
        {
            var capped = Math.Min(reading.Missed, largestMissed);
            levels[unit] += capped;
            squares[unit] += capped * capped;
        }

        var usualLevels = Usual(levels);
        var usualSquares = Usual(squares);
        var busyLevel = OnBusyDays(usualLevels);
        var missed = _labels.Sum(label => label.Reading.Missed);
        var missedSquared = _labels.Sum(label => label.Reading.MissedSquared);
        var share = LearnedShare(MissedShare, busyLevel, missed, usualLevels);
        var squaresShare = LearnedShare(MissedSquaresShare, OnBusyDays(usualSquares), missedSquared, usualSquares);

        var nearbyMisses = _features.Around(_labels.Select(label => (label.Unit, label.Reading.MissedSquared)), RepeatedMissDays);
        var shareOfLabels = missed / (_labels.Sum(label => label.Label) + busyLevel);
        return (
            Means: Array.ConvertAll(usualLevels, level => share * level),
            Squares: [.. usualSquares.Zip(nearbyMisses, MeanSquare)],
            Widening: 1 + MissedWidening * Math.Pow(shareOfLabels, MissedWideningPower)
        );

        // The mean over the units, each weighted by how busy its time is.
        double OnBusyDays(double[] values) =>
            _features.Guessed.Sum(unit => usualLevels[unit] * values[unit]) / _features.Guessed.Sum(unit => usualLevels[unit]);

        // Half is learned across the station. The other half is learned from nearby misses, on top of half the prior share.
        double MeanSquare(double usual, double nearby) => (squaresShare * usual + nearby + MissedSquaresShare / 2 * usual) / 2;
    }

    /// <summary>What the labelled units missed, as a share of what is usual on them, pulled towards a prior share.</summary>
    private double LearnedShare(double priorShare, double onBusyDay, double missed, double[] usual)
    {
        var priorWeight = PriorDays * onBusyDay;
        return (priorWeight * priorShare + missed) / (priorWeight + _labels.Sum(label => usual[label.Unit]));
    }

    /// <summary>For each unit, the mean of the values on nearby days. It is always above 0.</summary>
    private double[] Usual(double[] values)
    {
        var floor = OffSeasonShare * _features.Guessed.Average(unit => values[unit]) + LeastUsual;
        var nearby = _features.Around(_features.Guessed.Select(unit => (unit, values[unit])), NearbyDays);
        return Array.ConvertAll(nearby, mean => mean + floor);
    }

    /// <summary>The mean and variance of what a unit's parts add up to.</summary>
    /// <param name="Tempered">
    /// The variance, with less weight on long shots. Many huge parts that are each most unlikely would otherwise draw the sample away
    /// from the small real ones.
    /// </param>
    /// <param name="Level">The mean, with each part capped.</param>
    /// <param name="Squares">The expected sum of the real parts' squared sizes, capped alike.</param>
    private readonly record struct Sums(double Mean, double Variance, double Tempered, double Level, double Squares);
}
