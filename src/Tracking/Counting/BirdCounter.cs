using System.Collections.Concurrent;
using Roostcount.Radar;
using Roostcount.Radar.Frames;
using Roostcount.Radar.Volumes;

namespace Roostcount.Tracking.Counting;

/// <summary>Turns reflectivity into birds, by the five steps in docs/counting.md.</summary>
public sealed class BirdCounter(CountingSettings settings)
{
    // cm²/km³ at 0 dBZ, for NEXRAD's wavelength and |K|² = 0.93.
    private const double EtaAtZeroDbz = 21.631;
    private static readonly double VolumeFactor = 0.35 * Math.Sqrt(Math.Tau) / (2 * Math.Log(2)) * Math.PI / 4;

    private readonly ConcurrentDictionary<GateLayout, float[]> _densities = new();
    private readonly TiltRule _rule = TiltRule.Of(settings.Rule);

    internal CountingSettings Settings => settings;

    internal VariantCounter Variants => field ??= new(this);

    /// <summary>The part of a file that these circles need, less the sweeps already in hand.</summary>
    public VolumeRequest Request(IReadOnlyCollection<Circle> circles, IReadOnlyCollection<BirdSweep> inHand)
    {
        var held = inHand.Where(sweep => !sweep.IsAbsent).Select(sweep => sweep.Cut.Number).ToHashSet();
        return new(
            cuts => Tilts(Taken(cuts), circles.Min(RangeOf)).Where(cut => !held.Contains(cut.Number)),
            Moments.Reflectivity | Moments.Correlation,
            FrameRenderer.Request.MaxRangeMetres
        );
    }

    /// <summary>
    /// What can be counted of a volume, joined to the sweeps already in hand. A tilt that is lost or was not read is there as
    /// a sweep without rays, and one with a gap is followed by its repeats.
    /// </summary>
    /// <exception cref="UnreadableScanException">The radar is outside S band, and the settings give no cross-section.</exception>
    public IReadOnlyList<BirdSweep> Prepare(Volume volume, IReadOnlyCollection<BirdSweep> inHand)
    {
        if (!volume.Beam.IsSBand && settings.CrossSectionCm2 is null)
        {
            throw new UnreadableScanException(
                $"Its radar's wavelength is {volume.Beam.WavelengthCm:0.0} cm, "
                    + "and a mass gives a bird's cross-section only at S band. "
                    + "Give the cross-section at that wavelength with the setting counting.crossSectionCm2."
            );
        }

        var held = inHand.Where(sweep => !sweep.IsAbsent).Select(sweep => new Candidate(sweep.Cut, () => sweep));
        var read = volume
            .SweepsInUse.Where(sweep => sweep[Moments.Reflectivity] is not null)
            .Select(sweep => new Candidate(sweep.Cut, () => Masked(sweep)));
        var absent = volume.AbsentCuts.Select(cut => new Candidate(cut, () => BirdSweep.Absent(cut)));
        return Arranged(held.Concat(read).Concat(absent));

        BirdSweep Masked(Sweep sweep) => BirdSweep.From(sweep, sweep[Moments.Reflectivity]!, volume.Beam, settings);
    }

    /// <summary>The birds in one circle on one scan. What the sweeps do not cover counts as none.</summary>
    /// <seealso cref="CountIfCovered"/>
    public double Count(IEnumerable<BirdSweep> sweeps, Circle circle) => Sum(Over(sweeps, circle), circle);

    /// <summary>The birds in one circle on one scan, or null if the sweeps do not cover it.</summary>
    public double? CountIfCovered(IEnumerable<BirdSweep> sweeps, Circle circle)
    {
        var over = Over(sweeps, circle);
        return ShortfallOf(over) is null ? Sum(over, circle) : null;
    }

    /// <summary>A scan's birds by the published rule: the mean of the sweeps in each whole degree, added up.</summary>
    public static double OfScan(IEnumerable<(double ElevationDegrees, double Birds)> sweeps) =>
        TiltRule.Of(CountingRule.Published).Sum([.. sweeps], _ => true);

    /// <summary>A track's birds from those of its scans, in time order: the mean of up to five around the lower median.</summary>
    public static double OfTrack(IReadOnlyList<double> birds)
    {
        var median = Enumerable.Range(0, birds.Count).OrderBy(scan => birds[scan]).ElementAt((birds.Count - 1) / 2);
        return birds.Take(Math.Max(median - 2, 0)..(median + 3)).Average();
    }

