using System.Net;
using System.Text.RegularExpressions;

namespace Roostcount.Review.Access;

/// <summary>Who can reach the page, as far as the settings show.</summary>
public static partial class Exposure
{
    /// <summary>Whether other machines can reach it, directly or through a proxy.</summary>
    /// <exception cref="ReviewException">An address is malformed.</exception>
    public static bool IsExposed(this ReviewSettings settings) =>
        !HostsOf(settings.Urls).TrueForAll(IsLoopback) || settings.PublicUrl is not null;

    /// <exception cref="ReviewException">An address is malformed.</exception>
    public static List<string> HostsOf(string urls) =>
        [
            .. urls.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .DefaultIfEmpty("")
                .Select(HostOf),
        ];

    /// <summary>Where a reviewer's link should point: the public address, or else the first that the page listens on.</summary>
    internal static string AddressForLinks(this ReviewSettings settings)
    {
        var host = HostsOf(settings.Urls)[0];
        var isEveryAddress = host is "*" or "+" or "0.0.0.0" or "[::]";
        var first = settings.Urls.Split(';')[0].Trim();
        return settings.PublicUrl
            ?? (isEveryAddress ? first.Replace(host, Environment.MachineName, StringComparison.Ordinal) : first);
    }

    internal static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private static string HostOf(string url)
    {
        var match = Address().Match(url);
        var port = match.Groups["port"];
        if (match.Success && (!port.Success || ushort.TryParse(port.Value, out _)))
        {
            return match.Groups["host"].Value;
        }

        throw new ReviewException(
            Refusal.Invalid,
            url.StartsWith("https:", StringComparison.OrdinalIgnoreCase)
                ? "roostcount listens on http only. Put a proxy in front of it for TLS, as docs/access.md shows."
                : $"'{url}' is not an address to listen on. Write it as http://127.0.0.1:5080."
        );
    }

    [GeneratedRegex(@"^http://(?<host>\[[0-9a-f:.]+\]|[a-z0-9.-]+|[*+])(:(?<port>[0-9]+))?/?$", RegexOptions.IgnoreCase)]
    private static partial Regex Address();
}
