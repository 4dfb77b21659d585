using System.Collections.Immutable;
using System.Numerics;
using Roostcount.Tracking.Counting;

namespace Roostcount.Tests.Histories;

/// <param name="Birds">Null for a day that the table passes over.</param>
internal sealed record TableRow(int Import, DateOnly Date, double? Birds, bool IsScreened, CountingSettings Counting);

/// <summary>
/// All that has been put into an installation, and what each day's birds therefore are. It shares no code with the product's
/// rule.
/// </summary>
internal sealed record Truth
{
    /// <summary>Each count that was made since the day's last replacement, by its usable scans.</summary>
    public ImmutableList<(DateOnly Date, int Scans)> Counts { get; init; } = [];

    public ImmutableList<TableRow> Rows { get; init; } = [];

    /// <summary>The echoes that the latest review took for roosts; null if it could not judge the day.</summary>
    public ImmutableDictionary<DateOnly, int[]> Verdicts { get; init; } = [];

    public int Reviews { get; init; }

    public CountingSettings Counting { get; init; } = new();

    /// <param name="scans">Those that the product says the day was counted from; null if it says that it was imported.</param>
    public double BirdsOn(Sky sky, DateOnly date, int? scans)
    {
        var counts = Counts.Where(count => count.Date == date).Select(count => count.Scans).ToList();
        if (scans is { } used)
        {
            Assert.Contains(used, counts);
            Assert.True(
                BitOperations.PopCount((uint)used) == counts.Max(mask => BitOperations.PopCount((uint)mask)),
                $"{date:O} had more scans."
            );
        }

        if (Verdicts.TryGetValue(date, out var roosts))
        {
            Assert.True(roosts is not null, $"{date:O} could not be judged.");
            return sky.Birds(date, scans ?? 0, Counting, roosts);
        }

        var rows = Rows.FindAll(row => row.Date == date);
        if (rows.FindLast(row => row is { IsScreened: true, Birds: not null }) is { } stated)
        {
            Assert.True(stated.Birds == 0 || stated.Counting == Counting, $"{date:O} was imported under other settings.");
            return stated.Birds.Value;
        }

        Assert.True(rows.Exists(row => row.IsScreened), $"Nobody screened {date:O}.");
        Assert.True(
            counts.Count == 0 && rows.TrueForAll(row => row.Birds is null),
            $"{date:O} was made zero over other evidence."
        );
        return 0;
    }
}
