using Microsoft.EntityFrameworkCore;
using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Samples;
using Roostcount.Surveys.Settings;
using Roostcount.Surveys.Totals;

namespace Roostcount.Surveys.Keeping;

/// <summary>
/// Turns what version 1.0 stored into evidence. That version wrote days directly, and a program that was written for it still may.
/// </summary>
internal sealed class UpgradeFromVersion1(DayKeeper keeper, SurveyConfig config, TimeProvider clock)
{
    private const string ImportName = "files imported with version 1.0";

    public static bool IsDue(RoostContext db) => db.Days.Any(day => !day.IsDecided) || AreImportsDue(db);

    public void RunIfDue(RoostContext db)
    {
        if (IsDue(db))
        {
            Run(db, clock.UtcNow());
            db.SaveChanges();
        }
    }

    private void Run(RoostContext db, DateTime now)
    {
        // A folder follows what it was last counted with, whichever config happens to open it first.
        var latest = db.Days.Where(day => day.Settings != null).OrderByDescending(day => day.TriedAt).Select(day => day.Settings);
        if (!db.SettingsChanges.Any() && latest.FirstOrDefault() is { } settings)
        {
            db.SettingsChanges.Add(new() { At = now, Settings = CountingRules.Parse(settings).ToJson() });
            db.SaveChanges();
        }

        var rules = RulesInForce.Load(db, config.Rules);
        var imported = AreImportsDue(db) ? db.Imports.Select(day => day.Station).Distinct().ToList() : [];
        foreach (var station in imported.Order(StringComparer.Ordinal))
        {
            TakeImports(db, station, now);
        }

        foreach (var id in db.Days.Where(day => !day.IsDecided).Select(day => day.SurveyId).Distinct().ToList())
        {
            var survey = db.Surveys.Find(id)!;
            var wasScored = survey.Summary is not null;
            KeepScale(db, survey, rules);
            TakeDays(db, survey, rules.For(survey), now);
            keeper.Settle(db, rules, survey);
            survey = db.Surveys.Find(id)!;
            survey.Summary = wasScored ? SurveySummary.Of(db, SurveyState.Load(db, survey)).ToJson() : null;
        }
    }

    private static bool AreImportsDue(RoostContext db) => db.Imports.Any() && !db.ImportRuns.Any();

    /// <summary>
    /// A season that was counted on one scale was not wrong, so it keeps its estimate even if later ones used another.
    /// </summary>
    private static void KeepScale(RoostContext db, Survey survey, RulesInForce rules)
    {
        var settings = db
            .Days.Where(day => day.SurveyId == survey.Id && day.Settings != null)
            .Select(day => day.Settings!)
            .Distinct()
            .ToList();
        if (settings.DistinctBy(rules.ScaleOf).ToList() is [var only] && rules.ScaleOf(only) != 1)
        {
            var animalCm2 = rules.Behind(only).Counting.AnimalCm2;
            survey.OwnScale = rules.Behind(only).ToJson();
            db.Draws.Where(draw => draw.SurveyId == survey.Id && draw.AnimalCm2 == null)
                .ExecuteUpdate(draws => draws.SetProperty(draw => draw.AnimalCm2, animalCm2));
        }
    }

    private static void TakeImports(RoostContext db, string station, DateTime now)
    {
        var days = db.Days.AsNoTracking().Where(day => day.Station == station).ToDictionary(day => day.Date);
        var onceHadBirds = db
            .Days.Where(day => day.Station == station)
            .Where(day => db.Reviews.Any(review => review.DayId == day.Id && review.IsImported && review.Birds > 0))
            .Select(day => day.Date)
            .ToHashSet();
        var imports = db.Imports.AsNoTracking().Where(day => day.Station == station).OrderBy(day => day.Date).ToList();
        foreach (
            var group in imports.GroupBy(import =>
                days.GetValueOrDefault(import.Date) is { Origin: not DayOrigin.Radar } day ? day.Source : null
            )
        )
        {
            var run = db
                .ImportRuns.Add(
                    new()
                    {
                        At = now,
                        Files = [$"{station}: {ImportName}"],
                        Settings = null,
                        Source = group.Key,
                    }
                )
                .Entity;
            db.SaveChanges();
            db.ImportEntries.AddRange(
                from import in @group
                let overwrote = onceHadBirds.Contains(import.Date)
                    || days.GetValueOrDefault(import.Date) is { Origin: DayOrigin.Radar } or { DetectorBirds: > 0 }
                from part in Parts(import.Facts, overwrote)
                select new ImportEntry
                {
                    ImportId = run.Id,
                    File = 0,
                    Station = station,
                    Date = import.Date,
                    Claim = part.Claim,
                    Facts = part.Facts,
                }
            );
            db.SaveChanges();
            db.ChangeTracker.Clear();
        }
    }

