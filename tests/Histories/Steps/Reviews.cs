using Roostcount.Review;
using Roostcount.Review.Screening;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Changes;

namespace Roostcount.Tests.Histories;

internal sealed partial class History
{
    /// <summary>A first review or a correction, which may be wrong, give up, put the day off, or see no scan.</summary>
    [Plays(Theme.Any, 5, "submitReview")]
    public async Task Review()
    {
        var seesScans = !OneIn(_theme == Theme.Radar ? 4 : 2);
        foreach (var day in _product.Days().Values.Where(day => day.Status == DayStatus.Done && OneIn(3)))
        {
            var outcome = Any([ReviewOutcome.Screened, ReviewOutcome.Screened, ReviewOutcome.CannotJudge, ReviewOutcome.Later]);
            if (outcome != ReviewOutcome.Later || day.ScreenedBirds is null || day.Gap == Gap.OldReview)
            {
                await Screen(day, outcome, Any([Roosts, Roosts, [0, 1], []]), seesScans);
            }
        }
    }

    /// <summary>
    /// A review may be stale at once where two imported runs disagree, or where its zero leaves a radar count with too few scans to
    /// stand. But screening a day must come to an end.
    /// </summary>
    private async Task Screen(Day day, ReviewOutcome outcome, int[] roosts, bool seesScans = true)
    {
        if (await ScreenOnce(day.Date, outcome, roosts, seesScans) is { Gap: Gap.OldReview } stale && outcome != ReviewOutcome.Later)
        {
            var hasTwoRuns = _truth.Runs.Where(run => run.Date == day.Date).DistinctBy(run => run.Echoes).Count() > 1;
            Assert.True(hasTwoRuns || (day.Origin == DayOrigin.Radar && stale.Origin != DayOrigin.Radar), "It is stale at once.");
            Assert.NotEqual(Gap.OldReview, (await ScreenOnce(day.Date, outcome, roosts, seesScans))?.Gap);
        }
    }

    /// <summary>Returns the day as it is afterwards, or null if the review was refused.</summary>
    private async Task<Day> ScreenOnce(DateOnly date, ReviewOutcome outcome, int[] roosts, bool seesScans)
    {
        var view = _product.Open(date);
        var found = view.Tracks.Where(track => track.Number is not null).ToList();
        var verdicts = found.Select(track => new TrackVerdict(
            roosts.Contains(EchoOf(track)) ? TrackLabel.SwallowRoost : TrackLabel.NonRoost,
            track.Number
        ));
        try
        {
            var receipt = await _product.Submit(view, outcome, verdicts, scansSeen: seesScans ? null : 0);
            var day = _product.Day(date);
            Note($"[{date.Day} {outcome} {string.Concat(roosts)}{(day.IsUnsearched ? " unsearched" : "")}]");

            // A review without roosts can leave a count with too few scans to stand, and its day unknown.
            Assert.True(seesScans || day.IsUnsearched || outcome == ReviewOutcome.Later || day.Gap == Gap.TooFewScans);
            var review = new Verdict(receipt.Review, date, outcome, roosts)
            {
                IsOnRadar = view.Origin == DayOrigin.Radar,
                IsSearched = !day.IsUnsearched,
                Counted = [.. found.Select(EchoOf).Intersect(roosts)],
            };
            _truth = _truth with { Reviews = _truth.Reviews.Add(review) };
            return day;
        }
        catch (ReviewException refusal) when (refusal.Refusal == Refusal.Unavailable)
        {
            // Its birds must be counted from the scans, which these allow only through a run.
            Assert.Contains(view.Tracks, track => track.Birds is null);
            return null;
        }
    }

    private static int EchoOf(TrackView track) => Sky.EchoAt(track.Boxes[0].XMetres);

