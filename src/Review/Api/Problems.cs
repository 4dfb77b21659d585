using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Roostcount.Review.Access;
using Roostcount.Storage;

namespace Roostcount.Review.Api;

/// <summary>Turns every failure into an RFC 9457 problem whose <c>detail</c> the page can show.</summary>
internal sealed partial class Problems(RequestDelegate next, ILogger<Problems> logger)
{
    public async Task InvokeAsync(HttpContext context)
    {
        try
        {
            await next(context);
            if (context.Response is { StatusCode: >= 400 and var status, HasStarted: false })
            {
                await Answer(
                    context,
                    status,
                    status switch
                    {
                        404 => "There is nothing at this address.",
                        405 => "This address does not take that method.",
                        413 => "The request is too large.",
                        415 => "Send the body as application/json.",
                        _ => "The request was refused.",
                    }
                );
            }
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            var (status, detail) = error switch
            {
                ReviewException refused => ((int)refused.Refusal, refused.Message),
                BadHttpRequestException { InnerException: JsonException json } => (400, Explain(json)),
                BadHttpRequestException bad => (bad.StatusCode, bad.Message),
                StorageException => (503, error.Message),
                _ => (500, "Something went wrong on the server. Its log says what."),
            };
            if (error is not (ReviewException or BadHttpRequestException))
            {
                LogFailed(error is StorageException ? null : error, error.Message);
            }

            await Answer(context, status, detail);
        }
    }

    private static string Explain(JsonException error) =>
        $"The request's JSON is not valid at {error.Path ?? "$"}. "
        + (
            error.Message.Contains("could not be converted", StringComparison.Ordinal)
                ? "That value has the wrong type, or is not one of those allowed."
                : error.Message.Split(" Path:")[0].Replace("Roostcount.Review.Screening.", "", StringComparison.Ordinal)
        );

    private static Task Answer(HttpContext context, int status, string detail) =>
        (
            context.Request.Headers.Accept.ToString().StartsWith("text/html", StringComparison.Ordinal)
                ? Results.Content(SignIn.Notice(detail), "text/html; charset=utf-8", statusCode: status)
                : Results.Problem(detail, statusCode: status)
        ).ExecuteAsync(context);

    [LoggerMessage(LogLevel.Error, "A request failed. {Problem}")]
    private partial void LogFailed(Exception? error, string problem);
}