    /// <summary>
    /// Whether the circle needs a tilt whose own cut is not among the sweeps. A repeat may be, but it stands in only for a cut
    /// that is lost, and not for one that is still to be read.
    /// </summary>
    internal bool LacksTiltFor(IEnumerable<BirdSweep> sweeps, Circle circle) =>
        SweepsByTilt(sweeps, circle).Exists(tilt => tilt.First().IsAbsent);

    /// <summary>Sweeps that were prepared under the other rule, spare ones too, as this rule would have prepared them.</summary>
    internal List<BirdSweep> Rearranged(IEnumerable<BirdSweep> sweeps) => Arranged(sweeps.Select(sweep => new Candidate(sweep.Cut, () => sweep)));

    /// <summary>Why the sweeps do not cover the circle, or null if they do.</summary>
    internal Shortfall? ShortfallOf(IEnumerable<BirdSweep> sweeps, Circle circle) => ShortfallOf(Over(sweeps, circle));

    private static Shortfall? ShortfallOf(List<(BirdSweep Sweep, Shortfall? Shortfall)> over) =>
        over.Count == 0
            ? new Shortfall(ShortfallKind.NoLowSweep, double.NaN)
            : over.Select(tilt => tilt.Shortfall).FirstOrDefault(shortfall => shortfall is not null);

    private static double RangeOf(Circle circle) => double.Hypot(circle.XMetres, circle.YMetres);

    /// <param name="offered">Of several with one cut, the first is taken.</param>
    private List<BirdSweep> Arranged(IEnumerable<Candidate> offered)
    {
        var candidates = offered.DistinctBy(one => one.Cut.Number).OrderBy(one => one.Cut.Number).ToList();
        var taken = Taken(candidates.ConvertAll(one => one.Cut));
        var tilts = Tilts(taken, nearestMetres: 0);
        return [.. tilts.SelectMany(UntilWhole)];

        IEnumerable<BirdSweep> UntilWhole(Cut tilt)
        {
            // Of the repeats, surveillance cuts come first: a Doppler cut may lack ρhv, and loses gates to range folding.
            var repeats = candidates
                .Where(one => taken.Contains(one.Cut) && IsSameTilt(one.Cut, tilt) && !tilts.Contains(one.Cut))
                .OrderBy(one => one.Cut.HasVelocity)
                .Select(one => one.Make())
                .Where(sweep => !sweep.IsAbsent);
            foreach (var sweep in repeats.Prepend(candidates.First(one => one.Cut == tilt).Make()))
            {
                yield return sweep with { Tilt = tilt, IsSpare = false };
                if (sweep.Gaps.Length == 0)
                {
                    yield break;
                }
            }
        }
    }

    private bool IsSameTilt(Cut one, Cut other) =>
        Math.Abs(one.ElevationDegrees - other.ElevationDegrees) <= _rule.SameTiltDegrees;

    private List<Cut> Taken(IReadOnlyList<Cut> cuts) => [.. _rule.TakesBaseTilt ? cuts : cuts.Except(BaseTilt.CutsAmong(cuts))];

    /// <summary>The first cut at each angle that a count at that range needs.</summary>
    private List<Cut> Tilts(List<Cut> cuts, double nearestMetres) =>
        Needed([.. cuts.Select(cut => cuts.First(first => IsSameTilt(first, cut))).Distinct()], nearestMetres);

    private List<Cut> Needed(List<Cut> tilts, double rangeMetres)
    {
        var angles = _rule.Needed(tilts.ConvertAll(tilt => (double)tilt.ElevationDegrees), LowEnoughAt(rangeMetres)).ToHashSet();
        return tilts.FindAll(tilt => angles.Contains(tilt.ElevationDegrees));
    }

    /// <summary>The sweeps of each tilt that counts for the circle, its own cut first.</summary>
    private List<IEnumerable<BirdSweep>> SweepsByTilt(IEnumerable<BirdSweep> sweeps, Circle circle)
    {
        var byTilt = sweeps.Where(sweep => !sweep.IsSpare).ToLookup(sweep => sweep.Tilt);
        return Needed([.. byTilt.Select(tilt => tilt.Key)], RangeOf(circle)).ConvertAll(tilt => byTilt[tilt]);
    }

