using Microsoft.EntityFrameworkCore;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Settings;
using Roostcount.Surveys.Totals;

namespace Roostcount.Surveys.Changes;

/// <summary>
/// Where the rest of the program hands in evidence, and withdraws it. Each call decides the days that it touches.
/// </summary>
internal sealed class EvidenceDesk(
    Ledger ledger,
    DayKeeper dayKeeper,
    SurveyKeeper surveyKeeper,
    SurveyTotals totals,
    SurveyQueue queue
)
{
    /// <summary>Stores a try at counting a day, and decides the day.</summary>
    /// <param name="season">The season to begin a survey for, if no stored survey holds the day.</param>
    /// <param name="isRedundant">Asked under the write lock, since another worker may have counted the day meanwhile.</param>
    public SettledDay Add(CountingTry attempt, Season? season, Func<DayEvidence, bool>? isRedundant = null) =>
        ledger.Write(
            (db, rules) =>
            {
                if (isRedundant?.Invoke(DayEvidence.Load(db, new(attempt.Station, attempt.Date))) != true)
                {
                    db.Tries.Add(attempt with { Id = 0 });
                }

                var settled = Settle(db, rules, attempt.Station, [attempt.Date], season).Single();
                dayKeeper.NoteTried(settled.Day!);
                return settled;
            }
        );

    /// <summary>Notes that the day's sources were listed, and had nothing new.</summary>
    public void NoteTried(StationDay key) =>
        ledger.Write(
            (db, _) =>
            {
                dayKeeper.NoteTried(db.Days.Single(day => day.Station == key.Station && day.Date == key.Date));
                return true;
            }
        );

    /// <summary>Decides days whose evidence has just been added in this transaction. They all lie in one season.</summary>
    public List<SettledDay> Settle(
        RoostContext db,
        RulesInForce rules,
        string station,
        IReadOnlyCollection<DateOnly> dates,
        Season? season
    )
    {
        // A stored survey that does not hold the dates is widened first, since that may bring back days of its own.
        var surveys = db.Surveys.Where(survey => survey.Station == station).ToList();
        if (
            season is not null
            && dates.Any(date => SeasonMatching.SurveyHolding(surveys, date) is null)
            && SeasonMatching.SurveyOf(surveys, season) is not null
        )
        {
            surveyKeeper.BeginOrWiden(db, rules, station, season);
        }

        return dayKeeper.Settle(db, rules, station, dates, date => SeasonMatching.SurveyHolding(surveys, date) ?? Begin(date));

        Survey Begin(DateOnly date)
        {
            var known = season
                ?? throw new ReviewException(
                    Refusal.Invalid,
                    $"{station} {date.Iso()} is in no season. Check the setting `seasons`."
                );
            surveys.Add(surveyKeeper.Begin(db, station, known));
            return surveys[^1];
        }
    }

    /// <summary>Takes evidence out of account, and decides its days again. Returns a line for each total that moved.</summary>
    /// <exception cref="ReviewException">There is no such evidence, or it is withdrawn already.</exception>
    public List<string> Withdraw(Withdrawable kind, int id, Signature signature, bool commit = true)
    {
        var (moves, stations) = ledger.Write(
            (db, rules) =>
            {
                var days = DaysOf(db, kind, id);
                var touched = new Selection([.. days.Select(day => day.Station).Distinct()]);
                var before = totals.MovedBy(db, touched);
                StoreWithdrawal(db, kind, id, signature, exists: days.Count > 0);
                foreach (var year in days.Distinct().GroupBy(day => (day.Station, day.Date.Year), day => day.Date))
                {
                    dayKeeper.Settle(db, rules, year.Key.Station, [.. year]);
                    db.ChangeTracker.Clear();
                }

                return (TotalsMoved.Between(before, totals.MovedBy(db, touched)), touched.Stations);
            },
            commit
        );
        if (commit)
        {
            queue.TopUp(stations);
        }

        return moves;
    }

    /// <summary>Stores a count or a review again as the day's latest, whether it was withdrawn or only overtaken.</summary>
    public List<string> Reinstate(Withdrawable kind, int id, StationDay day, Signature signature, bool commit = true)
    {
        var station = new Selection([day.Station]);
        var moves = ledger.Write(
            (db, rules) =>
            {
                var before = totals.MovedBy(db, station);
                if (kind == Withdrawable.Count)
                {
                    db.Tries.Add(db.Tries.AsNoTracking().Single(attempt => attempt.Id == id) with { Id = 0 });
                }
                else
                {
                    var review = db.Reviews.AsNoTracking().Single(review => review.Id == id);
                    review.Id = 0;
                    review.Key = null;
                    review.Restored = signature;
                    db.Reviews.Add(review);
                }

                dayKeeper.Settle(db, rules, day.Station, [day.Date]);
                return TotalsMoved.Between(before, totals.MovedBy(db, station));
            },
            commit
        );
        if (commit)
        {
            queue.TopUp(station.Stations);
        }

        return moves;
    }

    /// <summary>The day of a count or a review; null if there is no such one.</summary>
    public StationDay? DayOf(Withdrawable kind, int id) => ledger.Read(db => DaysOf(db, kind, id)).SingleOrDefault();

    /// <summary>Stores a withdrawal. The caller decides the days or refreshes the surveys that it touches.</summary>
    public static void StoreWithdrawal(RoostContext db, Withdrawable kind, int id, Signature signature, bool exists)
    {
        var listing = kind switch
        {
            Withdrawable.Import => "import --list",
            Withdrawable.Acceptance => "accept --list",
            Withdrawable.SiteChange => "site changes",
            Withdrawable.SecondReview => "export reviews",
            _ => "evidence --station ID --date DATE",
        };
        if (!exists)
        {
            throw new ReviewException(
                Refusal.NotFound,
                $"There is no {kind.Word()} {id}. `roostcount {listing}` shows those there are."
            );
        }

        if (db.Withdrawals.Any(one => one.Kind == kind && one.TargetId == id))
        {
            throw new ReviewException(Refusal.Conflict, $"The {kind.Word()} {id} is already withdrawn.");
        }

        db.Withdrawals.Add(
            new()
            {
                Kind = kind,
                TargetId = id,
                Signature = signature,
            }
        );
        db.SaveChanges();
    }

    private static List<StationDay> DaysOf(RoostContext db, Withdrawable kind, int id) =>
        kind switch
        {
            Withdrawable.Count => [.. db.Tries.Where(one => one.Id == id).Select(one => new StationDay(one.Station, one.Date))],
            Withdrawable.Import =>
            [
                .. db.ImportEntries.Where(one => one.ImportId == id).Select(one => new StationDay(one.Station, one.Date)),
            ],
            Withdrawable.Review =>
            [
                .. db
                    .Days.Where(day => db.Reviews.Any(review => review.Id == id && review.DayId == day.Id && !review.IsImported))
                    .Select(day => new StationDay(day.Station, day.Date)),
            ],
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
}
