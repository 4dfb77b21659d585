using MathNet.Numerics.Statistics;
using Roostcount.Tracking.Detection;

namespace Roostcount.Bench;

/// <summary>How the rings on single scans compare with the labelled circles.</summary>
internal sealed class RingFigures(List<TableCircle> rings, List<TableCircle> labels)
{
    private const double StrictOverlap = 0.5;

    // A ring is on a circle if their centres are this near, whatever their sizes.
    private const double SamePlaceRadii = 0.5;

    private static readonly double Threshold = new DetectorSettings().MinScore;

    private readonly ILookup<string, TableCircle> _reported = rings.Where(ring => Score(ring) >= Threshold).ToLookup(ring => ring.Scan);

    public double Recall => labels.Average(label => _reported[label.Scan].Any(label.Matches) ? 1.0 : 0);

    public void PrintPrecision()
    {
        var rescaled = labels.ConvertAll(label => label.Rescaled());
        var whole = labels.GroupBy(label => label.Scan).Where(scan => scan.All(label => label.HasRescaled)).Select(scan => scan.Key).ToHashSet();
        Print("of one style", rings, labels);
        Print("rescaled, on the scans that have no others", rings.FindAll(ring => whole.Contains(ring.Scan)), rescaled.FindAll(label => whole.Contains(label.Scan)));

        static void Print(string kind, List<TableCircle> found, List<TableCircle> truths) =>
            Console.WriteLine(
                $"AP on {truths.Count} circles {kind}: {AveragePrecision(found, truths, StrictOverlap):0.000} at IoU {StrictOverlap}, "
                    + $"{AveragePrecision(found, truths, TableCircle.SameRingOverlap):0.000} at IoU {TableCircle.SameRingOverlap}"
            );
    }

    public void PrintRadii(CircleBirds birds)
    {
        var pairs =
            from label in labels
            let ring = _reported[label.Scan].Where(ring => IsOn(ring, label)).MaxBy(Score)
            where ring is not null
            select (Ring: ring, Label: label);
        foreach (var station in pairs.GroupBy(pair => pair.Label.Station))
        {
            var rescaled = station.Where(pair => pair.Label.HasRescaled).Select(pair => (pair.Ring, Label: pair.Label.Rescaled())).ToList();
            Console.WriteLine(
                $"{station.Key}: our median radius is {station.Select(Radii).Median():0.00} of one style's on {station.Count()} circles, "
                    + $"and {rescaled.Select(Radii).Median():0.00} of the rescaled on {rescaled.Count}. "
                    + $"Our circles hold {station.Select(pair => birds.In(pair.Ring) / birds.In(pair.Label)).Where(double.IsFinite).Median():0.00} of one style's birds"
            );
        }

        static double Radii((TableCircle Ring, TableCircle Label) pair) => pair.Ring.Circle.RadiusMetres / pair.Label.Circle.RadiusMetres;
    }

    private static bool IsOn(TableCircle ring, TableCircle label) =>
        ring.Circle.DistanceTo(label.Circle) <= SamePlaceRadii * Math.Max(ring.Circle.RadiusMetres, label.Circle.RadiusMetres);

    private static double Score(TableCircle ring) => ring.Number("score");

    private static double AveragePrecision(List<TableCircle> found, List<TableCircle> truths, double leastOverlap)
    {
        var free = truths.GroupBy(label => label.Scan).ToDictionary(scan => scan.Key, scan => scan.ToList());
        List<(double, bool)> guesses = [];
        foreach (var ring in found.OrderByDescending(Score))
        {
            var best = free.GetValueOrDefault(ring.Scan)?.MaxBy(label => label.Circle.Overlap(ring.Circle));
            guesses.Add((Score(ring), best?.Circle.Overlap(ring.Circle) >= leastOverlap && free[ring.Scan].Remove(best!)));
        }

        return new Ranking(guesses, truths.Count).AveragePrecision;
    }
}
