using Roostcount.Import.Tables;
using Roostcount.Storage.Model;

namespace Roostcount.Import.Files;

/// <summary>The animals in each box: from a sweeps_ file, which has a row for each tilt, or from tracks that carry their own.</summary>
internal sealed class SweepFiles(ImportBatch batch, ImportOptions options)
{
    /// <summary>Returns which column was read.</summary>
    public string Read(Table table)
    {
        var track = table.Require("track_id");
        var file = table.Require("filename");
        var angle = table.Find("sweep_angle");
        var gates = table.Find("n_roost_pixels");
        var animals = AnimalColumn.Choose(table, batch.Counting, options.CountColumn, options.CountUnit);
        NoteSettings(table, animals);
        var counted = table.Rows.ToLookup(row => !row.Lacks(animals.Index));
        foreach (var row in counted[false].Where(_ => angle is not null))
        {
            batch.LeaveOut(row, "it has no count");
        }

        foreach (var day in counted[true].GroupBy(row => batch.ScanIn(row, file).Day))
        {
            var boxes = day.GroupBy(row => (Track: TrackFiles.NumberIn(row, track), batch.ScanIn(row, file).Scan.Time))
                .OrderBy(box => box.Key)
                .ToList();
            batch.Add(
                day.Key,
                new()
                {
                    Counts = boxes.ConvertAll(box => new ImportedCount(box.Key.Track, box.Key.Time, animals.Scale * Sum(box))),
                }
            );
            foreach (var box in boxes.Where(box => gates is not null && !box.First().Lacks(gates.Value)))
            {
                batch.Gates[(day.Key, box.Key.Track, box.Key.Time)] = box.First().Number(gates!.Value);
            }
        }

        return animals.Describe();

        double Sum(IEnumerable<Row> rows) =>
            angle is { } column
                ? batch.TiltRule.Sum(
                    [
                        .. rows.Select(row => (Angle: row.SmallNumber(column), row.Count(animals.Index)))
                            .DistinctBy(sweep => sweep.Angle),
                    ],
                    isLowEnough: _ => true
                )
                : rows.First().Count(animals.Index);
    }

    /// <summary>An import is stored with the settings that its birds rest on, and has only one set.</summary>
    private void NoteSettings(Table table, AnimalColumn animals)
    {
        var own = animals.Settings(batch.Counting);
        if (own != batch.Counting && batch.CountedWith is null)
        {
            batch.CountedWith = own;
            batch.Remarks.Add(
                $"warning: {table.Path}: {animals.Name} was counted with other limits than those in force, so its days are stale. To use them as they are, "
                    + $"set counting.maxDbz to {own.MaxDbz} and counting.maxCorrelation to {own.MaxCorrelation}."
            );
        }
    }
}
