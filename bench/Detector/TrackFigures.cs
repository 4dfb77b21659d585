using MathNet.Numerics.Statistics;
using Roostcount.Surveys.Scoring;

namespace Roostcount.Bench;

/// <summary>How the tracks and the g of whole mornings compare with the labelled roosts and their birds.</summary>
/// <param name="boxes">From <c>export tracks</c>.</param>
internal sealed class TrackFigures(List<TableCircle> boxes, List<TableCircle> labels, CircleBirds birds)
{
    private const int LeastScans = 3;

    private readonly List<TableCircle[]> _roosts = [.. labels.GroupBy(label => (label.Morning, label.Cell("track"))).Select(roost => roost.ToArray())];
    private readonly List<TableCircle[]> _ours =
    [
        .. boxes.Where(box => box.Cell("probability") != "").GroupBy(box => box.Cell("track_id")).Select(track => track.ToArray()),
    ];

    public void PrintRoosts()
    {
        var longer = _roosts.FindAll(roost => roost.Length >= LeastScans);
        var (shown, likely) = (From(LabelledDay.WorthALook), From(LabelledDay.LikelyRoost));
        var followed = FollowedBy(_ours);
        var twice = longer.Count(roost => likely.Count(track => MainRoostOf(track) == roost) > 1);
        Console.WriteLine(
            $"Of {longer.Count} roosts on {LeastScans} scans or more, {followed.Count} are followed, {FollowedBy(shown).Count} by a track that is shown, "
                + $"{FollowedBy(likely).Count} are guessed to be roosts, and {twice} are counted twice. "
                + $"Those followed hold {followed.Sum(birds.OfTrack) / longer.Sum(birds.OfTrack):0.000} of their birds, "
                + $"and {followed.Sum(birds.OfTrack) / _roosts.Sum(birds.OfTrack):0.000} of all labelled birds"
        );

        List<TableCircle[]> FollowedBy(List<TableCircle[]> tracks) => longer.FindAll(roost => tracks.Exists(track => Follows(track, roost)));
    }

    public void PrintTracks()
    {
        var isRoost = _ours.ConvertAll(track => MainRoostOf(track) is not null);
        var count = isRoost.Count(roost => roost);
        Console.WriteLine(
            $"Of our {_ours.Count} tracks {From(LabelledDay.WorthALook).Count} are shown, {From(LabelledDay.LikelyRoost).Count} are guessed to be roosts, "
                + $"{count} lie on a labelled roost, and the scorer expects {_ours.Sum(Chance):0}. "
                + $"AP by the scorer: {new Ranking(_ours.Select(Chance).Zip(isRoost), count).AveragePrecision:0.000}"
        );
        CarryOverFit.Print([.. _ours.Zip(isRoost, (track, roost) => (Chance(track), track.Max(box => box.Number("det_score")), roost))]);
    }

    /// <param name="days">g, by morning.</param>
    public void PrintDays(Dictionary<string, double> days)
    {
        var pairs = _roosts.GroupBy(roost => roost[0].Morning).Select(day => (Station: day.Key[..4], F: day.Sum(birds.OfTrack), G: days.GetValueOrDefault(day.Key))).ToList();
        var errors = pairs.Select(day => Math.Abs(day.G / day.F - 1)).ToList();
        var stations = pairs.GroupBy(day => day.Station).Select(station => $"{station.Key} {station.Sum(day => day.G) / station.Sum(day => day.F):0.00}");
        Console.WriteLine(
            $"On {pairs.Count} days, of which {days.Count} are counted, g is off f by {errors.Median():0.00} in the median, {errors.Percentile(90):0.00} at the 90th percentile "
                + $"and {errors.Max():0.00} at worst. Their sums' ratio is {pairs.Sum(day => day.G) / pairs.Sum(day => day.F):0.00}: {string.Join(", ", stations)}"
        );
    }

    /// <summary>What a reviewer who accepts every circle would get.</summary>
    public void PrintAccepted()
    {
        var pairs =
            from roost in _roosts
            let track = _ours.Where(track => Follows(track, roost)).MaxBy(Chance)
            where track is not null
            select (roost[0].Station, Ours: birds.OfTrack(track), Labelled: birds.OfTrack(roost));
        var stations = pairs.GroupBy(pair => pair.Station).Select(station => $"{station.Key} {station.Sum(pair => pair.Ours) / station.Sum(pair => pair.Labelled):0.00}");
        Console.WriteLine($"The birds of our tracks over those of the roosts that they follow: {string.Join(", ", stations)}");
    }

    /// <summary>A track matches at least half of a roost's labelled circles, and two at the least.</summary>
    private static bool Follows(TableCircle[] track, TableCircle[] roost) => Matched(track, roost) >= Math.Max(2, roost.Length / 2.0);

    private static double Chance(TableCircle[] track) => track[0].Number("probability");

    private static int Matched(TableCircle[] track, TableCircle[] roost) => roost.Count(label => Array.Exists(track, label.Matches));

    private List<TableCircle[]> From(double chance) => _ours.FindAll(track => Chance(track) >= chance);

    private TableCircle[]? MainRoostOf(TableCircle[] track) =>
        _roosts.Where(roost => roost[0].Morning == track[0].Morning && Matched(track, roost) > 0).MaxBy(roost => Matched(track, roost));
}
