using Roostcount.Review;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Settings;

namespace Roostcount.Surveys.Days;

/// <summary>Holds what a review was shown against what its day would show now.</summary>
/// <param name="count">The count that stands.</param>
internal sealed class BasisCheck(DayEvidence evidence, DayCount count, RadarEvidence radar, ImportEvidence imports, RulesInForce rules)
{
    /// <summary>The revision of a review that was not made on the day's own tracks.</summary>
    public const int OtherTracks = 0;

    // A conversion between scales is exact but for rounding.
    private const double SameBirdsShare = 1e-6;

    /// <summary>A sentence for the user; null if the review is not stale.</summary>
    public string? WhyStale(DayReview review)
    {
        (Predicate<DayReview> Holds, string Why)[] causes =
        [
            (one => BasisOf(one).IsLost, "Version 1.0 counted the day again after it was screened."),
            (HasLostItsScans, "The radar count that it was screened on no longer stands."),
            (one => evidence.Outgrown.Contains(one.Id), "It was screened without scans that can now be shown."),
            (HasOtherScans, "The day has other scans than it was screened on."),
            (HasOtherSettings, "Its roosts were counted with other settings."),
            (HasOtherBirds, "A later import or count gives its roosts other birds, or the import that gave them is withdrawn."),
            (HasOtherTracks, "The day has other tracks, or another imported count, than it was screened on."),
        ];
        return causes.Where(cause => cause.Holds(review)).Select(cause => cause.Why).FirstOrDefault();
    }

    /// <summary>
    /// The circles of its roosts that took their birds from an import. Null for a review from before version 1.2 whose import is no
    /// longer among the evidence, since such a review names only a digest of it.
    /// </summary>
    public IReadOnlyList<ImportedBoxes>? TakenBy(DayReview review)
    {
        var basis = BasisOf(review);
        var roosts = RoostBoxes(review).ToList();
        if (basis.Taken is not null || basis.ImportedBirds is null || roosts.Count == 0)
        {
            return basis.Taken ?? [];
        }

        return imports.BoxesWithDigest(basis.ImportedBirds) is { } run
            ? [run with { Boxes = roosts.FindAll(box => run.Boxes.Any(given => ImportedRuns.AreSame(box, given))) }]
            : null;
    }

    /// <summary>Whether a review needs the tracks that it was shown, or got all that it says from the scans.</summary>
    public static bool RestsOnTracks(ReviewBasis basis, IReadOnlyList<ImportedBoxes> taken, DayOrigin origin) =>
        basis.IsUnsearched || basis.Scans is null || (taken.Count > 0 && origin != DayOrigin.Radar);

    /// <summary>Whether the day had an imported count, and none from the radar, when it was screened.</summary>
    public static bool WasOnImport(ReviewBasis? basis) =>
        basis?.Shown is { } shown ? shown.Origin != DayOrigin.Radar : basis?.Model is ImportEvidence.Model or ImportEvidence.SearchedModel;

    private static ReviewBasis BasisOf(DayReview review) => review.Basis ?? new(null, null, null);

    private static IEnumerable<StoredBox> RoostBoxes(DayReview review) =>
        review.Tracks.Where(track => track.Label.IsRoost()).SelectMany(track => track.Boxes);

    private static bool AreSame(double? one, double? other) =>
        one == other || Math.Abs((one - other) ?? double.NaN) <= SameBirdsShare * one;

    /// <summary>Whether the review was made on a radar count, and the day has since fallen back on an import.</summary>
    private bool HasLostItsScans(DayReview review)
    {
        // An older review does not name its count, which may be one that a program wrote straight into the database.
        var basis = BasisOf(review);
        var namesRadarCount = basis.Shown is not null || (basis.Scans is not null && radar.Count?.Origin == DayOrigin.Radar);
        return namesRadarCount && !WasOnImport(basis) && count.Origin != DayOrigin.Radar;
    }

