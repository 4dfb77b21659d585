using System.ComponentModel.DataAnnotations;

namespace Roostcount.Worker.Configuration;

internal sealed record MonitoringSettings
{
    private const string Address = @"https?://[A-Za-z0-9.\[\]:-]+(/\S*)?";
    private const string Fault = "must be an http:// or https:// address, with no user name";

    /// <summary>A second address that serves only health and metrics, with no sign-in.</summary>
    [RegularExpression(
        @"http://[A-Za-z0-9.\[\]:*+-]+:[1-9][0-9]{0,4}/?",
        ErrorMessage = "must be an address with a port, such as http://127.0.0.1:9464"
    )]
    public string? Url { get; init; }

    /// <summary>An OpenTelemetry collector's HTTP address for metrics.</summary>
    [RegularExpression(Address, ErrorMessage = Fault)]
    public string? Otlp { get; init; }

    /// <summary>Often a secret, so it is never logged.</summary>
    [RegularExpression(Address, ErrorMessage = Fault)]
    public string? Webhook { get; init; }

    [Range(1, 10_000)]
    public int LogFilesKept { get; init; } = 60;
}
