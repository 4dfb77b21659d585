using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Settings;

namespace Roostcount.Surveys.Days;

/// <summary>The one function that decides a day. It reads no database and no clock. docs/evidence.md gives its rules.</summary>
internal static class DayRule
{
    public static DayDecision Decide(DayEvidence evidence, RulesInForce rules)
    {
        var radar = new RadarEvidence(evidence, rules);
        var imports = new ImportEvidence(evidence, rules);
        var review = evidence.Reviews.LastOrDefault(review => review.Birds is not null);
        var count = radar.HasEnoughScans(roostWasSeen: review?.Birds > 0) ? radar.Count : imports.Count;
        if (count is null)
        {
            return Unknown(radar, imports);
        }

        var imported = imports.Screening;
        count = imports.BirdsToSearch is { } birds ? AsGuess(count, birds, isOld: imported!.Gap is not null) : count;
        var gap =
            review is not null && HasLostItsScans(review, count, radar) ? Gap.OldReview
            : review is not null ? GapOfReviewed(review, count, imports, rules)
            : imported?.Birds is not null ? imported.Gap
            : GapOfCount(count);
        return new(DayStatus.Done, count, gap)
        {
            GapKey = gap is null ? null : KeyOf(gap.Value, count, review, imported, rules),
            ScreenedBirds = review is null ? imported?.Birds : review.Birds * rules.ScaleOf(review.Basis?.Settings),
            Review = review ?? (imported?.Birds is null && evidence.Reviews is [.., var putOff] ? putOff : null),
            Labelling = evidence.Reviews.LastOrDefault(one => one.Outcome is ReviewOutcome.Screened or ReviewOutcome.NoRoosts),
            Imported = imported,
            IsPartial = count.Origin == DayOrigin.Radar && ScanSufficiency.HasHole(count, evidence.Day, rules),
            Problem = radar.Problem,
            Failures = radar.OpenFailures.Count,
        };
    }

    /// <summary>The scans that a review of this count has to rest on.</summary>
    public static List<BasisScan> BasisScans(IEnumerable<StoredScan> scans) =>
        [.. scans.Where(scan => scan.Problem is null).Select(scan => new BasisScan(scan.Time, scan.Damage is not null))];

    /// <summary>Imported screening that is to be searched takes the place of g, so that the sample corrects it.</summary>
    private static DayCount AsGuess(DayCount count, double birds, bool isOld) =>
        count with
        {
            Origin = count.Origin == DayOrigin.ImportedScreening ? DayOrigin.ImportedCount : count.Origin,
            GivenBirds = birds,
            Model = ImportEvidence.SearchedModel,
            IsOld = count.IsOld || isOld,
        };

    private static DayDecision Unknown(RadarEvidence radar, ImportEvidence imports)
    {
        var failure = radar.OpenFailures.LastOrDefault();
        var tried = radar.Count ?? radar.LastTry ?? imports.PassedOver;
        var gap =
            failure is not null ? Gap.Failed
            : radar.Count is not null ? Gap.TooFewScans
            : tried is not null ? Gap.NoScans
            : Gap.NotProcessed;
        var shown = tried is null ? null : tried with { Tracks = [], Source = failure?.Source ?? tried.Source };
        return new(failure is null ? DayStatus.NoData : DayStatus.Failed, shown, gap)
        {
            GapKey = DayDecision.Unknown,
            Problem = failure?.Problem ?? radar.WhyTooFew,
            Failures = radar.OpenFailures.Count,
        };
    }

    private static Gap? GapOfCount(DayCount count) =>
        !count.IsOld ? null
        : count.Origin == DayOrigin.Radar ? Gap.OldCount
        : Gap.OldImport;

    /// <summary>The review saw a radar count that has since given way to one with too few scans, and so to an import.</summary>
    private static bool HasLostItsScans(DayReview review, DayCount count, RadarEvidence radar) =>
        count.Origin != DayOrigin.Radar
        && radar.Count?.Origin == DayOrigin.Radar
        && review.Basis is { Scans: not null, Model: not (ImportEvidence.Model or ImportEvidence.SearchedModel) };

    private static Gap? GapOfReviewed(DayReview review, DayCount count, ImportEvidence imports, RulesInForce rules)
    {
        // Under another window the scans must be listed again before anyone can say whether the review has seen them.
        if (count.Origin == DayOrigin.Radar && rules.Behind(count.Settings).Window != rules.Today.Window)
        {
            return Gap.OldCount;
        }

        var basis = review.Basis ?? new(null, null, null);
        var hasOtherScans = count.Origin == DayOrigin.Radar && !BasisScans(count.Scans).SequenceEqual(basis.Scans ?? []);
        var hasOtherBirds = !rules.CountLike(basis.Settings) || (basis.ImportedBirds is { } taken && !imports.StillGives(taken));

        // With neither a scan nor a track to look at, submitting the day as it is says nothing against its imported birds.
        var isBlind =
            review is { Outcome: ReviewOutcome.Screened, Tracks: [], Basis: { IsUnsearched: true, Scans: null } }
            && (count.GivenBirds > 0 || imports.Screening?.Birds > 0);

        // No way of counting could give birds to a day without roosts, but other scans might.
        var dependsOnBirds = review.Tracks.Any(track => track.Label.IsRoost());
        return basis.IsLost || hasOtherScans || (hasOtherBirds && dependsOnBirds) ? Gap.OldReview
            : review.Outcome == ReviewOutcome.CannotJudge || isBlind ? Gap.NotJudged
            : null;
    }

    private static string KeyOf(Gap gap, DayCount count, DayReview? review, ImportedScreening? imported, RulesInForce rules) =>
        gap.IsStale()
            ? Digest.Of(
                new
                {
                    gap,
                    review?.Id,
                    imported?.ImportId,
                    Scans = BasisScans(count.Scans),
                    Settings = rules.Today.ChangesFrom(CountingRules.Default),
                }
            )
            : $"review-{review!.Id}";
}
