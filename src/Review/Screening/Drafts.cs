using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using Roostcount.Review.Access;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Scoring;
using Roostcount.Surveys.Totals;

namespace Roostcount.Review.Screening;

/// <summary>What a caller should know on opening a day, and while it is open.</summary>
/// <param name="Version">The day's version now.</param>
/// <param name="Draft">The caller's unfinished review, if any.</param>
/// <param name="Others">Who else has had the day open in the last few minutes.</param>
public sealed record Visit(string Version, Submission? Draft, IReadOnlyList<string> Others)
{
    /// <summary>If the day was counted again, what of the draft could not be carried over to its new tracks, a sentence each.</summary>
    public IReadOnlyList<string> NotCarried { get; init; } = [];
}

/// <summary>Work that counts for nothing until it is submitted.</summary>
/// <param name="IsCorrection">The day has a screened count, which still stands.</param>
internal sealed record UnsubmittedDraft(string Station, DateOnly Date, bool IsCorrection);

/// <summary>Unfinished reviews, and who is working on which day.</summary>
public sealed partial class Drafts
{
    // The page calls in twice a minute.
    private static readonly TimeSpan Presence = TimeSpan.FromMinutes(2);

    private readonly Ledger _ledger;
    private readonly TimeProvider _clock;

    internal Drafts(Ledger ledger, TimeProvider clock)
    {
        _ledger = ledger;
        _clock = clock;
    }

    public Visit Visit(string station, DateOnly date, Caller caller) =>
        _ledger.WriteWithoutRules(db =>
        {
            var day = LabelledDay.Load(db, station, date);
            var own = Touch(db, day, caller);
            var since = own.SeenAt - Presence;
            db.Drafts.Where(draft => draft.Content == null && draft.SeenAt < since && draft.DayId != day.Day.Id).ExecuteDelete();
            var others = db
                .Drafts.Where(draft => draft.DayId == day.Day.Id)
                .OrderByDescending(draft => draft.SeenAt)
                .AsEnumerable()
                .Where(draft => draft != own)
                .ToList();

            // Work begun in another browser follows its reviewer, unless the day has been reviewed since.
            var found = Parse(own)
                ?? others
                    .Where(other => other.Reviewer == caller.Name)
                    .Select(Parse)
                    .FirstOrDefault(other => other?.IsOnLatestReview(day) == true);
            var carried = found?.Carried(day);
            List<string> present = [.. others.Where(other => other.SeenAt >= since).Select(other => other.Reviewer).Distinct()];
            return new Visit(day.Version, carried?.Draft, present) { NotCarried = carried?.NotCarried ?? [] };
        });

    public void Save(string station, DateOnly date, Submission draft, Caller caller) =>
        _ledger.WriteWithoutRules(db =>
        {
            var day = LabelledDay.Load(db, station, date);
            SubmissionRules.RequireWellFormed(day, draft);
            Touch(db, day, caller).Content = JsonSerializer.Serialize(draft.StandingAlone(day), Vocabulary.Json);
        });

    /// <summary>Makes a review's work the caller's draft, unless this browser has later work on the day.</summary>
    internal void Reopen(string station, DateOnly date, DayReview review, Caller caller) =>
        _ledger.WriteWithoutRules(db =>
        {
            var day = LabelledDay.Load(db, station, date);
            var tracks = review.Work is null
                ? [.. review.Tracks.Select(DraftCarry.AsVerdict)]
                : JsonSerializer.Deserialize<List<TrackVerdict>>(review.Work, Vocabulary.Json);
            var version = new DayVersion(review.DayRevision, day.Reviews[^1].Id);
            var draft = new Submission(version.ToString(), ReviewOutcome.Screened, tracks, Notes: review.Notes);
            Touch(db, day, caller).Content ??= JsonSerializer.Serialize(draft, Vocabulary.Json);
        });

    public void Discard(string station, DateOnly date, Caller caller) =>
        _ledger.WriteWithoutRules(db => Discard(db, LabelledDay.Find(db.Days, station, date), caller));

    /// <summary>Unlike <see cref="Discard(string, DateOnly, Caller)"/>, it never drops work: another tab may have saved some.</summary>
    internal void Leave(string station, DateOnly date, Caller caller) =>
        _ledger.WriteWithoutRules(db =>
            Of(db, station, date, caller).Where(draft => draft.Client == caller.Client && draft.Content == null).ExecuteDelete()
        );

    /// <summary>Drops the caller's drafts from every browser. Otherwise one from another browser would be offered again.</summary>
    internal void DiscardEverywhere(string station, DateOnly date, Caller caller) =>
        _ledger.WriteWithoutRules(db => Drop(db, LabelledDay.Find(db.Days, station, date), Of(db, station, date, caller)));

    /// <summary>The drafts that the caller would be given on opening their days.</summary>
    internal List<UnsubmittedDraft> Unsubmitted(Caller caller) =>
        _ledger.Read(db =>
        {
            var found =
                from draft in db.Drafts
                join day in db.DaysInTotals() on draft.DayId equals day.Id
                where draft.Reviewer == caller.Name && draft.Content != null
                orderby day.Station, day.Date
                select new
                {
                    Draft = draft,
                    day.Station,
                    day.Date,
                    IsCorrection = day.ScreenedBirds != null,
                };
            return found
                .ToList()
                .Where(one =>
                    one.Draft.Client == caller.Client
                    || Parse(one.Draft)!.IsOnLatestReview(LabelledDay.Load(db, one.Station, one.Date))
                )
                .Select(one => new UnsubmittedDraft(one.Station, one.Date, one.IsCorrection))
                .Distinct()
                .ToList();
        });

    internal static void Discard(RoostContext db, Day day, Caller caller) =>
        Drop(db, day, db.Drafts.Where(draft => draft.DayId == day.Id && draft.Reviewer == caller.Name && draft.Client == caller.Client));

    /// <summary>While a study holds a survey, one of its own draws may be in the queue only for its draft's sake.</summary>
    private static void Drop(RoostContext db, Day day, IQueryable<Draft> drafts)
    {
        drafts.ExecuteDelete();
        var survey = db.Surveys.Find(day.SurveyId)!;
        if (SurveySummary.Stored(survey) is { StudyId: not null } summary && summary.Waiting.Any(draw => draw.Date == day.Date))
        {
            survey.Summary = null;
        }
    }

    private static IQueryable<Draft> Of(RoostContext db, string station, DateOnly date, Caller caller)
    {
        var day = LabelledDay.Find(db.Days, station, date).Id;
        return db.Drafts.Where(draft => draft.DayId == day && draft.Reviewer == caller.Name);
    }

    private static Submission? Parse(Draft draft) =>
        draft.Content is null ? null : JsonSerializer.Deserialize<Submission>(draft.Content, Vocabulary.Json);

    private Draft Touch(RoostContext db, LabelledDay day, Caller caller)
    {
        var draft = db.Drafts.Find(day.Day.Id, caller.Name, caller.Client)
            ?? db.Drafts.Add(
                new Draft
                {
                    DayId = day.Day.Id,
                    Reviewer = caller.Name,
                    Client = caller.Client,
                }
            ).Entity;
        draft.SeenAt = _clock.UtcNow();
        return draft;
    }
}
