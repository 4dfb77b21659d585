using Roostcount.Radar.Frames;
using Roostcount.Review;
using Roostcount.Storage.Model;

namespace Roostcount.Findings.Trends;

/// <summary>What the radar was like when it made a scan. Each trait is 1 or 0, so that a mean is a share, and null if it is not known.</summary>
internal static class ScanTraits
{
    public const int FirstYearOfFineGates = 2008;
    public const int FirstYearOfBaseTilts = 2011;

    // The years in which the network was upgraded to dual polarisation, and the first version of the files that have it.
    private const int FirstYearOfUpgrade = 2011;
    private const int LastYearOfUpgrade = 2013;
    private const char FirstDualPolVersion = '6';

    private static readonly int[] SparsePatterns = [11, 21, 31, 32, 121, 211, 221];

    /// <summary>The share of a day's scans that have dual polarisation.</summary>
    public static double? DualPolShare(Day day) => day.Scans.Average(scan => IsDualPol(scan.Time.Year, scan)) ?? IsDualPol(day.Date.Year, null);

    public static double? HasBaseTilt(StoredScan scan) => scan.BaseTilt is { } angle ? OneIf(angle.Length > 0) : null;

    /// <summary>1 for a scan whose pattern has closely spaced tilts, and 0 for another; null if its pattern is not known.</summary>
    public static double? IsDense(StoredScan scan) =>
        scan.Pattern is { } pattern ? OneIf(!SparsePatterns.Contains(pattern)) : null;

    /// <summary>1 or 0; null if it cannot be told. During the upgrade, the version in the file's name tells.</summary>
    public static double? IsDualPol(int year, StoredScan? scan)
    {
        if (scan?.Lacks is not null)
        {
            return OneIf(!scan.Lacked().Contains(FrameLacks.Correlation));
        }

        if (year is < FirstYearOfUpgrade or > LastYearOfUpgrade)
        {
            return OneIf(year > LastYearOfUpgrade);
        }

        return scan?.Name.Split("_V0") is [_, [var version, ..]] ? OneIf(version >= FirstDualPolVersion) : null;
    }

    public static double OneIf(bool holds) => holds ? 1 : 0;
}
