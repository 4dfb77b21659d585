using System.Text.RegularExpressions;
using Roostcount.Worker.Commands;

namespace Roostcount.Tests.Worker;

public sealed class CommandLineTests : IDisposable
{
    private readonly Lab _lab = new();

    public void Dispose() => _lab.Dispose();

    [Theory]
    [InlineData("run --station KCLF --from 2020-08-01 --to 2020-08-02", 2, "Did you mean KCLE")]
    [InlineData("run --station KCLE --from 2020-08-09 --to 2020-08-02", 2, "Swap them")]
    [InlineData("run --station KCLE --from 08/01/2020 --to 2020-08-02", 2, "2025-08-01")]
    [InlineData("run --station KCLE --from 2020-01-01 --to 2020-01-02", 2, "`seasons`")]
    [InlineData("run --station KCLE --from 0202-08-01 --to 2020-08-02", 2, "Check the year")]
    [InlineData("run --from 2020-08-01 --to 2020-08-02", 2, "--station KCLE")]
    [InlineData("run --station KCLE --from 2020-08-01", 2, "--to")]
    [InlineData("run --station KCLE --from 2020-08-01 --to 2020-08-02 --source no/such/folder", 1, "does not exist")]
    [InlineData("run --station KCLE --from 2020-08-01 --to 2020-08-02 --source s3://radar --endpoint nowhere", 1, "http://")]
    [InlineData("export everything", 2, "totals, days")]
    [InlineData("status", 1, "--data")]
    [InlineData("status --config no-such.json", 1, "does not exist")]
    [InlineData("inspect no-such-file", 1, "does not exist")]
    [InlineData("detect scan --minscore 0.1", 2, "--minscore")]
    [InlineData("detect scan --min-score 7", 2, "from 0 to 1")]
    [InlineData("count scan --circle=1,2", 2, "three numbers")]
    [InlineData("count scan --circle=1,2,-3", 2, "off the frame")]
    [InlineData("frobnicate", 2, "frobnicate")]
    public async Task Bad_input_gets_one_line_with_the_cause_and_the_fix(string line, int code, string words) =>
        (await _lab.Run(line.Split(' '))).Refused(code, words);

    [Fact]
    public async Task A_data_folder_that_cannot_be_written_is_named() =>
        (await _lab.Process("2020-08-01", "2020-08-01", "--data", Path.Combine(_lab.Write("file", ""), "below"))).Refused(
            1,
            "cannot be written",
            "--data"
        );

    [Fact]
    public async Task Every_command_has_help_with_an_example_that_parses()
    {
        foreach (var verb in CommandLine.Verbs(new RootOfCommands()))
        {
            var words = System.CommandLine.Parsing.CommandLineParser.SplitCommandLine(verb.Example).ToArray();
            var help = (await _lab.Run([.. words[..(Array.IndexOf(words, verb.Name) + 1)], "--help"])).Succeeded().Out;
            Assert.All(["--data", "--config", $"roostcount {verb.Example}"], part => Assert.Contains(part, help));
            Assert.Empty(new RootOfCommands().Parse(words).Errors);
        }
    }

    [Fact]
    public async Task Help_lists_every_command_by_its_job_with_a_newcomers_first()
    {
        var help = (await _lab.Run("--help")).Succeeded().Out;
        var listed = Regex.Matches(help, "^  ([a-z-]+)  ", RegexOptions.Multiline).Select(line => line.Groups[1].Value).ToList();
        Assert.Equal(["demo", "run", "serve", "status"], listed[..4]);
        Assert.Equal(30, listed.Count(name => name[0] != '-'));
        Assert.Contains("Mend a total:\n  evidence", help);
        Assert.All(help.Split('\n'), line => Assert.InRange(line.Length, 0, 80));

        var bare = await _lab.Run();
        Assert.Equal((2, help), (bare.Code, bare.Out));
    }

    [Fact]
    public async Task A_variable_that_is_set_twice_is_named() =>
        (await _lab.Set("Measurement.Seed", 2).Run("status")).Refused(1, "ROOSTCOUNT__MEASUREMENT__SEED", "twice");

    [Fact]
    public void The_citation_is_of_this_version()
    {
        var ours = typeof(CommandLine).Assembly.GetName().Version.ToString(3);
        Assert.Contains($"version: {ours}", File.ReadAllLines(Path.Combine(Needs.Repository, "CITATION.cff")));
    }

    [Fact]
    public async Task Exports_begin_with_the_promised_columns()
    {
        _lab.Store([0]);
        (await _lab.Run("export", "--out", _lab.PathOf("out/totals.csv"))).Succeeded();
        Assert.StartsWith(
            "station,season,estimate,lower,upper,confidence,days_processed,days_screened,days_without_data,confirmed_birds,detector_birds,provisional,",
            File.ReadAllText(_lab.PathOf("out/totals.csv"))
        );
        Assert.StartsWith(
            "station,date,status,scans,tracks,detector_birds,screened_birds,",
            (await _lab.Run("export", "days")).Out
        );
    }

    [Fact]
    public async Task Detect_names_each_bad_file_and_goes_on_with_the_others()
    {
        var good = Mornings.Simulate(_lab.Scans, new(2020, 8, 1));
        var outcome = await _lab.Run("detect", _lab.Write("notes", "hello"), _lab.Scans);
        outcome.Refused(1, "notes", "not radar data");
        Assert.Equal(good.Select(Path.GetFileName), Csv.Parse(outcome.Out).Select(row => row["file"]).Distinct());
    }
}
