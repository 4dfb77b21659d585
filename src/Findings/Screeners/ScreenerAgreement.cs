using Roostcount.Findings.Seasons;
using Roostcount.Measurement.Checks;
using Roostcount.Review;

namespace Roostcount.Findings.Screeners;

/// <summary>One figure of how far the screeners agree. All are shares: 0.05 is 5%.</summary>
/// <param name="Reviewer">For a lean, whose it is.</param>
/// <param name="Days">The pairs of reviews that it rests on.</param>
/// <param name="Note">Why it is empty, or what to bear in mind.</param>
internal sealed record AgreementRow(string Measure, string Meaning, string? Reviewer, double? Estimate, double? Lower, double? Upper, int Days, string? Note);

/// <summary>How far the screeners agree, from the days that have a blind second review.</summary>
/// <param name="Summary">The same in a few sentences.</param>
internal sealed record ScreenerAgreement(IReadOnlyList<AgreementRow> Rows, IReadOnlyList<PairedDay> Days, IReadOnlyList<string> Summary, double Confidence)
{
    public const string Lean = "lean";

    public static string WhyTooFew(int pairs) =>
        $"It takes {Agreement.LeastPairs} days with a blind second review, and there {(pairs == 1 ? "is" : "are")} {pairs}."
        + (pairs == 0 ? " Where measurement.blindShare is set, such days wait under Agreement in the page." : "");

    public static ScreenerAgreement Of(List<PairedDay> days, double confidence)
    {
        var pairs = days.Select(day => day.Pair).OfType<ReviewPair>().ToList();
        var agreement = pairs.Count < Agreement.LeastPairs ? null : new Agreement(pairs, confidence);
        var screeners = pairs.SelectMany(pair => new[] { pair.FirstBy, pair.SecondBy }).Distinct().Order(StringComparer.Ordinal).ToList();
        var isAlone = screeners.Count == 1;
        const string NoBirds = "No review of these days found birds.";
        List<AgreementRow> rows =
        [
            Row("tracks", "Tracks that both take for a roost, or both for none", agreement?.OnTracks, "These days have no track."),
            Row("kappa", "The same beyond chance (Cohen's κ)", agreement?.Kappa, "These days do not have both roosts and other tracks."),
            Row("birds", "Birds that both counted", agreement?.OnBirds, NoBirds),
            Row("scatter", "Scatter of one review's count of a day", agreement?.Scatter, NoBirds),
            Row("pull-on-tracks", "Wrong guesses that are kept because they are shown", agreement?.PullOnTracks, $"It takes {Agreement.LeastOverruled} guesses that a blind review overruled."),
            Row("pull-on-birds", "Birds that showing the guesses adds", Figured.Of(agreement?.Leans.Pull, confidence), WhyNoPull(agreement)),
            .. screeners.Count == 0 ? [LeanOf(null)] : screeners.Select(LeanOf),
        ];
        return new(rows, days, agreement is null ? [WhyTooFew(pairs.Count)] : [.. Sentences(rows, pairs, days)], confidence);

        AgreementRow Row(string measure, string meaning, Figured? figure, string whyNone)
        {
            var caveat = isAlone ? "One person made all the reviews, so this is their agreement with themselves." : null;
            var note = agreement is null ? WhyTooFew(pairs.Count) : figure is null ? whyNone : caveat;
            return new(measure, meaning, null, figure?.Estimate, figure?.Interval.Lower, figure?.Interval.Upper, pairs.Count, note);
        }

        AgreementRow LeanOf(string? name)
        {
            var whyNone = isAlone
                ? "A lean takes two screeners, and there is one."
                : $"A lean takes {Leans.LeastDays} paired days with birds, and pairs that tie this screener to all the others.";
            var row = Row(Lean, "Birds counted, against the mean of the screeners", Figured.Of(agreement?.Leans.Of.GetValueOrDefault(name!), confidence), whyNone);
            var caveat = agreement?.Leans.Pull is null ? "It holds the pull of the guesses too." : null;
            return row with { Reviewer = name, Days = pairs.Count(pair => pair.FirstBy == name || pair.SecondBy == name), Note = row.Note ?? caveat };
        }
    }

    /// <summary>For results that hold only some of the days that it rests on.</summary>
    public ScreenerAgreement Beside(int daysSelected)
    {
        var note = $"It is of all the lab's second reviews, of which {Days.Count - daysSelected:N0} are of seasons that were not selected.";
        return daysSelected == Days.Count ? this : this with { Rows = [.. Rows.Select(row => row with { Note = Notes.Join(row.Note, note) })] };
    }

    private static string WhyNoPull(Agreement? agreement) =>
        agreement?.Leans.Variance is null
            ? $"It takes {Leans.LeastDays} paired days with birds by the same screeners."
            : "It cannot be told from the screeners' leans until they swap turns, so that each makes both first and second reviews.";

    private static IEnumerable<string> Sentences(List<AgreementRow> rows, List<ReviewPair> pairs, List<PairedDay> days)
    {
        var (unjudged, redone) = (days.Count - pairs.Count, days.Count(day => day is { IsRedone: true, Pair: not null }));
        var byOneself = pairs.Count(pair => pair.FirstBy == pair.SecondBy);
        yield return $"{Vocabulary.Count(pairs.Count, "screened day")}, drawn at random, were screened again with no label or guess shown."
            + (byOneself > 0 ? $" On {byOneself:N0} of them one person made both reviews." : "")
            + (redone > 0 ? $" On {redone:N0} of them the second review was taken back and made again." : "")
            + (unjudged > 0 ? $" Left out are {unjudged:N0} more, which the second reviewer could not judge, or had fewer scans of." : "");
        (string Measure, string Words)[] told =
        [
            ("tracks", "The two reviews agree on {0} of the tracks."),
            ("birds", "Both counted {0} of the birds."),
            ("pull-on-tracks", "Of the guesses that a blind review overrules, seeing them makes a screener keep {0}."),
        ];
        foreach (var (measure, words) in told)
        {
            if (rows.Find(row => row.Measure == measure) is { Estimate: not null } row)
            {
                yield return words.Replace("{0}", $"{row.Estimate * 100:0}% ({row.Lower * 100:0} to {row.Upper * 100:0})".Replace('-', '−'), StringComparison.Ordinal);
            }
        }
    }
}
