using Roostcount.Measurement.DayModel;
using Roostcount.Measurement.PartModel;

namespace Roostcount.Measurement;

/// <summary>The units, numbered from 0, and g: what the detector counts in each. It never changes once made.</summary>
public sealed class DetectorCounts
{
    private readonly Lazy<UnitFeatures> _features;
    private readonly Lazy<PartFeatures> _partFeatures;

    /// <param name="counts">g, at least 0; null for a unit that has not joined yet, and so cannot be drawn.</param>
    /// <param name="dates">Each unit's date, if units have dates. Several may share one.</param>
    public DetectorCounts(IEnumerable<double?> counts, IEnumerable<DateOnly>? dates = null)
        : this([.. counts], dates?.ToArray(), null) { }

    private DetectorCounts(double?[] counts, DateOnly[]? dates, DetectorCounts? earlier, Guess?[]? guesses = null)
    {
        if (counts.Any(count => count is { } value && !IsValid(value)))
        {
            throw new ArgumentOutOfRangeException(nameof(counts), "A count must be finite and at least 0.");
        }

        var expectedUnits = dates?.Length ?? earlier?.Units ?? counts.Length;
        ArgumentOutOfRangeException.ThrowIfNotEqual(counts.Length, expectedUnits, nameof(counts));
        Counts = counts;
        Dates = dates;
        Earlier = earlier;
        Guesses = guesses is not null && guesses.Any(ExpectsAnything) ? guesses : null;
        _partFeatures = new(() => new(this));
        _features = new(() => UnitFeatures.Of(this));
    }

    /// <summary>How many units there are, joined or not.</summary>
    public int Units => Counts.Length;

    internal double?[] Counts { get; }

    internal DateOnly[]? Dates { get; }

    /// <summary>The counts before the detector was last retrained; null for its first version.</summary>
    internal DetectorCounts? Earlier { get; }

    internal UnitFeatures Features => _features.Value;

    /// <summary>
    /// Each unit's guess. The array is null if no guess expects anything, so that the day model is used instead.
    /// </summary>
    internal Guess?[]? Guesses { get; }

    internal PartFeatures PartFeatures => _partFeatures.Value;

    /// <summary>g of one unit, or null if it has not joined.</summary>
    public double? this[int unit] => Counts[unit];

    /// <summary>Units that each come with their own doubt, which a planned survey puts to use. g is the guess's mean.</summary>
    /// <param name="guesses">Null for a unit that has not joined yet.</param>
    /// <param name="dates">Each unit's date, if units have dates.</param>
    public static DetectorCounts Of(IEnumerable<Guess?> guesses, IEnumerable<DateOnly>? dates = null)
    {
        Guess?[] all = [.. guesses];
        return new(Array.ConvertAll(all, guess => guess?.Mean), dates?.ToArray(), null, all);
    }

    /// <summary>The same counts, with guesses for those units that have one.</summary>
    internal DetectorCounts With(IEnumerable<Guess?> guesses) => new(Counts, Dates, Earlier, [.. guesses]);

    /// <summary>The counts of a retrained detector. The day model also uses how well its versions agree.</summary>
    public DetectorCounts Retrained(IEnumerable<double?> counts) => new([.. counts], Dates, this);

    /// <summary>The same counts as they stood when only the first units had joined.</summary>
    internal DetectorCounts First(int units) =>
        new(
            [.. Counts.Select((count, unit) => unit < units ? count : null)],
            Dates,
            Earlier,
            Guesses?.Select((guess, unit) => unit < units ? guess : null).ToArray()
        );

    /// <summary>Whether a number can be a g or an f: finite and at least 0.</summary>
    internal static bool IsValid(double count) => count >= 0 && double.IsFinite(count);

    private static bool ExpectsAnything(Guess? guess) =>
        guess is not null && (guess.Parts?.Length > 0 || guess.Mean > 0 || guess.Variance > 0);
}
