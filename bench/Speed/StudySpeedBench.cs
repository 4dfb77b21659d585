using System.Diagnostics;
using System.Net.Http.Json;
using MathNet.Numerics.Statistics;
using Roostcount.Radar.Stations;
using Roostcount.Review;
using Roostcount.Review.Screening;
using Roostcount.Review.Surveys;
using Roostcount.Storage.Model;
using static Roostcount.Bench.Yardstick;

namespace Roostcount.Bench;

/// <summary>A study through the real server: of the 145 shared seasons, and of a network that is made of copies of them.</summary>
internal static class StudySpeedBench
{
    private const int Stations = 143;
    private const int FirstYear = 2000;
    private const int Years = 25;
    private const int DaysInYear = 30;
    private const double BytesInMb = 1e6;

    public static async Task RunAsync()
    {
        using var product = new Product();
        var files = Path.Combine(product.Folder, "seasons");
        Execute("python3", Shared("tools/tracks-with-birds"), files, "--with-misses", "--all-years");
        product.Run(["import", .. Directory.GetFiles(files, "*.txt")]);
        using var network = new Product();
        List<string> stations = [.. StationTable.All.Select(station => station.Id).Take(Stations)];
        using var copies = new SeasonCopies(product, network, stations, Enumerable.Range(FirstYear, Years));
        await MeasureAsync($"{Stations} stations by {Years} years", network, stations, Years, rounds: 2, copies.AddEvidence);

        var shared = Directory.GetFiles(files, "tracks_*").Select(file => Path.GetFileName(file).Split('_')[1]).Distinct();
        await MeasureAsync("145 seasons", product, shared, years: 21, rounds: 5, _ => { });
    }

    /// <param name="prepare">Is called for each drawn day before it is opened.</param>
    private static async Task MeasureAsync(string name, Product product, IEnumerable<string> stations, int years, int rounds, Action<WaitingDraw> prepare)
    {
        var watch = Stopwatch.StartNew();
        product.Run("study", "add", "all", "--station", string.Join(",", stations), "--years", $"{FirstYear}-{FirstYear + years - 1}", "--days", $"{DaysInYear * years}");
        Report($"{name}: `study add`, with its first round", watch.Elapsed.TotalSeconds);

        using var http = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = new(product.Serve()), Timeout = TimeSpan.FromMinutes(10) };
        List<double> reviews = [];
        List<double> lastReviews = [];
        for (var round = 0; round < rounds; round++)
        {
            var queue = (await http.GetFromJsonAsync<List<WaitingDraw>>("api/queue?study=all", Vocabulary.Json))!;
            foreach (var draw in queue)
            {
                prepare(draw);
                (draw == queue[^1] ? lastReviews : reviews).Add(await ReviewAsync(http, draw));
            }
        }

        Report($"{name}: a review is answered, median of {reviews.Count}", reviews.Median());
        Report($"{name}: the same, 99th percentile", reviews.Percentile(99));
        Report($"{name}: the review that ends a round and draws the next, slowest of {rounds}", lastReviews.Max());
        Report($"{name}: the queue", await SecondsAsync(() => http.GetByteArrayAsync("api/queue?limit=50")));
        Report($"{name}: all that the study's page waits for", await SecondsAsync(() => http.GetByteArrayAsync("api/studies/all")));
        Console.WriteLine($"{name}: the server's peak memory is {product.ServerPeakBytes / BytesInMb:0} MB");
    }

    /// <summary>Accepts the scorer's guesses, and returns the seconds until the answer.</summary>
    private static async Task<double> ReviewAsync(HttpClient http, WaitingDraw draw)
    {
        var path = $"api/days/{draw.Station}/{draw.Date.Iso()}";
        var day = (await http.GetFromJsonAsync<DayView>(path, Vocabulary.Json))!;
        var watch = Stopwatch.StartNew();
        var answer = await http.PostAsJsonAsync($"{path}/reviews", new Submission(day.Version, ReviewOutcome.Screened) { ScansSeen = 0 }, Vocabulary.Json);
        answer.EnsureSuccessStatusCode();
        return watch.Elapsed.TotalSeconds;
    }
}
