using System.Net.Http.Json;
using Microsoft.Extensions.Time.Testing;
using Roostcount.Review;
using Roostcount.Review.Screening;
using Roostcount.Review.Surveys;
using Roostcount.Storage.Model;

namespace Roostcount.Tests.Support;

/// <summary>A running server, and a script's view of its API.</summary>
public sealed class Site(Uri address, Transcript log, CancellationTokenSource stop, Task<int> running) : IAsyncDisposable
{
    public Uri Address => address;

    public string Log => log.ToString();

    public HttpClient Http { get; } =
        new(new HttpClientHandler { UseProxy = false }) { BaseAddress = address, Timeout = TimeSpan.FromMinutes(4) };

    public static string PathOf(DayView day) => $"api/days/{day.Station}/{day.Date:O}";

    public static async Task<T> Read<T>(HttpResponseMessage answer)
    {
        Assert.True(answer.IsSuccessStatusCode, await answer.Content.ReadAsStringAsync());
        return await answer.Content.ReadFromJsonAsync<T>(Vocabulary.Json);
    }

    public void SignIn(string token) => Http.DefaultRequestHeaders.Authorization = new("Bearer", token);

    public async Task<T> Get<T>(string path) => await Read<T>(await Http.GetAsync(path));

    public Task<HttpResponseMessage> Post(string path, object body) => Http.PostAsJsonAsync(path, body, Vocabulary.Json);

    public Task<List<WaitingDraw>> Queue() => Get<List<WaitingDraw>>("api/queue");

    public async Task<SurveyTotal> Total() => Assert.Single(await Get<List<SurveyTotal>>("api/surveys"));

    public Task<DayView> Day(DateOnly date, string station = "KDOX") => Get<DayView>($"api/days/{station}/{date:O}");

    public async Task<Receipt> Submit(
        DayView day,
        ReviewOutcome outcome = ReviewOutcome.Screened,
        params TrackVerdict[] tracks
    ) =>
        await Read<Receipt>(
            await Post(
                $"{PathOf(day)}/reviews",
                new Submission(day.Version, outcome, tracks, outcome == ReviewOutcome.CannotJudge ? "rain" : null)
            )
        );

    /// <summary>Accepts the detector's guesses for the first days in the queue, and returns how many there were.</summary>
    public async Task<int> ScreenQueue(int most = int.MaxValue)
    {
        var screened = 0;
        for (; screened < most && await Queue() is [var next, ..]; screened++)
        {
            await Submit(await Day(next.Date, next.Station));
        }

        return screened;
    }

    /// <summary>Moves a test clock on in steps, since the scheduler would take one long leap for missed triggers.</summary>
    public Task PassTime(FakeTimeProvider clock, TimeSpan step, string until) =>
        Wait.Until(() =>
        {
            clock.Advance(step);
            return Log.Contains(until);
        });

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await stop.CancelAsync();
        Assert.True(await running == 0, Log);
    }
}
