using Quartz;
using Roostcount.Surveys.Basics;
using Roostcount.Worker.Processing;

namespace Roostcount.Worker.Scheduling;

/// <summary>Quartz's execution groups. A worker runs one job of each lane at a time, so no lane waits for another.</summary>
internal static class Lanes
{
    public const string Nights = "nights";
    public const string Mornings = "mornings";
    public const string Bulletins = "bulletins";
    public const string TopUps = "top-ups";

    /// <summary>Quartz's name for no group. It holds the days that version 1.0 queued, and those no worker can count.</summary>
    public const string AnyWorker = "_";

    /// <summary>As many as <see cref="ServedWith"/> gives. Each needs a thread.</summary>
    public const int PerWorker = 6;

    private const string DaysPrefix = "days-";

    /// <summary>Only workers with the recipe's model and turbines serve it.</summary>
    public static string Of(Recipe recipe) => DaysPrefix + Digest.Of(new { recipe.Model, recipe.Turbines });

    public static string[] ServedWith(string ownDays) => [Nights, Mornings, Bulletins, TopUps, AnyWorker, ownDays];

    /// <summary>Quartz tells a node nothing of the others but their ids, so an id begins with the lane of its days.</summary>
    public static string NewWorkerId(string ownDays) => $"{ownDays} {Environment.MachineName} {Guid.NewGuid():N}";

    /// <summary>The lanes of days that some living worker serves.</summary>
    public static async Task<HashSet<string>> ServedAsync(IScheduler scheduler, CancellationToken cancel) =>
        [
            .. from node in await scheduler.QueryClusterNodes(cancel)
            where node.State != ClusterNodeState.Failed && node.InstanceId.StartsWith(DaysPrefix, StringComparison.Ordinal)
            select node.InstanceId.Split(' ')[0],
        ];
}
