using Roostcount.Radar.Volumes;

namespace Roostcount.Radar.Level2;

/// <summary>Groups radials into sweeps, and says what is missing.</summary>
internal static class VolumeBuilder
{
    // Further than this from the measured angle, the plan describes some other volume.
    private const double PlanToleranceDegrees = 0.35;

    /// <param name="wanted">The only cuts that were looked for, all of them found whole; null if everything was read.</param>
    public static Volume Build(
        VolumeHeader? header,
        IReadOnlyList<MessageReader> parts,
        IReadOnlySet<int>? wanted,
        List<string> losses
    )
    {
        var radials = parts
            .SelectMany(part => part.Radials)
            .Where(radial => wanted?.Contains(radial.CutNumber) != false)
            .ToList();
        Limits.Require(radials.Count, Limits.Rays, "rays");
        var plan = parts.Select(part => part.Plan).FirstOrDefault(plan => plan is not null) ?? [];
        var sweeps = Runs(radials).Select(run => BuildSweep(run, plan)).ToList();
        if (wanted is null)
        {
            losses.AddRange(Losses(header, radials, sweeps, parts.Sum(part => part.MalformedRadials)));
        }

        var first = parts.Select(part => part.FirstRadial).FirstOrDefault(radial => radial is not null);
        return new Volume(header?.Station ?? first?.Station, header?.Time ?? first?.Time, sweeps, losses)
        {
            IsExcerpt = wanted is not null,
            WhyUnusable =
                radials.Count == 0
                    ? losses.Count > 1
                        ? $"It holds no readable radials. {losses[0]} Download it again."
                        : "It holds only metadata, and no radials. Use another scan."
                    : header is null
                        ? "It is a lone record from the real-time feed, not a whole scan. Use the archive's file."
                        : null,
        };
    }

    public static bool HasWhole(IEnumerable<Radial> radials, IReadOnlySet<int> cuts) =>
        cuts.IsSubsetOf(Runs(radials).Where(IsWhole).Select(run => run[0].CutNumber));

    private static IEnumerable<string> Losses(VolumeHeader? header, List<Radial> radials, List<Sweep> sweeps, int malformed)
    {
        if (header is null)
        {
            yield return "The volume header is missing.";
        }

        if (malformed > 0)
        {
            yield return $"{malformed} malformed radials were left out.";
        }

        if (radials.Count == 0)
        {
            yield return "There are no radials.";
            yield break;
        }

        foreach (var sweep in sweeps.Where(sweep => !sweep.IsWhole))
        {
            yield return $"Cut {sweep.Cut.Number} ({sweep.Cut.ElevationDegrees:0.0}°) is partial, with {sweep.AzimuthsDegrees.Length} rays.";
        }

        var absent = Enumerable
            .Range(1, sweeps.Max(sweep => sweep.Cut.Number))
            .Except(sweeps.Select(sweep => sweep.Cut.Number))
            .ToList();
        if (absent.Count > 0)
        {
            yield return $"Missing cuts: {string.Join(", ", absent.Take(30))}.";
        }

        if (!radials.Exists(radial => radial.EndsVolume))
        {
            yield return $"The volume stops at cut {sweeps[^1].Cut.Number}, before its end.";
        }
    }

    private static IEnumerable<List<Radial>> Runs(IEnumerable<Radial> radials)
    {
        List<Radial> run = [];
        foreach (var radial in radials)
        {
            // A radar that restarts a cut counts its rays from 1 again.
            if (run.Count > 0 && (radial.CutNumber != run[0].CutNumber || radial.Number == 1))
            {
                yield return run;
                run = [];
            }

            run.Add(radial);
        }

        if (run.Count > 0)
        {
            yield return run;
        }
    }

    // Early radars dropped a few rays by themselves; a lost record is at least a sixth of a cut.
    private static bool IsWhole(List<Radial> run) => run[^1].EndsCut && run.Count >= 0.9 * run[^1].Number;

    private static Sweep BuildSweep(List<Radial> run, PlannedCut[] plan)
    {
        var layouts = new Dictionary<Moments, (GateLayout Layout, ArraySegment<byte>[] Rays)>();
        var present = Moments.None;
        for (var ray = 0; ray < run.Count; ray++)
        {
            present |= run[ray].Present;
            foreach (var (kind, layout, codes) in run[ray].Blocks)
            {
                if (!layouts.TryGetValue(kind, out var moment))
                {
                    layouts[kind] = moment = (layout, new ArraySegment<byte>[run.Count]);
                }

                moment.Rays[ray] = layout == moment.Layout ? codes : default;
            }
        }

        var number = run[0].CutNumber;
        double measured = run.Select(radial => radial.ElevationDegrees).Order().ElementAt(run.Count / 2);
        var target =
            number <= plan.Length && Math.Abs(plan[number - 1].Cut.ElevationDegrees - measured) <= PlanToleranceDegrees
                ? plan[number - 1].Cut.ElevationDegrees
                : measured;
        return new Sweep(
            new Cut(number, target, present.HasFlag(Moments.Reflectivity), present.HasFlag(Moments.Velocity)),
            [.. run.Select(radial => radial.AzimuthDegrees % 360)],
            run[0].SpacingDegrees,
            layouts.ToDictionary(entry => entry.Key, entry => new Moment(entry.Value.Layout, entry.Value.Rays))
        )
        {
            BeamElevationDegrees = measured,
            IsWhole = IsWhole(run),
        };
    }
}
