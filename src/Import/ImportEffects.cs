using Roostcount.Review;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Settings;

namespace Roostcount.Import;

internal enum ImportEffect
{
    Added,
    Updated,
    Unchanged,
    OutOfSeason,

    // These are counted besides one of the above.
    StraySweeps,
    SweepsOfOtherBoxes,
    LabelsWithoutCount,
    PartlyViewed,
    ScreenedZero,
    KeptOurs,
    StaleReview,
    BoxesWithoutSweeps,
    TakenAsZero,
    NotTakenAsZero,
    KeptEarlierImport,
    KeptEarlierRun,
    KeptTable,
    Corrects,
    SetAside,
}

/// <summary>What an import did to each day, and how to say it.</summary>
internal static class ImportEffects
{
    private static readonly (ImportEffect Effect, string Text)[] Remarks =
    [
        (
            ImportEffect.OutOfSeason,
            "Days outside every season, and left out: {0}. To take them in, change the setting `seasons` and import again."
        ),
        (
            ImportEffect.StraySweeps,
            "Days whose sweeps count nothing yet, since their boxes are not those of any tracks or labels that lack birds: "
                + "{0}. Import the sweeps_ file together with its own tracks_ file."
        ),
        (
            ImportEffect.SweepsOfOtherBoxes,
            "Days whose sweeps give no screened count, since their boxes are not those of the labels but of another run: {0}."
        ),
        (
            ImportEffect.LabelsWithoutCount,
            "Days with labelled roosts but no bird count, and so not yet screened: {0}. "
                + "`roostcount count-labels` counts them from the radar data, with no reviewer."
        ),
        (
            ImportEffect.PartlyViewed,
            "Days on which some tracks were never viewed, and so not screened: {0}. Their labels steer the draws."
        ),
        (ImportEffect.ScreenedZero, "Days that were fully viewed and have no roost, and so are screened as zero: {0}."),
        (ImportEffect.KeptOurs, "Days that keep the count or the review that roostcount itself made: {0}."),
        (
            ImportEffect.StaleReview,
            "Days whose review is stale, since they now show something else than it was shown: {0}. "
                + "Screen them again in the queue of `roostcount serve`."
        ),
        (
            ImportEffect.BoxesWithoutSweeps,
            "Days with a box that has no sweeps, and is left out of its track's count: {0}. Check that the sweeps_ file is whole."
        ),
        (ImportEffect.TakenAsZero, "Days that a file passes over, and that are taken as zero: {0}."),
        (
            ImportEffect.NotTakenAsZero,
            "Days that a file passes over, and that were not taken as zero since there is other evidence of them: {0}. "
                + "If they are zero, give each a row."
        ),
        (
            ImportEffect.KeptEarlierImport,
            "Days that keep an earlier import's birds, though this one passes over them or does not call them screened: {0}. "
                + "If this import is meant to replace that one, withdraw it: `roostcount import --list`, then `--undo ID`."
        ),
        (
            ImportEffect.KeptEarlierRun,
            "Days on which these tracks are not used, since an earlier run has labels or birds that they lack: {0}. "
                + "If they are meant to replace that run, withdraw it: `roostcount import --list`, then `--undo ID`."
        ),
        (
            ImportEffect.KeptTable,
            "Days whose labels give no count, since a table of screened counts comes before them: {0}. "
                + "If the labels are meant to replace that table, withdraw it: `roostcount import --list`, then `--undo ID`."
        ),
        (ImportEffect.Corrects, "Days on which this corrects an earlier import: {0}."),
        (
            ImportEffect.SetAside,
            "Days of a season that is set aside: {0}. `roostcount bring-back --station ID` returns it to the totals."
        ),
    ];

