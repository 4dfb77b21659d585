using System.CommandLine;
using System.Text.Json.Nodes;
using Microsoft.Data.Sqlite;
using Roostcount.Review.Blind;
using Roostcount.Review.Frames;
using Roostcount.Review.Screening;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Studies;
using Roostcount.Tests.Evidence;
using Roostcount.Tests.Studies;
using Roostcount.Worker.Commands;

namespace Roostcount.Tests.Histories;

/// <summary>A command or a route either has a step in the histories, or is shown here to leave the database as it was.</summary>
public sealed class StepTests : IDisposable
{
    private static readonly List<string> Played = [.. History.Steps.SelectMany(step => step.Plays.Writers)];

    private readonly Lab _lab = new Lab().Season("08-01", "08-02");

    public void Dispose() => _lab.Dispose();

    [Fact]
    public async Task Every_command_that_writes_has_a_step()
    {
        var scan = _lab.Morning(1)[1];
        (await _lab.Count(1, 2)).Succeeded();
        await _lab.Study("add bay --station KDOX --years 2020 --days 5");
        (await _lab.Run("site", "add", "bay", "--at", "39.2,-75.4")).Succeeded();
        var days = Enumerable.Range(1, 30).Select(day => $"\nKDOX202008{day:00},{100 * day},{90 * day + 50}");
        var table = _lab.Write("counts.csv", "unit,truth,detector_0" + string.Concat(days));
        Dictionary<string, (int Code, string[] Arguments)> readers = new()
        {
            ["status"] = (0, []),
            ["check"] = (0, []),
            ["reviewer list"] = (0, []),
            ["export"] = (0, ["roosts"]),
            ["report"] = (0, ["--out", _lab.PathOf("report")]),
            ["bulletin"] = (0, []),
            ["site list"] = (0, []),
            ["site changes"] = (0, []),
            ["site sheet"] = (0, ["bay", "--out", _lab.PathOf("bay.html")]),
            ["site loop"] = (0, ["bay", "--date", "2020-08-01", "--out", _lab.PathOf("bay.gif")]),
            ["stations"] = (0, []),
            ["study plan"] = (0, ["--station", "KDOX", "--years", "2019-2020"]),
            ["study list"] = (0, []),
            ["study show"] = (0, ["bay"]),
            ["inspect"] = (0, [scan]),
            ["detect"] = (0, [scan]),
            ["count"] = (0, [scan, "--circle=0,40000,5000"]),
            ["frames"] = (0, [scan, "--out", _lab.Folder]),
            ["replay"] = (0, [table, "--labels", "10", "--trials", "2"]),
            ["fit-prior"] = (0, [table, "--out", _lab.PathOf("prior.json")]),

            // It writes only to a folder of its own.
            ["demo"] = (1, ["--data", _lab.Data, "--urls", "http://127.0.0.1:0"]),
        };
        var commands = Commands(new RootOfCommands(), "").ToList();
        var typed = commands.SelectMany(one => one.Command.Options.Select(flag => $"{one.Name} {flag.Name}").Append(one.Name)).ToList();
        var withSteps = Played.Intersect(typed).Select(writer => writer.Split(" --")[0]);
        Assert.Equal(commands.Select(one => one.Name).Except(withSteps).Order(), readers.Keys.Order());
        Assert.Empty(Played.Where(writer => writer.Contains(' ', StringComparison.Ordinal)).Except(typed));

        var before = Content();
        foreach (var (name, (code, arguments)) in readers)
        {
            var outcome = await _lab.Run([.. name.Split(' '), .. arguments]);
            Assert.True(outcome.Code == code, $"{name}: {outcome.Error}{outcome.Out}");
            Assert.True(before == Content(), $"{name} writes, and so needs a step in the histories.");
        }
    }

    [Fact]
    public async Task Every_route_that_writes_has_a_step()
    {
        _lab.Morning(1);
        _lab.Morning(2);
        (await _lab.Count(1, 2)).Succeeded();
        await _lab.Study("add bay --station KDOX --years 2020 --days 5");
        (await _lab.Run("site", "add", "bay", "--at", "39.2,-75.4")).Succeeded();
        await using var site = await _lab.Set("measurement.blindShare", 1).Serve();
        var day = await site.Day(August.Day(1));
        await site.Submit(day);
        await site.Submit(await site.Day(August.Day(2)));
        const string Blind = "api/blind-days/KDOX/2020-08-02";
        await site.Post($"{Blind}/reviews", new Submission((await site.Get<BlindDay>(Blind)).Version, ReviewOutcome.NoRoosts));
        var frame = (await site.Get<List<PreparedScan>>($"{Site.PathOf(day)}/frames"))[0];
        var routes = (
            from path in (await site.Get<JsonObject>("api/openapi.json"))["paths"].AsObject()
            from method in path.Value.AsObject()
            select (Id: (string)method.Value["operationId"], Method: new HttpMethod(method.Key.ToUpperInvariant()), Path: path.Key)
        ).ToList();
        Dictionary<string, object> bodies = new()
        {
            ["countTrack"] = new CircleAt[] { new(frame.Time, 0, 40_000, 5000) },
            ["countBlindTrack"] = new CircleAt[] { new(frame.Time, 0, 40_000, 5000) },
            ["planStudy"] = new StudyRequest(["KDOX"], "2020"),
        };
        Assert.Empty(Played.Where(writer => writer.Any(char.IsUpper)).Except(routes.Select(route => route.Id)));
        var before = Content();
        foreach (var route in routes.Where(route => !Played.Contains(route.Id)))
        {
            Assert.True(route.Method == HttpMethod.Get || bodies.ContainsKey(route.Id), $"{route.Id} needs a step in the histories.");
            var path = route
                .Path.Replace("{station}", "KDOX")
                .Replace("{season}", "2020")
                .Replace("{date}", "2020-08-01")
                .Replace("{name}", "bay")
                .Replace("{site}", "bay")
                .Replace("loop.gif", "loop.gif?date=2020-08-01")
                .Replace("{kind}", "totals")
                .Replace("second-reviews/{id}", "second-reviews/1")
                .Replace("{id}", frame.Id);
            var answer = bodies.TryGetValue(route.Id, out var body) ? await site.Post(path, body) : await site.Http.GetAsync(path);
            Assert.True(answer.IsSuccessStatusCode, $"{route.Id} was not tried: {await answer.Content.ReadAsStringAsync()}");
            Assert.True(before == Content(), $"{route.Id} writes, and so needs a step in the histories.");
        }
    }

    private static IEnumerable<(string Name, Command Command)> Commands(Command parent, string prefix) =>
        parent.Subcommands.SelectMany(command =>
            command.Subcommands.Count > 0 ? Commands(command, $"{command.Name} ") : [(prefix + command.Name, command)]
        );

    /// <summary>Every row of every table.</summary>
    private string Content()
    {
        using var connection = new SqliteConnection($"Data Source={new DataFolder(_lab.Data).DatabaseFile};Pooling=False");
        connection.Open();
        var tables = Rows("SELECT name FROM sqlite_master WHERE type = 'table'");
        return string.Join("\n", tables.SelectMany(table => Rows($"SELECT * FROM \"{table}\"")));

        List<string> Rows(string sql)
        {
            using var command = new SqliteCommand(sql, connection);
            using var reader = command.ExecuteReader();
            List<string> rows = [];
            while (reader.Read())
            {
                var cells = Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue);
                rows.Add(string.Join("|", cells.Select(cell => cell is byte[] bytes ? Convert.ToHexString(bytes) : cell)));
            }

            return rows;
        }
    }
}
