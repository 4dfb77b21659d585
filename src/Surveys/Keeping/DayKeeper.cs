using Microsoft.EntityFrameworkCore;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Scoring;
using Roostcount.Surveys.Settings;
using Roostcount.Surveys.Sites;

namespace Roostcount.Surveys.Keeping;

/// <summary>
/// The only writer of days. It stores what <see cref="DayRule"/> decides and what <see cref="SurveyScoring"/> works out, and adds no
/// rule of its own.
/// </summary>
internal sealed class DayKeeper(TimeProvider clock)
{
    /// <summary>
    /// Decides all of a survey's days again. To keep memory flat it then clears the context, so load any row again before changing it.
    /// </summary>
    public void Settle(RoostContext db, RulesInForce rules, Survey survey)
    {
        db.SaveChanges();
        var dates = db.Days.Where(day => day.SurveyId == survey.Id).Select(day => day.Date).ToList();
        Settle(db, rules, survey.Station, dates);
        db.ChangeTracker.Clear();
    }

    /// <summary>Decides these days from their evidence, and stores what has changed.</summary>
    /// <param name="surveyOf">Gives the survey for a date that has no row yet.</param>
    public List<SettledDay> Settle(
        RoostContext db,
        RulesInForce rules,
        string station,
        IReadOnlyCollection<DateOnly> dates,
        Func<DateOnly, Survey>? surveyOf = null
    )
    {
        if (dates.Count == 0)
        {
            return [];
        }

        db.SaveChanges();
        var first = dates.Min();
        var last = dates.Max();
        var evidenceOf = DayEvidence.Load(db, station, first, last);
        var rows = db
            .Days.Where(day => day.Station == station && day.Date >= first && day.Date <= last)
            .Include(day => day.Tracks)
            .ToDictionary(day => day.Date);
        List<SettledDay> settled = [];
        foreach (var date in dates.Order())
        {
            var evidence = evidenceOf(date);
            var day = rows.GetValueOrDefault(date);
            var decision = DayRule.Decide(evidence, rules.For(day is null ? null : db.Surveys.Find(day.SurveyId)));
            if (day is null && decision.Count is not null && surveyOf is not null)
            {
                var survey = surveyOf(date);
                day = NewDay(survey, date);
                if (survey.OwnScale is not null)
                {
                    decision = DayRule.Decide(evidence, rules.For(survey));
                }
            }

            settled.Add(new(evidence, decision, day, day is null ? DayChange.Unchanged : Store(db, rules, day, decision)));
        }

        db.InsertAll([.. settled.Where(one => one.Change == DayChange.Added).Select(one => one.Day!)]);
        db.SaveChanges();
        LinkReviews(db, rules, settled.FindAll(one => one.Day is not null));
        foreach (var changed in settled.Where(one => one.Change != DayChange.Unchanged).GroupBy(one => one.Day!.SurveyId))
        {
            var survey = db.Surveys.Find(changed.Key)!;
            survey.Summary = null;
            if (survey.Absence == Absence.Emptied || changed.Any(one => one.Day!.IsHidden))
            {
                SurveyAbsence.Refresh(db, survey);
            }
        }

        db.SaveChanges();
        return settled;
    }

    /// <summary>Notes that the day's source was just listed. That only paces later tries, and is no evidence.</summary>
    public void NoteTried(Day day) => day.TriedAt = Now;

    public static void StoreScores(RoostContext db, List<DayScores> scores)
    {
        if (scores.Count == 0)
        {
            return;
        }

        var ids = scores.ConvertAll(one => one.DayId);
        var days = db.Days.Where(day => ids.Contains(day.Id)).ToDictionary(day => day.Id);
        scores.ForEach(one => StoreScores(days[one.DayId], one));
        db.SaveChanges();
    }

    /// <summary>Hands a day to another survey, when the seasons have changed. Settle the survey afterwards.</summary>
    public static void Move(Day day, Survey survey) => day.SurveyId = survey.Id;

    public static void StoreScores(Day day, DayScores scores)
    {
        day.TrackProbabilities = scores.Probabilities;
        day.KeptTracks = scores.KeptTracks;
        day.DetectorBirds = scores.DetectorBirds;
    }

    private DateTime Now => clock.UtcNow();

    private Day NewDay(Survey survey, DateOnly date) =>
        new()
        {
            SurveyId = survey.Id,
            Station = survey.Station,
            Date = date,
            TriedAt = Now,
        };