    /// <summary>For each tilt that counts for the circle, its first sweep that covers it, or else its fullest.</summary>
    private List<(BirdSweep Sweep, Shortfall? Shortfall)> Over(IEnumerable<BirdSweep> sweeps, Circle circle)
    {
        var square = new CountedSquare(circle, settings);
        return SweepsByTilt(sweeps, circle).ConvertAll(Best);

        (BirdSweep, Shortfall?) Best(IEnumerable<BirdSweep> tilt)
        {
            var sweep = tilt.FirstOrDefault(one => square.ShortfallOf(one) is null) ?? tilt.MaxBy(one => one.Rays.Length)!;
            return (sweep, square.ShortfallOf(sweep));
        }
    }

    private double Sum(List<(BirdSweep Sweep, Shortfall? Shortfall)> over, Circle circle) =>
        _rule.Sum(
            [
                .. over.Select(tilt => tilt.Sweep)
                    .Where(sweep => !sweep.IsAbsent)
                    .Select(sweep => (sweep.Tilt.ElevationDegrees, Count(sweep, circle))),
            ],
            LowEnoughAt(RangeOf(circle))
        );

    private Func<double, bool> LowEnoughAt(double rangeMetres) =>
        degrees => BeamGeometry.HeightMetres(rangeMetres, degrees) <= settings.MaxHeightMetres;

    private double Count(BirdSweep sweep, Circle circle) =>
        Count(sweep, sweep.Rays, circle) + (settings.MasksRain ? 0 : Count(sweep, sweep.RainRays, circle));

    private double Count(BirdSweep sweep, byte[][] rays, Circle circle)
    {
        var layout = sweep.Layout;
        var density = _densities.GetOrAdd(layout, BirdsPerKm3ByCode);
        var halfSide = settings.SquareScale * circle.RadiusMetres;
        var sum = 0.0;
        for (var ray = 0; ray < rays.Length; ray++)
        {
            var (east, north) = Math.SinCos(double.DegreesToRadians(sweep.AzimuthsDegrees[ray]));
            var (nearX, farX) = Crossing(circle.XMetres, halfSide, east);
            var (nearY, farY) = Crossing(circle.YMetres, halfSide, north);
            var (near, far) = (Math.Max(0, Math.Max(nearX, nearY)), Math.Min(farX, farY));
            if (near < far)
            {
                var codes = rays[ray];
                var end = FirstGateBeyond(far, codes.Length / layout.WordBytes);
                for (var gate = FirstGateBeyond(near, end); gate < end; gate++)
                {
                    var rangeKm = layout.RangeMetres(gate) / 1000;
                    sum += density[layout.Code(codes, gate)] * rangeKm * rangeKm;
                }
            }
        }

        return sum
            * VolumeFactor
            * layout.GateMetres
            / 1000
            * double.DegreesToRadians(sweep.RaySpacingDegrees)
            * double.DegreesToRadians(Beam.Nexrad.WidthDegrees)
            * sweep.Beam.AnimalsPerNexrads;

        int FirstGateBeyond(double groundMetres, int gates)
        {
            var alongBeam = BeamGeometry.RangeMetres(groundMetres, sweep.BeamElevationDegrees);
            var gate = Math.Ceiling((alongBeam - layout.FirstGateMetres) / layout.GateMetres);
            return (int)Math.Clamp(gate, 0, gates);
        }
    }

    /// <summary>The ground ranges between which a ray is within the square on one axis.</summary>
    private static (double Near, double Far) Crossing(double centre, double halfSide, double direction)
    {
        direction = direction == 0 ? 1e-12 : direction;
        var (one, other) = ((centre - halfSide) / direction, (centre + halfSide) / direction);
        return (Math.Min(one, other), Math.Max(one, other));
    }

    private float[] BirdsPerKm3ByCode(GateLayout layout) =>
        [
            .. Enumerable
                .Range(0, 1 << (8 * layout.WordBytes))
                .Select(layout.Value)
                .Select(dbz => dbz < settings.MaxDbz ? (float)(EtaAtZeroDbz * Math.Pow(10, dbz / 10) / settings.AnimalCm2) : 0),
        ];

    /// <summary>A cut that might be counted. Masking is put off, since most repeats are never needed.</summary>
    private sealed record Candidate(Cut Cut, Func<BirdSweep> Make);
}