    [Plays(Theme.Any, 1)]
    public async Task AddNote()
    {
        var day = Any(_product.Days().Values.Where(day => day.Gap is null && _truth.ReviewOf(day.Date) is not null));
        if (day is not null)
        {
            Note($"{day.Date.Day}");
            var receipt = await _product.Submit(_product.Open(day.Date), ReviewOutcome.Screened, null, "a note");
            var noted = _product.Day(day.Date);
            Assert.Equal(day.ScreenedBirds.Value, noted.ScreenedBirds.Value, 1e-6);
            var earlier = _truth.ReviewOf(day.Date);
            var review = earlier with
            {
                Id = receipt.Review,
                IsSearched = !noted.IsUnsearched,
                Roosts = earlier.IsOnRadar ? earlier.Roosts : earlier.Counted,
            };
            _truth = _truth with { Reviews = _truth.Reviews.Add(review) };
        }
    }

    /// <summary>The scans that reviews did without can be shown. Each such review must go back to the queue.</summary>
    [Plays(Theme.Any, 1, "listFrames")]
    public Task ShowScans()
    {
        foreach (var day in _product.Days().Values.Where(day => day.Gap is null or Gap.NotJudged))
        {
            var scans = Enumerable.Range(0, Sky.Scans).Select(scan => Sky.TimeOf(day.Date, scan));
            var times = scans.Select(time => time.AddTicks(-(time.Ticks % TimeSpan.TicksPerSecond)));
            var review = _truth.ReviewOf(day.Date);
            var comesBack = _product.Get<UnseenScans>().NoteShowable(new(Sky.Station, day.Date), [.. times]);
            Assert.Equal(review?.IsSearched == false, comesBack);
            if (comesBack)
            {
                Note($"{day.Date.Day}");
                Assert.Contains(_product.Total().Waiting, waiting => waiting.Date == day.Date && waiting.Stale);
                _truth = _truth with { Outgrown = _truth.Outgrown.Add(review.Id) };
            }
        }

        return Task.CompletedTask;
    }

    [Plays(Theme.Any, 2, "withdrawReview", "restoreReview")]
    public Task WithdrawOrRestoreReview()
    {
        var days = _product.Days();
        if (Any(_truth.Reviews.Where(review => days.ContainsKey(review.Date))) is not { } review)
        {
            return Task.CompletedTask;
        }

        var withdrawals = _product.Get<ReviewWithdrawals>();
        if (review.IsWithdrawn || OneIn(3))
        {
            Note($"restores {review.Id}");
            withdrawals.Restore(Sky.Station, review.Date, review.Id, _product.Open(review.Date).Version, Installation.Caller);
            var copy = review with { Id = _product.EvidenceOf(review.Date).Reviews[^1].Id, IsWithdrawn = false };
            _truth = _truth with { Reviews = _truth.Reviews.Add(copy) };
        }
        else
        {
            Note($"withdraws {review.Id}");
            withdrawals.TakeBack(Sky.Station, review.Date, review.Id, Installation.Caller, reopens: review.Id % 2 == 0);
            _truth = _truth with { Reviews = _truth.Reviews.Replace(review, review with { IsWithdrawn = true }) };
        }

        return Task.CompletedTask;
    }

    /// <summary>Unfinished work counts for nothing, whatever becomes of it.</summary>
    [Plays(Theme.Any, 1, "visitDay", "leaveDay", "saveDraft", "discardDraft")]
    public Task KeepDraft()
    {
        if (Any(_product.Days().Values.Where(day => day.Status == DayStatus.Done)) is { Date: var date })
        {
            var (drafts, caller, before) = (_product.Get<Drafts>(), Installation.Caller, Summary(_product.Total()));
            var draft = new Submission(drafts.Visit(Sky.Station, date, caller).Version, ReviewOutcome.NoRoosts);
            drafts.Save(Sky.Station, date, draft, caller);
            drafts.Leave(Sky.Station, date, caller);
            Assert.Equal(draft, drafts.Visit(Sky.Station, date, caller).Draft);
            if (OneIn(2))
            {
                drafts.Discard(Sky.Station, date, caller);
            }

            Assert.Equal(before, Summary(_product.Total()));
        }

        return Task.CompletedTask;
    }
}