    private static DayChange Store(RoostContext db, RulesInForce rules, Day day, DayDecision decision)
    {
        var count = decision.Count;
        var survey = db.Surveys.Find(day.SurveyId)!;
        var origin = count?.Origin ?? day.Origin;
        var hasImportedCount = decision.Imported?.Birds is not null;

        // A screened day keeps its g. So that this g does not depend on the order of imports and runs, it is scored again here.
        var needsScoring = day.IsDecided && (origin != day.Origin || (hasImportedCount && !day.HasImportedCount));
        day.IsDecided = true;
        var isInSeason = survey.Absence != Absence.Merged && day.Date >= survey.FirstDate && day.Date <= survey.LastDate;
        day.IsHidden = count is null || !isInSeason;
        day.Status = decision.Status;
        day.Origin = origin;
        day.Gap = decision.Gap;
        day.GapKey = decision.GapKey;
        day.IsPartial = decision.IsPartial;
        day.HoldsUpSearch = decision.HoldsUpSearch;
        day.IsPutOff = decision.IsPutOff;
        day.Problem = decision.Problem;
        day.Failures = decision.Failures;
        day.ScreenedBirds = decision.ScreenedBirds;
        day.HasImportedCount = hasImportedCount;
        day.Outcome = decision.Review?.Outcome ?? (hasImportedCount ? decision.Imported!.Outcome : null);
        day.IsUnsearched = decision.Review is { Birds: not null } review
            ? review.Basis?.IsUnsearched == true
            : decision.Imported is not null;
        var (hasNewCircles, hasNewBirds) = StoreTracks(day, count);
        double[] trackBirds = [.. day.Tracks.Select(track => track.Birds ?? double.NaN)];
        day.TrackBirds = IfChanged(day.TrackBirds, trackBirds);
        day.TrackStarts = IfChanged(day.TrackStarts, RoostStart.Pack(day.Tracks));
        StoreProvenance(day, count);
        day.IsMostlyHidden = HiddenByRain.Of(day)?.IsMostly == true;
        if (hasNewCircles || needsScoring)
        {
            day.TrackProbabilities = [];
            day.KeptTracks = 0;
            if (day.Tracks.Count > 0 && SurveyScoring.ScoresAlone(day, rules.Today.Window.Event) is { } scores)
            {
                StoreScores(day, scores);
            }
        }

        day.DetectorBirds = DayScores.DetectorBirdsOf(day, day.TrackProbabilities);
        if (day.Id == 0)
        {
            return DayChange.Added;
        }

        return db.Entry(day).State == EntityState.Modified || hasNewBirds ? DayChange.Updated : DayChange.Unchanged;
    }

    /// <summary>Arrays are compared by reference, so an equal one would be written again.</summary>
    private static double[] IfChanged(double[] stored, double[] now) => now.SequenceEqual(stored) ? stored : now;

    private static void StoreRoostStarts(RoostContext db, RulesInForce rules, Day day, DayReview? labelling)
    {
        var tracks = labelling is null ? [] : new LabelledDay(day, [labelling]).CountedTracks(rules.For(db.Surveys.Find(day.SurveyId)));
        day.RoostStarts = IfChanged(day.RoostStarts, RoostStart.Pack(tracks.Where(track => track.Label.IsRoost())));
        day.IsLabelled = labelling?.Tracks.All(track => track.IsViewed) == true;
    }

    private static void StoreProvenance(Day day, DayCount? count)
    {
        // Such values are compared by reference, so an equal one would be written again.
        var scans = count?.Scans ?? [];
        day.Scans = scans.SequenceEqual(day.Scans) ? day.Scans : scans;
        day.Source = count?.Source == day.Source ? day.Source : count?.Source;
        day.UsedScans = scans.Count(scan => scan.Problem is null);
        day.LostScans = scans.Count - day.UsedScans;
        day.CountedBy = count?.From;
        day.ImportedBirds = count?.GivenBirds;
        day.Model = count?.Model;
        day.Settings = count?.Settings;
        day.ProgramVersion = count?.ProgramVersion;
    }

    private static (bool HasNewCircles, bool HasNewBirds) StoreTracks(Day day, DayCount? count)
    {
        var found = count?.Tracks ?? [];
        day.Tracks.Sort((one, other) => one.Number.CompareTo(other.Number));
        var pairs = day.Tracks.Zip(found, (stored, track) => (Stored: stored, Found: track)).ToList();
        var areSame = pairs.TrueForAll(pair =>
            (pair.Stored.Number, pair.Stored.Dropped) == (pair.Found.Number, pair.Found.Dropped)
            && pair.Stored.Boxes.HaveCirclesOf(pair.Found.Boxes)
            && pair.Stored.Boxes.Select(box => box.Score).SequenceEqual(pair.Found.Boxes.Select(box => box.Score))
        );

        // Someone who has the day open must open it again if it has other scans, though they brought no track.
        var hasOtherScans =
            count?.Origin == DayOrigin.Radar && !DayRule.BasisScans(count.Scans).SequenceEqual(DayRule.BasisScans(day.Scans));
        if (day.Revision > 0 && day.Tracks.Count == found.Count && areSame && !hasOtherScans)
        {
            pairs.RemoveAll(pair => pair.Stored.Boxes.SequenceEqual(pair.Found.Boxes));
            foreach (var (stored, track) in pairs)
            {
                stored.Boxes = track.Boxes;
                stored.Birds = track.Boxes.BirdsOrRough();
            }

            return (HasNewCircles: false, HasNewBirds: pairs.Count > 0);
        }

        day.Revision++;
        day.Tracks.Clear();
        day.Tracks.AddRange(
            found.Select(track => new DayTrack
            {
                Number = track.Number,
                Boxes = track.Boxes,
                Birds = track.Boxes.BirdsOrRough(),
                Dropped = track.Dropped,
            })
        );
        return (HasNewCircles: true, HasNewBirds: true);
    }

    /// <summary>Points each day at the review that stands and at the one whose labels stand.</summary>
    private void LinkReviews(RoostContext db, RulesInForce rules, List<SettledDay> settled)
    {
        var imported = ImportedReviews.Write(db, rules, settled, Now);
        foreach (var (_, decision, day, _) in settled)
        {
            var import = imported.GetValueOrDefault(day!.Id);
            var review = decision.Review ?? import;
            var labelling = decision.Labelling ?? (import?.Tracks.Count > 0 ? import : null);
            if (day.ReviewId != review?.Id || day.LabellingId != labelling?.Id)
            {
                // A day that was just inserted may not be tracked yet.
                db.Attach(day);
                day.ReviewId = review?.Id;
                day.LabellingId = labelling?.Id;
                db.Surveys.Find(day.SurveyId)!.Summary = null;
            }

            StoreRoostStarts(db, rules, day, labelling);
        }
    }
}
