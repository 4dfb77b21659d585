using Roostcount.Review.Screening;
using Roostcount.Storage.Model;

namespace Roostcount.Tests.Evidence;

/// <summary>Short seasons of simulated mornings in August 2020, through the real pipeline. Reviews are simulated.</summary>
public static class August
{
    public static DateOnly Day(int day) => new(2020, 8, day);

    public static Lab Season(this Lab lab, string start, string end) =>
        lab.Set("seasons.0.start", start).Set("seasons.0.end", end);

    public static List<string> Morning(this Lab lab, int day, int scans = 4, string folder = null) =>
        Mornings.Simulate(folder ?? lab.Scans, Day(day), scans);

    public static async Task<Outcome> Count(this Lab lab, int first, int last, params string[] more) =>
        await lab.Process($"{Day(first):O}", $"{Day(last):O}", more);

    /// <summary>Accepts what the page shows of every day that is queued or unscreened.</summary>
    public static async Task<Dictionary<string, string>> ScreenAll(this Lab lab)
    {
        await using var site = await lab.Serve();
        await site.ScreenQueue();
        foreach (var day in (await lab.Days()).Where(day => day["status"] == "done" && day["outcome"] == ""))
        {
            await site.Submit(await site.Day(DateOnly.ParseExact(day["date"], "O")));
        }

        return await lab.Total();
    }

    /// <summary>The total of an installation that met no mishap.</summary>
    public static async Task<double> Undisturbed(string scans, int days, Action<Lab> configure = null)
    {
        using var calm = new Lab().Season("08-01", $"08-{days:00}").Set("source.location", scans);
        configure?.Invoke(calm);
        (await calm.Count(1, days)).Succeeded();
        var total = await calm.ScreenAll();
        Assert.True(total["provisional"] == "false" && total.Number("estimate") > 0, total["why_provisional"]);
        return total.Number("estimate");
    }

    public static void CutShort(string file) => File.WriteAllBytes(file, File.ReadAllBytes(file)[..20]);

    public static TrackVerdict[] Labelled(this DayView day, Func<TrackView, TrackLabel> label) =>
        [.. day.Tracks.Where(track => track.Number is not null).Select(track => new TrackVerdict(label(track), track.Number))];

    public static async Task<Outcome> Import(this Lab lab, string name, string table, params string[] more) =>
        (await lab.Run(["import", lab.Write(name, table), .. more])).Succeeded();

    /// <summary>Some cells of each row, with spaces between.</summary>
    public static IEnumerable<string> Cells(this IEnumerable<Dictionary<string, string>> rows, params string[] columns) =>
        rows.Select(row => row.Cells(columns));

    public static string Cells(this Dictionary<string, string> row, params string[] columns) =>
        string.Join(" ", columns.Select(column => row[column] is "" ? "-" : row[column]));
}
