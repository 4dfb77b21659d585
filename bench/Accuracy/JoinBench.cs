using System.Text.Json;
using MathNet.Numerics.Statistics;

namespace Roostcount.Bench;

/// <summary>Real roosts are cut in two and mended by the page's own code, and their counts held against the whole tracks'.</summary>
internal static class JoinBench
{
    private const double Tolerance = 0.1;

    private static readonly (string Station, int Year)[] Seasons = [("KDOX", 2010), ("KLIX", 2012), ("KTBW", 2011)];

    private const string Script = """
        async () => {
          const { get, post, dayPath, surveyPath } = await import("/common/api.js");
          const { Screening } = await import("/day/screening.js");
          const { circlesOf, isRoost } = await import("/day/review.js");
          const mending = await import("/day/tracks/mending.js");
          const { countedTwice, otherHalf } = await import("/day/tracks/rings.js");
          const [trials, warnings] = [[], []];
          for (const survey of await get("api/surveys")) {
            for (const { date } of (await get(surveyPath(survey))).days.filter((day) => day.status === "done")) {
              const day = await get(dayPath({ station: survey.station, date }));
              const open = () => Object.assign(new Screening(day, () => {}, () => {}), { scans: day.scans });
              const birdsOf = async (track) => (await post(`${dayPath(day)}/count`, circlesOf(track.boxes))).birds;
              const { tracks } = open().review.work;
              warnings.push(countedTwice(tracks).length);
              for (const whole of tracks.filter((track) => isRoost(track) && track.boxes.length >= 5 && track.birds > 0)) {
                for (const gap of [1, 2, 3]) {
                  const screening = open();
                  const { review } = screening;
                  const find = (id) => review.work.tracks.find((track) => track.id === id);
                  const first = Math.floor((whole.boxes.length - gap) / 2);
                  const later = review.add(whole.boxes[first + gap]);
                  review.reshape(find(later), whole.boxes.slice(first + gap));
                  review.reshape(whole, whole.boxes.slice(0, first));
                  const isWarned = countedTwice([find(whole.id), find(later)]).length > 0;
                  const isOffered = otherHalf(find(whole.id), review.work.tracks)?.id === later;
                  mending.join(screening, find(whole.id), find(later));
                  const joined = (await birdsOf(find(whole.id))) / whole.birds;
                  review.undo();
                  screening.scanIndex = day.scans.findIndex((scan) => scan.time === whole.boxes[0].time);
                  mending.extend(screening, find(later));
                  trials.push({ gap, isWarned, isOffered, joined, extended: (await birdsOf(find(later))) / whole.birds });
                }
              }
            }
          }
          return JSON.stringify({ trials, warnings });
        }
        """;

    public static async Task RunAsync()
    {
        using var product = new Product();
        var scans = product.Archive([.. Seasons.Select(season => $"{season.Station}{season.Year}")]);
        Directory.CreateDirectory(product.Data);
        await File.WriteAllTextAsync(Path.Combine(product.Data, "roostcount.json"), """{ "seasons": [{ "start": "01-01", "end": "12-31" }] }""");
        foreach (var (station, year) in Seasons)
        {
            product.Run("run", "--station", station, "--from", $"{year}-01-01", "--to", $"{year}-12-31", "--source", scans);
        }

        await using var browser = await Chromium.StartAsync();
        await browser.Page.GotoAsync(product.Serve());
        var (trials, warnings) = JsonSerializer.Deserialize<Results>(await browser.Page.EvaluateAsync<string>(Script), JsonSerializerOptions.Web)!;
        Console.WriteLine($"The scorer's own guesses are warned of on {warnings.Count(pairs => pairs > 0)} of {warnings.Count} mornings.");
        foreach (var gap in trials.GroupBy(trial => trial.Gap))
        {
            Console.WriteLine($"Gap of {gap.Key}: {gap.Count()} roosts, {gap.Count(trial => trial.IsWarned)} warned of, {gap.Count(trial => trial.IsOffered)} offered their other half");
            Describe("joined", gap.Select(trial => trial.Joined));
            Describe("the later half extended back", gap.Select(trial => trial.Extended));
        }
    }

    private static void Describe(string how, IEnumerable<double> ratios)
    {
        var errors = ratios.Select(ratio => Math.Abs(ratio - 1)).ToList();
        var within = errors.Average(error => error <= Tolerance ? 1.0 : 0);
        Console.WriteLine($"  {how}: median error {errors.Median():0.000}, worst {errors.Max():0.000}, within a tenth {within:0.000}");
    }

    private sealed record Trial(int Gap, bool IsWarned, bool IsOffered, double Joined, double Extended);

    private sealed record Results(List<Trial> Trials, List<int> Warnings);
}
