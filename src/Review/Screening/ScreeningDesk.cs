using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using Roostcount.Review.Access;
using Roostcount.Review.Frames;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;

namespace Roostcount.Review.Screening;

/// <summary>Hands out days and takes in reviews. Birds are always counted here, never taken from the caller.</summary>
public sealed partial class ScreeningDesk
{
    private readonly DayViewer _viewer;
    private readonly ReviewRecorder _recorder;
    private readonly PreparedDays _prepared;
    private readonly TimeProvider _clock;

    internal ScreeningDesk(DayViewer viewer, ReviewRecorder recorder, PreparedDays prepared, TimeProvider clock)
    {
        _viewer = viewer;
        _recorder = recorder;
        _prepared = prepared;
        _clock = clock;
    }

    /// <summary>The day as a reviewer is shown it.</summary>
    public DayView Open(string station, DateOnly date) => _viewer.View(station, date);

    /// <summary>Stores a review and makes the survey's next draw, in one transaction.</summary>
    public async Task<Receipt> SubmitAsync(
        string station,
        DateOnly date,
        Submission submission,
        Caller caller,
        CancellationToken cancel
    )
    {
        var seen = _viewer.Open(station, date);
        if (submission.Key is not null && _recorder.ReceiptFor(seen.Screening, submission.Key, caller) is { } stored)
        {
            return stored;
        }

        SubmissionRules.RequireCurrent(seen.Screening, submission.Version);
        SubmissionRules.RequireFitting(seen.Screening, submission);
        return _recorder.Store(new(seen.Day.Station, date), await ReviewOfAsync(seen, submission, caller, cancel), submission.Version, caller);
    }

    /// <summary>A submission with its birds counted, and with what it rests on.</summary>
    internal async Task<DayReview> ReviewOfAsync(OpenDay seen, Submission submission, Caller caller, CancellationToken cancel)
    {
        var tracks = await TracksAsync(seen, submission, cancel);
        var isPutOff = submission.Outcome == ReviewOutcome.Later;
        var shown = isPutOff || submission.ScansSeen == 0 ? [] : await _prepared.ShowableAsync(seen.ToShow, cancel);
        return new()
        {
            DayId = seen.Day.Id,
            DayRevision = seen.Day.Revision,
            Reviewer = caller.Name,
            At = _clock.UtcNow(),
            Outcome = submission.Outcome,
            Birds = isPutOff ? null : tracks.Where(track => track.Label.IsRoost()).Sum(track => track.Birds!.Value),
            Reason = submission.Outcome == ReviewOutcome.CannotJudge ? submission.Reason : null,
            Notes = submission.Notes,
            Tracks = tracks,
            Basis = seen.BasisOf(tracks, shown, submission.ScansSeen),
            SecondsOpen = submission.SecondsOpen,
            SecondsActive = submission.SecondsActive,
            Key = submission.Key,
            Work = submission is { Outcome: not ReviewOutcome.Screened, Tracks: not null }
                ? JsonSerializer.Serialize(submission.StandingAlone(seen.Screening).Tracks, Vocabulary.Json)
                : null,
        };
    }

    /// <summary>The birds of each circle of a track, and of the whole.</summary>
    public async Task<CountedTrack> CountAsync(
        string station,
        DateOnly date,
        IReadOnlyList<CircleAt> circles,
        CancellationToken cancel
    )
    {
        SubmissionRules.RequireTrack(circles);
        var boxes = await BoxesAsync(_viewer.Open(station, date), circles, isRoost: true, cancel);
        return new CountedTrack(boxes.Birds()!.Value, boxes);
    }

    /// <summary>Every track of the day with its verdict: the one given, or else the one that the day shows.</summary>
    private static IEnumerable<TrackVerdict> Verdicts(OpenDay day, IReadOnlyList<TrackVerdict>? given)
    {
        var shown = day.StartingTracks()
            .ConvertAll(track => new TrackVerdict(track.Label, track.Number, [.. track.Boxes.Select(OpenDay.At)], track.Note));
        var listed = (given ?? []).Where(IsFound).ToList();
        var added = (given ?? []).Where(verdict => !IsFound(verdict)).ToList();
        var replacesAdded = given is not null && (added.Count > 0 || listed.Count == day.Day.Tracks.Count);
        var found =
            from track in shown.Where(IsFound)
            let verdict = listed.Find(verdict => verdict.Number == track.Number)
            select verdict is null ? track : verdict with { Circles = verdict.Circles ?? track.Circles };
        return found.Concat(replacesAdded ? added : shown.Where(track => !IsFound(track)));

        static bool IsFound(TrackVerdict verdict) => verdict.Number is not null;
    }

    private async Task<List<ReviewedTrack>> TracksAsync(OpenDay day, Submission submission, CancellationToken cancel)
    {
        var verdicts = submission.Outcome switch
        {
            ReviewOutcome.Screened => Verdicts(day, submission.Tracks),

            // What the reviewer drew and wrote is kept, though none of it counts.
            ReviewOutcome.NoRoosts => Verdicts(day, submission.Tracks)
                .Select(verdict => verdict with { Label = TrackLabel.NonRoost }),
            _ => [],
        };
        List<ReviewedTrack> tracks = [];
        foreach (var verdict in verdicts)
        {
            var boxes = await BoxesAsync(day, verdict.Circles!, verdict.Label.IsRoost(), cancel);
            var found = day.Day.Tracks.Find(track => track.Number == verdict.Number);
            tracks.Add(
                new(verdict.Number, verdict.Label, boxes, boxes.Birds(), verdict.Note)
                {
                    IsEdited = found?.Boxes.HaveCirclesOf(boxes) == false,
                }
            );
        }

        return submission.ScansSeen == 0 ? tracks : [.. await Task.WhenAll(tracks.Select(WithVariantsAsync))];

        async Task<ReviewedTrack> WithVariantsAsync(ReviewedTrack track) =>
            track.Label.IsRoost() ? track with { Boxes = await Task.WhenAll(track.Boxes.Select(BoxWithVariantsAsync)) } : track;

        async Task<StoredBox> BoxWithVariantsAsync(StoredBox box) =>
            box.LacksVariants() && !day.IsImported(box) ? box with { Variants = await _prepared.TryVariantsAsync(day.ToShow, box, cancel) ?? box.Variants } : box;
    }

    private async Task<List<StoredBox>> BoxesAsync(
        OpenDay day,
        IReadOnlyList<CircleAt> circles,
        bool isRoost,
        CancellationToken cancel
    )
    {
        // Side by side, since each may have to wait for more of its scan.
        List<StoredBox> boxes = [.. await Task.WhenAll(circles.OrderBy(circle => circle.Time).Select(BoxAsync))];
        Require.That(
            !isRoost || boxes.Birds() is not null,
            "A roost lies where the sweeps of its scans are missing. "
                + "Extend it to a scan that covers it, or say that the day cannot be judged."
        );
        return boxes;

        async Task<StoredBox> BoxAsync(CircleAt at)
        {
            var stored = day.BoxAt(at);
            var circle = stored?.Circle() ?? SubmissionRules.RequireOnFrame(at);
            var box = stored ?? new(at.Time.ToUniversalTime(), circle.XMetres, circle.YMetres, circle.RadiusMetres, null, null);
            if (box.IsCounted() || (!isRoost && stored is not null))
            {
                return box;
            }

            var birds = await _prepared.CountIfCoveredAsync(day.ToShow, box.Time, circle, cancel);
            return box with { Birds = birds, RoughBirds = null, IsUncovered = birds is null };
        }
    }
}
