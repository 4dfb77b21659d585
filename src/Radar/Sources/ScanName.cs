using System.Globalization;
using System.Text.RegularExpressions;

namespace Roostcount.Radar.Sources;

/// <summary>The station and UTC time in a name such as <c>KDOX20111001_110612_V04.gz</c>.</summary>
public readonly partial record struct ScanName(string Station, DateTimeOffset Time)
{
    /// <summary>Null for other names, and for the metadata, archive and unfinished files that lie beside scans.</summary>
    public static ScanName? Parse(string keyOrPath)
    {
        var name = Path.GetFileName(keyOrPath);
        var match = Pattern().Match(name);
        return
            match.Success
            && !IsCompanion(name)
            && DateTimeOffset.TryParseExact(
                match.Groups["time"].Value,
                "yyyyMMdd_HHmmss",
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out var time
            )
            ? new ScanName(match.Groups["station"].Value.ToUpperInvariant(), time)
            : null;
    }

    public static bool IsCompanion(string name) => Companion().IsMatch(name);

    /// <summary>The archive's folder for a station and UTC date, with its closing slash.</summary>
    public static string Folder(string station, DateOnly utcDate) =>
        string.Create(CultureInfo.InvariantCulture, $"{utcDate:yyyy'/'MM'/'dd}/{station}/");

    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Station}{Time.UtcDateTime:yyyyMMdd_HHmmss}");

    [GeneratedRegex(
        @"^(?<station>[A-Za-z]{4})_?(?<time>[0-9]{8}_[0-9]{6})|^cfrad\.(?<time>[0-9]{8}_[0-9]{6}).*?_(?<station>[A-Z]{4})[_.]"
    )]
    private static partial Regex Pattern();

    [GeneratedRegex(@"(_MDM|\.(tar|part|tmp|md5|jpg|png|txt|csv|json))(\.gz|\.Z)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Companion();
}
