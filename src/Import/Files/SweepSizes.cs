using Roostcount.Storage.Model;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Seasons;

namespace Roostcount.Import.Files;

/// <summary>A sweeps_ file gives no circles, but it says how many gates each covers. That can tell another run's from the labels' own.</summary>
internal static class SweepSizes
{
    private const double SquareScale = 1.2;
    private const double Tolerance = 0.2;

    // A gate is 0.5° by 250 m, or 2, 4 or 8 times that in older scans.
    private const double GateSquareMetresPerMetre = 250 * Math.PI / 360;

    public static IEnumerable<string> Doubts(ImportBatch batch)
    {
        var days = batch
            .Days.Where(day =>
                !day.Value.Exists(one => one.Facts.Kind() == FactKind.Tracks) && AreOfOtherSizes(batch, day.Key, day.Value)
            )
            .Select(day => day.Key)
            .ToList();
        return days.Count == 0
            ? []
            :
            [
                $"warning: days on which the sweeps cover other areas than the labels' boxes: {ImportEffects.Name(days)}. "
                    + "If they are of another run, undo this import, import the labels alone, and run `roostcount count-labels`.",
            ];
    }

    private static bool AreOfOtherSizes(ImportBatch batch, StationDay day, List<Statement> statements)
    {
        var fits = (
            from track in statements.SelectMany(one => one.Facts.Tracks ?? [])
            from box in track.Boxes
            where double.Hypot(box.XMetres, box.YMetres) > 3 * box.RadiusMetres && box.RadiusMetres > 3000
            where batch.Gates.ContainsKey((day, track.Number, box.Time))
            select Fits(box, batch.Gates[(day, track.Number, box.Time)])
        ).ToList();
        return 2 * fits.Count(fit => !fit) > fits.Count;
    }

    private static bool Fits(StoredBox box, double gates)
    {
        var finest =
            Math.Pow(2 * SquareScale * box.RadiusMetres, 2) / (GateSquareMetresPerMetre * double.Hypot(box.XMetres, box.YMetres));
        return Enumerable.Range(0, 4).Any(halvings => Math.Abs(gates * (1 << halvings) / finest - 1) < Tolerance);
    }
}
