namespace Roostcount.Radar;

/// <summary>A fault in a user's input or source. The message gives the cause and the fix.</summary>
public class RadarException(string message, Exception? inner = null) : Exception(message, inner);

/// <summary>A file that cannot be used as a scan. Reading it again would not help.</summary>
public sealed class UnreadableScanException(string message, Exception? inner = null) : RadarException(message, inner);

/// <summary>A listing or download failed.</summary>
/// <param name="isLasting">The source itself is missing or closed, so every other day would fail too.</param>
public sealed class ScanSourceException(string message, bool isLasting = false, Exception? inner = null)
    : RadarException(message, inner)
{
    public bool IsLasting { get; } = isLasting;
}
