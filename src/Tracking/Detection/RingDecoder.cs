using Roostcount.Radar.Frames;

namespace Roostcount.Tracking.Detection;

/// <summary>From the model's cells, each of which proposes a circle with a score, to distinct rings.</summary>
internal static class RingDecoder
{
    public const int Side = 150;
    public const int Cells = Side * Side;
    private const int MostRings = 100;
    private const double SameRingOverlap = 0.3;
    private const double VoteOverlap = 0.35;

    /// <summary>Best first. A peak gives the score, and all the cells that roughly agree with it vote on the circle.</summary>
    public static List<Ring> Decode(ReadOnlySpan<float> cells, double minScore)
    {
        List<Ring> voters = [],
            peaks = [],
            kept = [];
        for (var cell = 0; cell < Cells; cell++)
        {
            var circle = new Circle(
                Frame.XMetres(cells[Cells + cell]),
                Frame.YMetres(cells[2 * Cells + cell]),
                cells[3 * Cells + cell] * Frame.PixelMetres
            );
            if (cells[cell] >= minScore && circle.IsOnFrame())
            {
                voters.Add(new Ring(circle, Math.Min(cells[cell], 1.0)));
                if (IsPeak(cells, cell / Side, cell % Side))
                {
                    peaks.Add(voters[^1]);
                }
            }
        }

        foreach (
            var peak in peaks.OrderByDescending(peak => peak.Score).Take(3 * MostRings).TakeWhile(_ => kept.Count < MostRings)
        )
        {
            var circle = Voted(peak.Circle, voters);
            if (kept.TrueForAll(better => better.Circle.Overlap(circle) <= SameRingOverlap))
            {
                kept.Add(peak with { Circle = circle });
            }
        }

        return kept;
    }

    private static Circle Voted(Circle peak, List<Ring> voters)
    {
        var (mean, weight) = (peak, 1e-12);
        foreach (var voter in voters)
        {
            if (voter.Circle.Overlap(peak) > VoteOverlap)
            {
                weight += voter.Score * voter.Score;
                mean = mean.Towards(voter.Circle, voter.Score * voter.Score / weight);
            }
        }

        return mean;
    }

    private static bool IsPeak(ReadOnlySpan<float> scores, int row, int column)
    {
        for (var near = Math.Max(row - 1, 0); near <= Math.Min(row + 1, Side - 1); near++)
        {
            foreach (var score in scores[(near * Side + Math.Max(column - 1, 0))..(near * Side + Math.Min(column + 2, Side))])
            {
                if (score > scores[row * Side + column])
                {
                    return false;
                }
            }
        }

        return true;
    }
}
