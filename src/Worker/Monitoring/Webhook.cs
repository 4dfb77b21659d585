using System.Net.Http.Json;
using System.Text;
using Microsoft.Extensions.Logging;
using Roostcount.Findings.Bulletins;
using Roostcount.Review;
using Roostcount.Worker.Configuration;

namespace Roostcount.Worker.Monitoring;

/// <summary>How a nightly job went.</summary>
/// <param name="Failed">The days that failed.</param>
/// <param name="Problems">Why some stations' days were not tried.</param>
/// <param name="WorkersReasons">Why days failed on other workers.</param>
/// <param name="Waiting">The days that wait to be screened.</param>
internal sealed record NightReport(int Failed, List<string> Problems, List<string> WorkersReasons, int Waiting);

/// <summary>Sends people each morning's bulletin, and after each night word of failures and of days that wait. Slack and Mattermost show <c>text</c>.</summary>
internal sealed partial class Webhook(MonitoringSettings settings, ReviewSettings review, ILogger<Webhook> logger)
{
    private const int MostCausesNamed = 10;

    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(20);

    private string? _lastFailure;

    public bool IsSet => settings.Webhook is not null;

    /// <returns>Whether it was taken.</returns>
    public Task<bool> SendAsync(Bulletin bulletin, CancellationToken cancel)
    {
        string[] link = review.PublicUrl is { } address ? [$"{address.TrimEnd('/')}/#/bulletin/{bulletin.Date.Iso()}"] : [];
        var message = new
        {
            Event = "bulletin",
            Text = AsChatText(string.Join('\n', bulletin.Lines.Concat(link))),
            Mrkdwn = false,
            bulletin.Date,
            bulletin.Stations,
        };
        return PostAsync(message, cancel, isRepeated: true);
    }

    public async Task ReportAsync(NightReport night, CancellationToken cancel)
    {
        var failed = night.Failed;
        var waiting = night.Waiting;
        if (failed > 0 || night.Problems.Count > 0)
        {
            var causes = string.Join(" ", night.Problems.Concat(night.WorkersReasons).Take(MostCausesNamed));
            var text = AsChatText($"roostcount: {Vocabulary.Count(failed, "day")} failed, and will be tried again. {causes}".TrimEnd());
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
                    Text = $"roostcount: {Vocabulary.Count(waiting, "day")} {(waiting == 1 ? "waits" : "wait")} to be screened. {review.PublicUrl}".TrimEnd(),
                    waiting,
                },
                cancel
            );
        }
    }

    /// <summary>Slack reads links and mentions between angle brackets, and Mattermost mentions after an @.</summary>
    private static string AsChatText(string text) =>
        new StringBuilder(text).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("@", "@\u200B").Replace("](", "]\u200B(").ToString();

    /// <param name="isRepeated">It is tried every minute, so the log gets each cause only once.</param>
    private async Task<bool> PostAsync(object message, CancellationToken cancel, bool isRepeated = false)
    {
        if (!IsSet)
        {
            return false;
        }

        try
        {
            using var http = new HttpClient { Timeout = Timeout };
            using var content = JsonContent.Create(message, options: Vocabulary.Json);

            // Some receivers refuse a body of unknown length.
            await content.LoadIntoBufferAsync(cancel);
            using var answer = await http.PostAsync(settings.Webhook, content, cancel);
            answer.EnsureSuccessStatusCode();
            _lastFailure = null;
            return true;
        }
        catch (Exception error)
            when (error is HttpRequestException or UriFormatException
                || (error is OperationCanceledException && !cancel.IsCancellationRequested)
            )
        {
            var cause = error is HttpRequestException { StatusCode: { } status } ? $"it answered {(int)status}" : "it did not answer";
            if (!isRepeated || cause != _lastFailure)
            {
                LogFailed(cause);
            }

            _lastFailure = cause;
            return false;
        }
    }

    [LoggerMessage(LogLevel.Warning, "The webhook failed: {Cause}. Check the setting monitoring.webhook")]
    private partial void LogFailed(string cause);
}
