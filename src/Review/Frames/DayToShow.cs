using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Scoring;
using Roostcount.Surveys.Settings;
using Roostcount.Tracking;

namespace Roostcount.Review.Frames;

/// <summary>A day, and the rules that its scans are listed and counted by.</summary>
internal sealed record DayToShow(Day Day, CountingRules Rules)
{
    /// <summary>The scans that its count rests on.</summary>
    public IEnumerable<StoredScan> Scans => Day.Scans.Where(scan => scan.Problem is null);

    /// <summary>The circles on one scan that a reviewer is likely to accept or move, and so to have counted.</summary>
    public IEnumerable<Circle> LikelyCirclesAt(DateTimeOffset time) =>
        Day
            .Tracks.OrderBy(track => track.Number)
            .Where(
                (track, index) =>
                    track.Dropped is null && Day.TrackProbabilities.ElementAtOrDefault(index) >= LabelledDay.WorthALook
            )
            .SelectMany(track => track.Boxes)
            .Where(box => box.Time == time)
            .Select(box => box.Circle());

    /// <summary>Made from all that the prepared files depend on, and from no row's id, which a restore would use again.</summary>
    public string CacheName
    {
        get
        {
            var content = new
            {
                Scans = Scans.Select(scan => new { scan.Time, scan.Bytes }),
                Day.Source,
                Window = Day.Origin == DayOrigin.Radar ? null : Rules.Window,
                Rules.Counting.MaxCorrelation,
                Rules.Counting.MaxHeightMetres,
                Rules.Counting.Rule,
                Version = typeof(DayToShow).Assembly.GetName().Version,
            };
            return $"{Day.Station}-{Day.Date.Iso()}-{Digest.Of(content)}";
        }
    }
}
