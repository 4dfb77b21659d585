using System.Text.Json;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Roostcount.Tracking.Scoring;

/// <summary>
/// The probability that a track is a roost. One network judges its looks, a second adds what other days say of its place, and
/// a logistic layer, fitted afresh on the station's own labels, corrects the two for that station and its detector.
/// That layer also doubts a track with far more birds than the station's roosts.
/// </summary>
public sealed class TrackScorer
{
    private const int SurveysPerStation = 10;
    private const int MostLabelsFitted = 4000;

    // How far the station's labels may move each weight of the last layer: the intercept, the prior's logit, single features,
    // and last the penalty for too many birds.
    private static readonly double[] Spreads = [0.6, 0.15, 0.15, 0.25, 0.2, 0.2, 0.2, 0.4];

    private static readonly Lazy<TrackScorer> Embedded = new(() =>
    {
        using var json = typeof(TrackScorer).Assembly.GetManifestResourceStream("scorer.json")!;
        return new(JsonSerializer.Deserialize<Prior>(json, JsonSerializerOptions.Web)!);
    });

    private readonly Prior _prior;

    private TrackScorer(Prior prior) => _prior = prior;

    /// <summary>Fitted on seven Great Lakes stations. See docs/detector.md.</summary>
    public static TrackScorer BuiltIn => Embedded.Value;

    public string ToJson() => JsonSerializer.Serialize(_prior, JsonSerializerOptions.Web);

    /// <summary>Fits the prior on fully screened stations, each seen many times over with only some of its days screened.</summary>
    public static TrackScorer Fit(IReadOnlyList<IReadOnlyList<TrackSample>> stations, int seed = 1)
    {
        var random = new Random(seed);
        var looks = Perceptron.Train(
            [.. stations.SelectMany(station => Examples(station, TrackFeatures.Of(station)))],
            hidden: 16,
            steps: 6000,
            random
        );
        List<(float[], bool)> examples = [];
        foreach (
            var (station, survey) in stations.SelectMany(station =>
                Enumerable.Range(0, SurveysPerStation).Select(survey => (station, survey))
            )
        )
        {
            // All its years, a single year, or a stretch of days: a new station starts with very little.
            var dates = station.Select(sample => sample.Date).Distinct().Order().ToArray();
            var anchor = dates[random.Next(dates.Length)];
            dates =
            [
                .. dates.Where(date =>
                    Math.Abs(date.DayNumber - anchor.DayNumber)
                    < (
                        survey < 3 ? int.MaxValue
                        : survey < 8 ? 180
                        : random.Next(1, 15)
                    )
                ),
            ];
            var known = random
                .GetItems(dates, survey % 3 == 0 ? random.Next(5) : random.Next(Math.Min(100, dates.Length)))
                .ToHashSet();
            var samples = station.Where(sample => sample.Date >= dates[0] && sample.Date <= dates[^1]).ToList();
            var inputs = Inputs(
                looks,
                [.. samples.Select(sample => known.Contains(sample.Date) ? sample : sample with { IsRoost = null })]
            );
            examples.AddRange(Examples(samples, [.. samples.Select((_, index) => inputs(index))]));
        }

        return new(new Prior(looks, Perceptron.Train(examples, hidden: 24, steps: 12_000, random)));
    }

    /// <summary>Refits on the labelled tracks of a station, and scores some of its tracks.</summary>
    /// <param name="wanted">Indexes of tracks that a detector found.</param>
    public double[] Score(IReadOnlyList<TrackSample> station, IEnumerable<int> wanted) => ScorerOf(station)(wanted);

