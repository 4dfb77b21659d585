using System.Globalization;
using Roostcount.Import.Tables;
using Roostcount.Radar.Stations;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Seasons;

namespace Roostcount.Import.Files;

/// <summary>roost-system's tracks_ files, and roostui's exports of them. Track numbers restart each day.</summary>
internal sealed class TrackFiles
{
    private const string Runaway = "its box has run off the frame";

    // With more, the file is of some other frame, and is not a good one with a few bad rows.
    private const double MostRunaways = 0.1;

    // An early detector added bonuses to its scores. Far more than 1 is some other scale.
    private const double HighestScore = 2;

    private readonly ImportBatch _batch;
    private readonly Table _table;
    private readonly int _track;
    private readonly int _file;
    private readonly int? _score;
    private readonly BoxPlaces _places;
    private readonly RoostuiLabels? _labels;

    public TrackFiles(ImportBatch batch, Table table, bool hasLabels, TrustedPlace? trusted)
    {
        _batch = batch;
        _table = table;
        _track = table.Require("track_id");
        _file = table.Require("filename");
        _score = hasLabels ? table.Find("det_score") : table.Require("det_score");
        _places = new(table, row => StationTable.Get(batch.ScanIn(row, _file).Day.Station), trusted);
        _labels = hasLabels ? new(table) : null;
    }

    /// <summary>7, or the end of KCLE20150603-7.</summary>
    public static int NumberIn(Row row, int column) =>
        int.TryParse(
            row.Text(column).Split('-')[^1].Replace(',', '.'),
            NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out var number
        )
            ? number
            : throw row.Fault(column, "is not a track's number");

    /// <summary>Returns the days that have a track.</summary>
    public List<StationDay> Read()
    {
        RequireOneStationEachRow();
        var leftOutBefore = _batch.LeftOut.Count;
        var days = _table.Rows.GroupBy(row => _batch.ScanIn(row, _file).Day).ToList();
        days.ForEach(ReadDay);
        var runaways = _batch.LeftOut.Skip(leftOutBefore).Where(row => row.Why == Runaway).ToList();
        if (
            runaways.Count > Math.Max(2, MostRunaways * _table.Rows.Count)
            || (runaways.Count > 0 && runaways.Count == _table.Rows.Count)
        )
        {
            throw new InputException(
                $"{_table.Path}, row {runaways.Min(row => row.Line)}: its box is far off the frame of 600 pixels, as in {runaways.Count:N0} of {_table.Rows.Count:N0} rows. "
                    + "Give x, y and r in pixels of 500 m."
            );
        }

        _batch.Remarks.AddRange(_places.Remark is { } remark ? [$"{_table.Path}: {remark}."] : []);
        return days.ConvertAll(day => day.Key);
    }

    private void RequireOneStationEachRow()
    {
        if (
            _table.Find("station") is { } column
            && _table.Rows.Find(row =>
                !row.Lacks(column) && StationTable.Find(row[column])?.Id != _batch.ScanIn(row, _file).Day.Station
            )
                is { } odd
        )
        {
            throw odd.Fault(column, $"is not the station of its scan, {odd[_file]}. Correct one of them");
        }
    }

    private void ReadDay(IGrouping<StationDay, Row> day)
    {
        var tracks = day.GroupBy(row => NumberIn(row, _track))
            .OrderBy(rows => rows.Key)
            .Select(rows => TrackOf(day.Key, rows.Key, [.. rows]))
            .OfType<ImportedTrack>()
            .ToList();
        if (!tracks.Exists(track => track.Flags?.IsViewed == true))
        {
            tracks = tracks.ConvertAll(track => track with { Label = null, Flags = null });
        }

        _batch.Add(
            day.Key,
            new()
            {
                Tracks = tracks,
                TrackScans = [.. day.Select(row => _batch.ScanIn(row, _file).Scan).DistinctBy(scan => scan.Time)],
                Notes = _labels?.DayNotes(day),
            }
        );
    }

    /// <summary>Null if none of its boxes can be used.</summary>
    private ImportedTrack? TrackOf(StationDay day, int number, List<Row> rows)
    {
        SortedDictionary<DateTimeOffset, StoredBox> boxes = [];
        foreach (var row in rows)
        {
            var time = _batch.ScanIn(row, _file).Scan.Time;
            if (_places.Of(row) is not var (x, y, radius))
            {
                _batch.LeaveOut(row, Runaway);
                _batch.LostBoxes.Add((day, number, time));
            }
            else if (!boxes.TryAdd(time, new(time, x, y, radius, ScoreIn(row), null)))
            {
                _batch.LeaveOut(row, "its track already has a box on that scan");
            }
        }

        var track = new ImportedTrack(number, [.. boxes.Values]);
        track = _labels?.Labelled(track, rows) ?? track;
        return boxes.Count > 0 ? track
            : track is { Flags.IsViewed: true, Label: { } label } && label.IsRoost()
                ? throw rows[0]
                    .Fault(
                        "this track is labelled as a roost, but has no box on the frame. Correct its x, y and r, or remove it."
                    )
            : null;
    }

    /// <summary>A score of −1 marks a box that the tracker filled in.</summary>
    private double? ScoreIn(Row row) =>
        _score is not { } column || row.Lacks(column)
            ? null
            : row.SmallNumber(column) switch
            {
                < 0 => null,
                <= HighestScore and var score => Math.Min(score, 1),
                _ => throw row.Fault(column, "is far above 1"),
            };
}
