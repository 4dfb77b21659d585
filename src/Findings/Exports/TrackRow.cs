using Roostcount.Radar.Frames;
using Roostcount.Radar.Sources;
using Roostcount.Radar.Stations;
using Roostcount.Radar.Sun;
using Roostcount.Review;
using Roostcount.Review.Exports;
using Roostcount.Review.Screening;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Scoring;
using Roostcount.Surveys.Settings;
using Roostcount.Surveys.Sites;

namespace Roostcount.Findings.Exports;

/// <summary>One box of a track. The columns up to <c>day_notes</c> are roostui's, so that scripts written for it go on working.</summary>
internal sealed record TrackRow(
    LabelledDay Day,
    Station Station,
    DateTimeOffset Sun,
    int Number,
    TrackView Track,
    StoredBox Box,
    Site? Site
)
{
    public static readonly CsvTable<TrackRow> Table = new()
    {
        { "track_id", row => $"{row.Station.Id}{row.Day.Day.Date:yyyyMMdd}-{row.Number}" },
        { "filename", row => row.FileName },
        { "from_sunrise", row => Math.Round((row.Box.Time - row.Sun).TotalMinutes, 3) },
        { "det_score", row => row.Box.Score ?? -1 },
        { "x", row => Math.Round(Frame.Column(row.Box.XMetres), 6) },
        { "y", row => Math.Round(Frame.Row(row.Box.YMetres), 6) },
        { "r", row => Math.Round(row.Box.RadiusMetres / Frame.PixelMetres, 6) },
        { "lon", row => Math.Round(row.Station.Locate(row.Box.XMetres, row.Box.YMetres).Longitude, 5) },
        { "lat", row => Math.Round(row.Station.Locate(row.Box.XMetres, row.Box.YMetres).Latitude, 5) },
        { "radius", row => Math.Round(row.Box.RadiusMetres, 3) },
        { "local_time", row => $"{row.Station.LocalTime(row.Box.Time):yyyyMMdd_HHmmss}" },
        { "station", row => row.Station.Id },
        { "date", row => $"{row.Box.Time.UtcDateTime:yyyyMMdd}" },
        { "time", row => $"{row.Box.Time.UtcDateTime:HHmmss}" },
        { "local_date", row => $"{row.Day.Day.Date:yyyyMMdd}" },
        { "length", row => row.Track.Boxes.Count },
        { "tot_score", row => Math.Round(row.Track.Boxes.Sum(box => box.Score ?? 0), 4) },
        { "avg_score", row => Math.Round(row.Track.Boxes.Average(box => box.Score) ?? 0, 4) },
        { "viewed", row => row.Track.Flags?.IsViewed ?? row.Day.Labelling is not null },
        { "user_labeled", row => row.Track.Flags?.IsUserLabelled ?? row.Track.Label != row.Guess },
        { "label", row => row.Track.Label.Word() },
        { "original_label", row => (row.Track.Flags?.OriginalLabel ?? row.Guess)?.Word() },
        { "notes", row => row.Track.Note },
        { "day_notes", row => row.Day.Labelling?.Notes },
        { "birds", row => Cells.Birds(row.Box.Birds ?? row.Box.RoughBirds) },
        { "track_birds", row => Cells.Birds(row.Track.Birds) },
        { "probability", row => row.Track.Probability },
        { "dropped", row => row.Track.Dropped },
        { "added", row => row.Track.Number is null },
        { "reviewer", row => row.Track.Flags?.IsViewed == false ? null : row.Day.Labelling?.Reviewer },
        { "rough", row => row.Track.IsRough },
        { "site", row => row.Site?.Id },
        { "site_name", row => row.Site?.Name },
    };

    private TrackLabel? Guess =>
        Day.Day.Tracks.Find(track => track.Number == Track.Number) is { } found ? Day.Guess(found) : null;

    private string FileName =>
        (
            Day.Day.Scans.FirstOrDefault(scan => scan.Time == Box.Time)?.Name ?? new ScanName(Station.Id, Box.Time).ToString()
        ).Replace(".gz", "", StringComparison.Ordinal);

    public static IEnumerable<TrackRow> Of(RoostContext db, Survey survey, RulesInForce rules) =>
        from map in new[] { SiteMap.Load(db, survey.Station) }
        from day in LabelledDay.Load(db, survey)
        let station = StationTable.Get(survey.Station)
        let sun = SunTimes.Of(rules.Today.Window.Event, station, day.Day.Date)
        let last = day.Day.Tracks.Max(track => (int?)track.Number) ?? 0
        from track in day.CountedTracks(rules.For(survey)).Index()
        let site = map.SiteOf(RoostStart.Of(track.Item.Boxes, null))
        from box in track.Item.Boxes
        select new TrackRow(
            day,
            station,
            sun,
            track.Item.Number ?? last + 1 + track.Index - day.Day.Tracks.Count,
            track.Item,
            box,
            site
        );
}
