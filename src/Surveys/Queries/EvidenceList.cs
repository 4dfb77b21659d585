using Roostcount.Review;
using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Settings;

namespace Roostcount.Surveys.Queries;

internal sealed record EvidenceItem(string Name, DateTime At, string Description);

/// <summary>
/// A day's evidence in words, what was withdrawn included. Birds are as they were stored, whatever the settings are now.
/// </summary>
internal static class EvidenceList
{
    public static List<EvidenceItem> Of(RoostContext db, StationDay day)
    {
        var withdrawals = db.Withdrawals.AsEnumerable().ToDictionary(one => (one.Kind, one.TargetId), one => one.Signature);
        var tries = db.Tries.Where(attempt => attempt.Station == day.Station && attempt.Date == day.Date).ToList();
        var imports = db
            .ImportEntries.Where(entry => entry.Station == day.Station && entry.Date == day.Date)
            .Join(db.ImportRuns, entry => entry.ImportId, run => run.Id, (entry, run) => new Imported(run, entry))
            .ToList();
        var reviews = db
            .Reviews.Where(review => !review.IsImported)
            .Where(review => db.Days.Any(row => row.Id == review.DayId && row.Station == day.Station && row.Date == day.Date))
            .ToList();
        List<EvidenceItem> items =
        [
            .. tries.Select(attempt => Item(Withdrawable.Count, attempt.Id, attempt.At, Describe(attempt))),
            .. imports.Select(file => Item(Withdrawable.Import, file.Run.Id, file.Run.At, Describe(file))),
            .. reviews.Select(review => Item(Withdrawable.Review, review.Id, review.At, Describe(review))),
        ];
        return [.. items.OrderBy(item => item.At)];

        EvidenceItem Item(Withdrawable kind, int id, DateTime at, string description) =>
            new(
                $"{kind.Word()}-{id}",
                at,
                withdrawals.GetValueOrDefault((kind, id)) is { } gone ? $"{Withdrawn(gone)}: {description}" : description
            );
    }

    public static string Withdrawn(Signature signature) =>
        $"withdrawn by {signature.By} on {signature.At:yyyy-MM-dd}{(signature.Reason is null ? "" : $" ({signature.Reason})")}";

    public static string Describe(DayDecision decision)
    {
        var screening = decision.Review is { Birds: not null } review
            ? $"review-{review.Id}"
            : $"import-{decision.Imported?.ImportId}";
        string?[] parts =
        [
            decision.Gap.State() + (decision.Gap is { } gap ? $" ({gap.Word()})." : "."),
            decision.WhyStale,
            decision.Status == DayStatus.Done ? $"Its count is from {decision.Count!.From}." : null,
            decision is { ScreenedBirds: { } birds, Gap: not Gap.NotJudged }
                ? $"It has {birds:N0} screened birds, from {screening}."
                : null,
            decision.Problem,
        ];
        return string.Join(" ", parts.OfType<string>());
    }

    private static string Describe(CountingTry attempt) =>
        attempt.Outcome switch
        {
            TryOutcome.Failed => $"failed at {attempt.Source?.Location}: {attempt.Problem}",
            TryOutcome.NothingNew => $"nothing new at {attempt.Source?.Location}",
            _ => $"{attempt.Scans.Count(scan => scan.Problem is null)} of {attempt.Scans.Count} scans usable at "
                + $"{attempt.Source?.Location}; "
                + $"{Vocabulary.Count(attempt.Tracks.Count, "track")} by model {attempt.Model}{Settings(attempt.Settings)}",
        };

    private static string Describe(Imported file)
    {
        var says = file.Entry.Claim == Claim.Implied ? "passed over" : Describe(file.Facts);
        return $"{says} in {file.Run.Files[file.Entry.File]}{Settings(file.Run.Settings)}";
    }

    private static string Describe(ImportedFacts facts)
    {
        if (facts.IsToBeSearched)
        {
            return "to be searched by a sample,";
        }

        var birds = facts.ScreenedBirds ?? facts.DetectorBirds;
        var noted = facts.CannotBeJudged ? ", taken as \"cannot be judged\"," : "";
        return birds is null ? facts.Kind().Word() + noted : $"{birds:N0} birds, {facts.Kind().Word()},";
    }

    private static string Describe(DayReview review) =>
        $"{review.Outcome.Word()} by {review.Reviewer}"
        + (review.Outcome == ReviewOutcome.Screened ? $": {review.Birds:N0} birds" : "")
        + (review.Basis is { } basis ? Describe(basis) : "")
        + (review.Restored is { } restored ? $"; restored by {restored.By} on {restored.At:yyyy-MM-dd}" : "");

    private static string Describe(ReviewBasis basis)
    {
        var scans = (basis.Seen?.Count, basis.Scans?.Count) switch
        {
            ({ } seen, { } all) when seen < all => $", on {seen} of {Vocabulary.Count(all, "scan")}",
            (_, { } all) => $", on {Vocabulary.Count(all, "scan")}",
            (0, null) => ", on no scan",
            _ => "",
        };
        var shown = basis.Shown is null ? "" : $", as shown by {basis.Shown.From}";
        var taken = basis.Taken is [_, ..] ? $", with birds from {string.Join(" and ", basis.Taken.Select(one => one.Source.From))}" : "";
        return scans + shown + taken + Settings(basis.Settings);
    }

    private static string Settings(string? json) =>
        json is not null && CountingRules.Parse(json).ChangesFrom(CountingRules.Default) is [_, ..] changes
            ? $"; settings change {string.Join(" and ", changes)}"
            : "";
}