    /// <summary>As <see cref="Score"/>, for several sets of one station's tracks. Each track's features are worked out once.</summary>
    internal Func<IEnumerable<int>, double[]> ScorerOf(IReadOnlyList<TrackSample> station)
    {
        var inputs = Inputs(_prior.Looks, station);
        var labelled = Enumerable
            .Range(0, station.Count)
            .Where(index => station[index].IsRoost is not null && TrackFeatures.IsDetected(station[index]))
            .TakeLast(MostLabelsFitted)
            .ToList();
        var known = new double[]?[station.Count];
        return wanted =>
        {
            var asked = wanted.ToList();
            var needed = labelled.Union(asked).ToList();
            Cores.ForEach(needed, index => known[index] ??= Row(index));
            var rows = needed.ToDictionary(index => index, index => known[index]!);
            SetPenalties(station, rows);
            var correction = Refit([.. labelled.Select(index => (rows[index], station[index].IsRoost!.Value))]);
            return [.. asked.Select(index => Chance(rows[index], correction))];
        };

        double[] Row(int index)
        {
            var features = inputs(index);
            var place = features.AsSpan(TrackFeatures.Count);
            return
            [
                1,
                station[index].CarriedOver(_prior.InContext.Logit(features)),
                features[^1],
                features[TrackFeatures.StartMinutes],
                features[TrackFeatures.LastRadius],
                place[PlaceFeatures.Roosts],
                place[PlaceFeatures.NonRoosts],
                0,
            ];
        }
    }

    /// <summary>Fills the last cell of each row, which says how far its track has more birds than these rows' roosts.</summary>
    private static void SetPenalties(IReadOnlyList<TrackSample> station, Dictionary<int, double[]> rows)
    {
        var usual = new UsualBirds(
            rows.Select(row =>
                (
                    station[row.Key].Birds,
                    station[row.Key].IsRoost is { } isRoost ? (isRoost ? 1 : 0) : SpecialFunctions.Logistic(row.Value[1])
                )
            )
        );

        // One bat cave can hold a hundred times as many as its neighbours.
        foreach (var (index, row) in rows.Where(one => !station[one.Key].IsAtDusk))
        {
            row[^1] = -usual.Penalty(station[index].Birds, SpecialFunctions.Logistic(row[1]));
        }
    }

    private static Func<int, float[]> Inputs(Perceptron looks, IReadOnlyList<TrackSample> samples)
    {
        var features = TrackFeatures.Of(samples);
        var logits = new float[samples.Count];
        Cores.ForEach([.. features.Index()], track => logits[track.Index] = track.Item.Length == 0 ? 3 : looks.Logit(track.Item));
        var places = new PlaceFeatures(samples, Array.ConvertAll(logits, logit => (float)SpecialFunctions.Logistic(logit)));
        return index => features[index].Length == 0 ? [] : [.. features[index], .. places.Of(index), logits[index] / 3];
    }

    private static IEnumerable<(float[], bool)> Examples(IReadOnlyList<TrackSample> samples, float[][] features) =>
        samples
            .Zip(features)
            .Where(pair => pair.First.IsRoost is not null && pair.Second.Length > 0)
            .Select(pair => (pair.Second, pair.First.IsRoost!.Value));

    private static double Chance(double[] row, Vector<double> correction) =>
        SpecialFunctions.Logistic(
            row[1] + row[^1] + System.Numerics.Tensors.TensorPrimitives.Dot<double>(row, correction.AsArray())
        );

    /// <summary>The most probable correction, by Newton's method with bounded steps.</summary>
    private static Vector<double> Refit(List<(double[] Row, bool IsRoost)> labelled)
    {
        var size = Spreads.Length;
        var correction = Vector<double>.Build.Dense(size);
        if (labelled.Count == 0)
        {
            return correction;
        }

        for (var (pass, moved) = (0, 1.0); pass < 30 && moved > 1e-4; pass++)
        {
            var (slope, curvature) = (new double[size], new double[size, size]);
            for (var one = 0; one < size; one++)
            {
                curvature[one, one] = 1 / (Spreads[one] * Spreads[one]);
                slope[one] = -correction[one] * curvature[one, one];
            }

            foreach (var (row, isRoost) in labelled)
            {
                var chance = Chance(row, correction);
                for (var one = 0; one < size; one++)
                {
                    slope[one] += ((isRoost ? 1 : 0) - chance) * row[one];
                    for (var other = 0; other < size; other++)
                    {
                        curvature[one, other] += chance * (1 - chance) * row[one] * row[other];
                    }
                }
            }

            var step = Matrix<double>.Build.DenseOfArray(curvature).Solve(Vector<double>.Build.Dense(slope));
            moved = step.InfinityNorm();
            correction += step / Math.Max(1, 2 * moved);
        }

        return correction;
    }

    private sealed record Prior(Perceptron Looks, Perceptron InContext);
}
