using MathNet.Numerics.Distributions;
using Roostcount.Measurement.Checks;
using Roostcount.Surveys.Scoring;

namespace Roostcount.Bench;

/// <summary>A track, or all of a day's roosts that have none, with what is true of it.</summary>
/// <param name="Chance">The scorer's; null if it has no track.</param>
internal readonly record struct TrueTrack(double? Chance, bool IsRoost, double Birds, double RangeKm)
{
    /// <summary>By day.</summary>
    public static List<TrueTrack>[] Of(TrackSeason season)
    {
        var found = season.Tracks.Zip(season.Chances(DesignBench.Scorers.Value[season.Station])).ToLookup(
            one => one.First.Day,
            one => new TrueTrack(one.Second, one.First.Sample.IsRoost == true, one.First.Sample.Birds!.Value, RangeOf(one.First.Sample.Track.Boxes[0].Circle))
        );
        return [.. season.Truth.Select((birds, day) => (List<TrueTrack>)[.. found[day], .. Missed(birds - found[day].Where(track => track.IsRoost).Sum(track => track.Birds))])];

        static double RangeOf(Tracking.Circle circle) => double.Hypot(circle.XMetres, circle.YMetres) / 1000;

        static TrueTrack[] Missed(double birds) => birds > 0.5 ? [new(null, true, birds, double.PositiveInfinity)] : [];
    }
}

/// <summary>Screeners whose errors are known.</summary>
/// <param name="LeanDeviation">Each screener's birds are off by a factor whose logarithm has this standard deviation.</param>
/// <param name="DayDeviation">The same for each review's own factor, whose mean is 1.</param>
/// <param name="Slip">The chance of a wrong label on a track that the scorer takes for a toss-up. It is a tenth of that on a sure one.</param>
/// <param name="Pull">The chance of keeping a guess that they would overrule if it were not shown.</param>
internal sealed record SimulatedScreeners(string Name, int Count, double LeanDeviation, double DayDeviation, double Slip, double Pull)
{
    /// <summary>The first screener makes every first review.</summary>
    public bool KeepTurns { get; init; }

    public double[] Leans { get; private init; } = [];

    public SimulatedScreeners Hired(Random random) => this with { Leans = [.. Enumerable.Range(0, Count).Select(_ => Normal.Sample(random, 0, LeanDeviation))] };

    public int AnyFirst(Random random) => KeepTurns ? 0 : random.Next(Count);

    /// <summary>Each track's birds, or null for no roost.</summary>
    public double?[] Review(int screener, List<TrueTrack> day, bool isBlind, Random random)
    {
        var factor = Math.Exp(Leans[screener] + Normal.Sample(random, -DayDeviation * DayDeviation / 2, DayDeviation));
        return [.. day.Select(track => IsTaken(track) ? factor * track.Birds : (double?)null)];

        bool IsTaken(TrueTrack track)
        {
            var doubt = track.Chance is { } chance ? 0.1 + 3.6 * chance * (1 - chance) : 1;
            var seen = track.IsRoost != random.NextDouble() < Slip * doubt;
            return !isBlind && track.Chance is not null && random.NextDouble() < Pull ? track.Chance >= LabelledDay.LikelyRoost : seen;
        }
    }

    /// <summary>A first review with a blind one by another screener, if there is one.</summary>
    public ReviewPair Paired(int first, double?[] birds, List<TrueTrack> day, Random random)
    {
        var second = Count == 1 ? 0 : (first + 1 + random.Next(Count - 1)) % Count;
        var blind = Review(second, day, isBlind: true, random);
        return new($"{first}", $"{second}", [.. day.Select((track, index) => new JudgedTrack(birds[index], blind[index], track.Chance is not null, track.Chance is { } chance ? chance >= LabelledDay.LikelyRoost : null))]);
    }
}