    private bool HasOtherScans(DayReview review)
    {
        var basis = BasisOf(review);
        var scans = DayRule.BasisScans(count.Scans);
        if (count.Origin == DayOrigin.Radar)
        {
            return !scans.SequenceEqual(basis.Scans ?? []);
        }

        // An imported day is shown with the scans that its files name, and with any others in the window.
        return basis.Scans is [_, ..] seen
            && (
                rules.Behind(basis.Settings).Window != rules.Today.Window
                || (!basis.IsUnsearched && scans.Exists(scan => seen.All(had => had.Time != scan.Time)))
            );
    }

    /// <summary>No way of counting could give birds to a day without roosts.</summary>
    private bool HasOtherSettings(DayReview review) => RoostBoxes(review).Any() && !rules.CountLike(BasisOf(review).Settings);

    private bool HasOtherBirds(DayReview review)
    {
        if (TakenBy(review) is not { } taken)
        {
            return true;
        }

        var scale = rules.ScaleOf(BasisOf(review).Settings);
        var imported = taken.SelectMany(one => one.Boxes).ToList();
        return !imported.TrueForAll(box => IsStillImported(box, scale))
            || RoostBoxes(review).Except(imported).Any(box => IsRecounted(box, scale));
    }

    private bool IsStillImported(StoredBox box, double scale)
    {
        var twins = imports
            .StandingBoxes.Select(run => run.Boxes.Where(given => ImportedRuns.AreSame(box, given)).ToList())
            .FirstOrDefault(found => found.Count > 0);
        return twins?.Exists(twin => AreSame(box.Birds * scale, twin.Birds)) == true;
    }

    /// <summary>Whether a later count of the same scans found other birds in this very circle, as a corrected file or program may.</summary>
    private bool IsRecounted(StoredBox box, double scale) =>
        count is { Origin: DayOrigin.Radar, HasOldBirds: false }
        && count
            .Tracks.SelectMany(track => track.Boxes)
            .Where(found => found.Birds is not null && found.Time == box.Time && found.Circle() == box.Circle())
            .Any(found => !AreSame(box.Birds * scale, found.Birds));

    private bool HasOtherTracks(DayReview review)
    {
        var basis = BasisOf(review);
        if (!RestsOnTracks(basis, TakenBy(review) ?? [], count.Origin))
        {
            return false;
        }

        if (basis.Shown is not { Tracks: { } shown })
        {
            return basis.Shown is null && HasOtherTracksThanItsOwn(review);
        }

        // Without a track or a scan, an imported count was all that the reviewer had to go by.
        var wasGiven = (basis.Shown.GivenBirds ?? 0) * rules.ScaleOf(basis.Settings);
        return shown.Count != count.Tracks.Count
            || !count.Tracks.All(track => shown.Any(seen => ImportedRuns.AreSame(seen.Boxes, track.Boxes)))
            || (shown.Count == 0 && !AreSame(wasGiven, count.GivenBirds ?? 0));
    }

    /// <summary>Before version 1.2, a review's own copy of the tracks was the only record of those that it was shown.</summary>
    private bool HasOtherTracksThanItsOwn(DayReview review)
    {
        if (review.Outcome == ReviewOutcome.CannotJudge || review.DayRevision == OtherTracks)
        {
            return false;
        }

        var shown = review.Tracks.Where(track => track.Number is not null).ToList();
        return shown.Count != count.Tracks.Count
            || !count.Tracks.All(track =>
                shown.Exists(seen => ImportedRuns.AreSame(seen.Boxes, track.Boxes) || (seen.Number == track.Number && MayBeEdited(seen)))
            );

        // Version 1.0 did not note edits. Its reviews from before other tracks came were marked as lost when it was upgraded.
        bool MayBeEdited(ReviewedTrack seen) => seen.IsEdited || review.Basis is { IsUnsearched: false, Scans: null };
    }
}
