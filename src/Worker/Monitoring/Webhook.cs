using System.Net.Http.Json;
using Microsoft.Extensions.Logging;
using Roostcount.Review;
using Roostcount.Worker.Configuration;

namespace Roostcount.Worker.Monitoring;

/// <summary>How a nightly job went.</summary>
/// <param name="Failed">The days that failed.</param>
/// <param name="Problems">Why some stations' days were not tried.</param>
/// <param name="WorkersReasons">Why days failed on other workers.</param>
/// <param name="Waiting">The days that wait to be screened.</param>
internal sealed record NightReport(int Failed, List<string> Problems, List<string> WorkersReasons, int Waiting);

/// <summary>Tells people, after each night, of failures and of days that wait. Slack and Mattermost show <c>text</c>.</summary>
internal sealed partial class Webhook(MonitoringSettings settings, ReviewSettings review, ILogger<Webhook> logger)
{
    private const int MostCausesNamed = 10;

    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(20);

    public async Task ReportAsync(NightReport night, CancellationToken cancel)
    {
        var failed = night.Failed;
        var waiting = night.Waiting;
        if (failed > 0 || night.Problems.Count > 0)
        {
            var causes = string.Join(" ", night.Problems.Concat(night.WorkersReasons).Take(MostCausesNamed));
            var text = $"roostcount: {failed} days failed, and will be tried again. {causes}".TrimEnd();
            await PostAsync(
                new
                {
                    Event = "failure",
                    text,
                    failed,
                    night.Problems,
                },
                cancel
            );
        }

        if (waiting > 0)
        {
            await PostAsync(
                new
                {
                    Event = "waiting",
                    Text = $"roostcount: {waiting} days wait to be screened. {review.PublicUrl}".TrimEnd(),
                    waiting,
                },
                cancel
            );
        }
    }

    private async Task PostAsync(object message, CancellationToken cancel)
    {
        if (settings.Webhook is null)
        {
            return;
        }

        try
        {
            using var http = new HttpClient { Timeout = Timeout };
            using var content = JsonContent.Create(message);

            // Some receivers refuse a body of unknown length.
            await content.LoadIntoBufferAsync(cancel);
            using var answer = await http.PostAsync(settings.Webhook, content, cancel);
            answer.EnsureSuccessStatusCode();
        }
        catch (Exception error)
            when (error is HttpRequestException or UriFormatException
                || (error is OperationCanceledException && !cancel.IsCancellationRequested)
            )
        {
            LogFailed(
                error is HttpRequestException { StatusCode: { } status } ? $"it answered {(int)status}" : "it did not answer"
            );
        }
    }

    [LoggerMessage(LogLevel.Warning, "The webhook failed: {Cause}. Check the setting monitoring.webhook")]
    private partial void LogFailed(string cause);
}
