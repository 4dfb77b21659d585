using Roostcount.Radar.Stations;
using Roostcount.Radar.Sun;
using Roostcount.Review;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Seasons;
using Roostcount.Tracking.Scoring;

namespace Roostcount.Import.Files;

internal static class LabelledTracks
{
    /// <summary>The screened tracks in roostui exports, by station, for fitting or judging the track scorer.</summary>
    public static Dictionary<string, List<TrackSample>> Read(IEnumerable<string> paths, ScanWindow window)
    {
        var batch = new ImportBatch(window);
        var reader = new ImportReader(batch, new SeasonCalendar([new()]), DateOnly.MaxValue);
        foreach (var path in paths)
        {
            reader.Read(path);
        }

        return (
            from day in batch.Days
            orderby day.Key.Station, day.Key.Date
            let sun = SunTimes.Of(window.Event, StationTable.Get(day.Key.Station), day.Key.Date)
            from track in day.Value.LastOrDefault(one => one.Facts.Kind() == FactKind.Labels)?.Facts.Tracks ?? []
            where track.Flags?.IsViewed == true && track.Boxes.Any(box => box.Score is not null)
            group new TrackSample(day.Key.Date, sun, track.Boxes.ToTrack(), track.Label!.Value.IsRoost()) by day.Key.Station
        ).ToDictionary(station => station.Key, station => station.ToList());
    }
}