    /// <summary>Version 1.0 made absent days zero without noting it, so none of its zeros is known to have been stated.</summary>
    private static IEnumerable<(ImportedFacts Facts, Claim Claim)> Parts(ImportedFacts facts, bool zeroOverwrote)
    {
        var isBareZero = facts == new ImportedFacts { DetectorBirds = 0 };
        (ImportedFacts Facts, Claim Claim)[] parts =
        [
            (new() { Scans = facts.Scans }, facts.Scans is [] ? Claim.Implied : Claim.Stated),
            (
                new()
                {
                    Tracks = facts.Tracks,
                    TrackScans = facts.TrackScans,
                    Notes = facts.Notes,
                },
                Claim.Stated
            ),
            (new() { Counts = facts.Counts }, Claim.Stated),
            (new() { DetectorBirds = facts.DetectorBirds }, isBareZero ? Claim.Implied : Claim.Stated),
            (
                new() { ScreenedBirds = facts.ScreenedBirds },
                facts.ScreenedBirds == 0 && zeroOverwrote ? Claim.Doubtful : Claim.Stated
            ),
        ];
        return parts.Where(part => part.Facts != new ImportedFacts());
    }

    private static void TakeDays(RoostContext db, Survey survey, RulesInForce rules, DateTime now)
    {
        var undecided = db.Days.Where(day => day.SurveyId == survey.Id && !day.IsDecided);
        var days = undecided.Include(day => day.Tracks).OrderBy(day => day.Date).ToList();
        var reviews = db.Reviews.Where(review => undecided.Any(day => day.Id == review.DayId)).ToLookup(review => review.DayId);
        var evidenceOf = DayEvidence.Load(db, survey.Station, days[0].Date, days[^1].Date);
        foreach (var day in days)
        {
            var evidence = evidenceOf(day.Date);
            if (day.Origin == DayOrigin.Radar || evidence.Imports.Count == 0)
            {
                db.Tries.AddRange(TriesOf(day));
            }

            var importedBirds = day.Origin == DayOrigin.Radar ? null : new ImportEvidence(evidence, rules).DigestOfBirds;
            foreach (var review in reviews[day.Id].Where(review => !review.IsImported))
            {
                review.Basis ??= BasisOf(review, day, importedBirds);
            }

            if (day.ScreenedBirds is not null && !reviews[day.Id].Any())
            {
                db.Reviews.Add(ReviewFor(day, now));
            }
        }
    }

    private static IEnumerable<CountingTry> TriesOf(Day day)
    {
        var attempt = new CountingTry
        {
            Station = day.Station,
            Date = day.Date,
            At = day.TriedAt,
            Outcome = TryOutcome.Counted,
            Source = day.Source,
            Model = day.Model,
            Settings = day.Settings,
            ProgramVersion = day.ProgramVersion,
        };
        if (day.Status == DayStatus.NoData)
        {
            yield return attempt with
            {
                Scans = [.. day.Scans.Where(scan => scan.Problem is not null)],
            };
        }

        if (day.Status == DayStatus.Done)
        {
            var origin = day is { Origin: DayOrigin.Radar, Scans: [] } ? DayOrigin.ImportedCount : day.Origin;
            yield return attempt with
            {
                Origin = origin,
                Scans = day.Scans,
                Tracks =
                [
                    .. day
                        .Tracks.OrderBy(track => track.Number)
                        .Select(track => new FoundTrack(track.Number, track.Boxes, track.Dropped)),
                ],
                GivenBirds = origin == DayOrigin.ImportedCount || day.Settings is null ? day.DetectorBirds : null,
            };
        }

        if (day.Status == DayStatus.Failed || day.Failures > 0)
        {
            yield return attempt with
            {
                Outcome = TryOutcome.Failed,
                Problem = day.Problem,
            };
        }
    }

    /// <summary>A review from before a recount can be vouched for only if the recount changed nothing.</summary>
    private static ReviewBasis BasisOf(DayReview review, Day day, string? importedBirds)
    {
        var found = review.Tracks.Where(track => track.Number is not null).ToList();
        var isUnchanged =
            found.Count > 0
            && found.Count == day.Tracks.Count
            && found.TrueForAll(seen => day.Tracks.Exists(track => track.Boxes.SequenceEqual(seen.Boxes)));
        return new(day.Settings, day.Origin == DayOrigin.Radar ? DayRule.BasisScans(day.Scans) : null, importedBirds)
        {
            Source = day.Source,
            Model = day.Model,
            IsLost = review.DayRevision != day.Revision && !isUnchanged,
        };
    }

    private static DayReview ReviewFor(Day day, DateTime now) =>
        new()
        {
            DayId = day.Id,
            DayRevision = BasisCheck.OtherTracks,
            Reviewer = ImportedReviews.Reviewer,
            At = now,
            Outcome = day.Outcome ?? ReviewOutcome.Screened,
            Birds = day.ScreenedBirds,
            Basis = new(day.Settings, DayRule.BasisScans(day.Scans), null) { IsUnsearched = day.IsUnsearched },
        };
}