    public static IEnumerable<ImportEffect> Of(SettledDay day, ImportRun run, RulesInForce rules, bool isSetAside)
    {
        var decision = day.Decision;
        var imports = day.Evidence.Imports;
        var own = imports.Where(file => file.Run.Id == run.Id).ToList();
        var stated = own.FindAll(file => file.Entry.Claim == Claim.Stated);
        var screens = stated.Exists(file => file.Facts.Kind() is FactKind.Screened or FactKind.Labels);
        var passesOver = own.Exists(ImportEvidence.IsImpliedZero);
        var together = new Lazy<ImportEvidence>(() => new(day.Evidence, rules));
        var hasSweeps = stated.Exists(file => file.Facts.Counts is not null);
        var isReviewedHere = decision.Review?.Birds is not null;
        var isStale = decision.Gap == Gap.OldReview;
        var lacksCount = screens && decision.ScreenedBirds is null && decision.Count?.Model != ImportEvidence.SearchedModel;
        var isPartlyViewed = decision.Imported?.Tracks.Any(track => !track.IsViewed) == true;
        (ImportEffect Effect, bool Holds)[] effects =
        [
            (ImportEffect.Added, day.Change == DayChange.Added),
            (ImportEffect.Updated, day.Change == DayChange.Updated),
            (ImportEffect.Unchanged, day is { Change: DayChange.Unchanged, Day: not null }),
            (ImportEffect.StraySweeps, hasSweeps && together.Value.HasStraySweeps),
            (ImportEffect.SweepsOfOtherBoxes, lacksCount && hasSweeps && together.Value.LabelledRun?.Sweeps is null),
            (ImportEffect.LabelsWithoutCount, lacksCount && !isPartlyViewed),
            (ImportEffect.PartlyViewed, lacksCount && isPartlyViewed),
            (
                ImportEffect.ScreenedZero,
                stated.Exists(ImportedRun.HasLabels) && decision is { ScreenedBirds: 0, Review: null, Gap: not Gap.NotJudged }
            ),
            (
                ImportEffect.KeptOurs,
                stated.Count > 0
                    && !isStale
                    && (isReviewedHere || (!screens && decision is { Status: DayStatus.Done, Count.Origin: DayOrigin.Radar }))
            ),
            (ImportEffect.StaleReview, isStale),
            (ImportEffect.BoxesWithoutSweeps, hasSweeps && HasUncoveredBox(decision)),
            (ImportEffect.TakenAsZero, passesOver && !ImportEvidence.HasOtherThanZeros(day.Evidence)),
            (ImportEffect.NotTakenAsZero, passesOver && ImportEvidence.HasOtherThanZeros(day.Evidence)),
            (ImportEffect.KeptEarlierImport, !isReviewedHere && KeepsEarlier(own, imports)),
            (
                ImportEffect.KeptEarlierRun,
                imports.Count > own.Count
                    && stated.Exists(file => file.Facts.Tracks is not null)
                    && !together.Value.UsesTracksOf(run.Id)
            ),
            (
                ImportEffect.KeptTable,
                !isReviewedHere && stated.Exists(ImportedRun.HasLabels) && together.Value.IsScreenedByTable && decision.Gap != Gap.NotJudged
            ),
            (ImportEffect.Corrects, day.Change == DayChange.Updated && stated.Exists(file => Corrects(file, imports))),
            (ImportEffect.SetAside, isSetAside),
        ];
        return effects.Where(one => one.Holds).Select(one => one.Effect);
    }

    public static IEnumerable<string> Describe(ILookup<ImportEffect, StationDay> effects) =>
        from remark in Remarks
        where effects.Contains(remark.Effect)
        select remark.Text.Replace("{0}", Name([.. effects[remark.Effect]]), StringComparison.Ordinal);

    /// <summary>How many they are, and the longest runs among them.</summary>
    public static string Name(List<StationDay> days)
    {
        const int MostRuns = 5;
        var runs = days.OrderBy(day => day.Station, StringComparer.Ordinal)
            .ThenBy(day => day.Date)
            .Index()
            .GroupBy(day => (day.Item.Station, day.Item.Date.DayNumber - day.Index), day => day.Item)
            .ToList();
        var longest = runs.OrderByDescending(run => run.Count()).Take(MostRuns);
        var names = runs.Intersect(longest)
            .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()} to {run.Last().Date.Iso()}");
        return $"{days.Count:N0} ({string.Join(", ", names)}{(runs.Count > MostRuns ? " and others" : "")})";
    }

    private static bool HasUncoveredBox(DayDecision decision) =>
        decision.Count is { Origin: DayOrigin.ImportedTracks } count
        && count.Tracks.Any(track => track.Boxes.Any(box => box.IsUncovered));

    /// <summary>A table of counts may have been meant to replace an earlier one, which only its user can say.</summary>
    private static bool KeepsEarlier(List<Imported> own, IReadOnlyList<Imported> imports)
    {
        var stated = imports.Where(file => file.Entry.Claim != Claim.Implied).ToList();
        return own.Exists(file =>
            file.Facts.Kind() is var kind and (FactKind.Detected or FactKind.Screened)
            && (file.Entry.Claim == Claim.Implied ? HasBirds(kind) : kind == FactKind.Detected && HasBirds(FactKind.Screened))
        );

        bool HasBirds(FactKind kind) =>
            stated.FindLast(file => file.Facts.Kind() == kind) is { } last
            && !own.Contains(last)
            && (last.Facts.DetectorBirds ?? last.Facts.ScreenedBirds) > 0;
    }

    private static bool Corrects(Imported file, IReadOnlyList<Imported> imports) =>
        imports.LastOrDefault(other =>
            other.Run.Id < file.Run.Id && other.Entry.Claim != Claim.Implied && Replaces(file.Facts.Kind(), other.Facts.Kind())
        )
            is { } earlier
        && Digest.Of(earlier.Facts) != Digest.Of(file.Facts);

    private static bool Replaces(FactKind later, FactKind earlier) =>
        later == earlier || (later, earlier) is (FactKind.Screened, FactKind.Labels);
}
