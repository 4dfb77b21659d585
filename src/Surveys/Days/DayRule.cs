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
        var roostWasSeen = review?.Birds > 0 && !BasisCheck.WasOnImport(review.Basis);
        var count = radar.HasEnoughScans(roostWasSeen) ? radar.Count : imports.Count;
        if (count is null)
        {
            return Unknown(radar, imports);
        }

        var imported = imports.Screening;
        if (imports.BirdsToSearch is { } birds)
        {
            count = AsGuess(count, birds, isOld: imported!.Gap is not null);
        }

        var check = new BasisCheck(evidence, count, radar, imports, rules);
        var whyStale = review is null ? null : check.WhyStale(review);
        var gap = review is null ? GapOfUnreviewed(count, imported) : GapOfReviewed(review, count, imported, whyStale, rules);

        // With no count from a review or an import, the latest review can only be one that put the day off.
        var putOff = imported?.Birds is null && evidence.Reviews.Count > 0 ? evidence.Reviews[^1] : null;
        var labelling = evidence.Reviews.LastOrDefault(one => one.Outcome is ReviewOutcome.Screened or ReviewOutcome.NoRoosts);
        return new(DayStatus.Done, count, gap)
        {
            GapKey = gap is null ? null : KeyOf(gap.Value, count, review, imported, rules),
            ScreenedBirds = review is null ? imported?.Birds : review.Birds * rules.ScaleOf(review.Basis?.Settings),
            Review = review ?? putOff,
            WhyStale = gap == Gap.OldReview ? whyStale : null,
            Labelling = labelling,
            IsLabellingStale = labelling is not null && (labelling == review ? whyStale : check.WhyStale(labelling)) is not null,
            TakenByLabelling = labelling is null ? [] : check.TakenBy(labelling) ?? [],
            HoldsUpSearch = review is null && imports.HoldsUpSearch,
            IsPutOff = evidence.Reviews is [.., { Outcome: ReviewOutcome.Later }],
            Imported = imported,
            IsPartial = count.Origin == DayOrigin.Radar && ScanSufficiency.HasHole(count, evidence.Day, rules),
            Problem = radar.Problem,
            Failures = radar.OpenFailures.Count,
        };
    }

    /// <summary>The scans that a review of this count has to rest on.</summary>
    public static List<BasisScan> BasisScans(IEnumerable<StoredScan> scans) =>
        [.. scans.Where(scan => scan.Problem is null).Select(scan => new BasisScan(scan.Time, scan.Damage is not null))];

    /// <summary>Imported screening that a sample is to check serves as g, so that the sample corrects it like any guess.</summary>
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
        var gap = failure is not null ? Gap.Failed : GapOfUncounted(radar, tried);
        var shown = tried is null ? null : tried with { Tracks = [], Source = failure?.Source ?? tried.Source };
        return new(failure is null ? DayStatus.NoData : DayStatus.Failed, shown, gap)
        {
            GapKey = DayDecision.Unknown,
            Problem = failure?.Problem ?? radar.WhyTooFew,
            Failures = radar.OpenFailures.Count,
        };
    }

    private static Gap GapOfUncounted(RadarEvidence radar, DayCount? tried)
    {
        if (radar.Count is not null)
        {
            return Gap.TooFewScans;
        }

        return tried is null ? Gap.NotProcessed : Gap.NoScans;
    }

    private static Gap? GapOfUnreviewed(DayCount count, ImportedScreening? imported)
    {
        if (imported?.Birds is not null)
        {
            return imported.Gap;
        }

        if (!count.IsOld)
        {
            return null;
        }

        return count.Origin == DayOrigin.Radar ? Gap.OldCount : Gap.OldImport;
    }

    private static Gap? GapOfReviewed(
        DayReview review,
        DayCount count,
        ImportedScreening? imported,
        string? whyStale,
        RulesInForce rules
    )
    {
        // Under another window the scans must be listed again before anyone can say whether the review has seen them.
        if (count.Origin == DayOrigin.Radar && rules.Behind(count.Settings).Window != rules.Today.Window)
        {
            return Gap.OldCount;
        }

        if (whyStale is not null)
        {
            return Gap.OldReview;
        }

        // With neither a scan nor a track to look at, submitting the day as it is says nothing against what was imported.
        var isBlind = review is { Outcome: ReviewOutcome.Screened, Tracks: [], Basis: { IsUnsearched: true, Scans: null } };
        var isGainsaid = count.GivenBirds > 0 || imported is { Birds: > 0 } or { Gap: Gap.NotJudged };
        return review.Outcome == ReviewOutcome.CannotJudge || (isBlind && isGainsaid) ? Gap.NotJudged : null;
    }

    /// <summary>Acceptances store this key, so the way of making it must not change for evidence that a release could store.</summary>
    private static string KeyOf(Gap gap, DayCount count, DayReview? review, ImportedScreening? imported, RulesInForce rules)
    {
        if (!gap.IsStale())
        {
            return review is null ? $"import-{imported!.ImportId}" : $"review-{review.Id}";
        }

        var key = Digest.Of(
            new
            {
                gap,
                review?.Id,
                imported?.ImportId,
                Scans = BasisScans(count.Scans),
                Settings = rules.Today.ChangesFrom(CountingRules.Default),
            }
        );
        return review?.Basis?.Shown?.Tracks is null ? key : $"{key}-{Digest.Of(new { count.Tracks, count.GivenBirds })}";
    }
}
