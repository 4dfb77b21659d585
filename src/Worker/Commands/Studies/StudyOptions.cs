using System.CommandLine;
using Roostcount.Measurement.Studies;
using Roostcount.Review;
using Roostcount.Surveys.Studies;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Studies;

/// <summary>The flags that describe a study.</summary>
internal sealed class StudyOptions
{
    private readonly Option<string[]> _stations = new("--station") { Description = "Its radar stations.", HelpName = "ID,..." };
    private readonly Option<string[]> _years = new("--years") { Description = "Its years, as in 2000-2020 or 2010,2015-2019.", HelpName = "FIRST-LAST" };
    private readonly Option<int?> _days = new("--days") { Description = "Its budget: how many days to screen in all.", HelpName = "N" };
    private readonly Option<double?> _hours = new("--hours") { Description = "Its budget as hours of screening, at your pace.", HelpName = "N" };
    private readonly Option<string> _aim = new("--for")
    {
        Description = "What to make most precise: each year's totals, their trend, or the totals of all stations alike. [default: totals]",
        HelpName = "totals|trend|stations",
    };
    private readonly Option<int?> _every = new("--every") { Description = "Count only every Kth morning, for a Kth of the download.", HelpName = "K" };
    private readonly Option<string> _season = new("--season") { Description = "The name of the season, where a year has several.", HelpName = "NAME" };

    /// <param name="isNew">Only a new study's season and mornings can be chosen. For another, those flags get a refusal that says so.</param>
    public StudyOptions(Command command, bool isNew = true)
    {
        _every.Hidden = !isNew;
        _season.Hidden = !isNew;
        foreach (var option in (Option[])[_stations, _years, _days, _hours, _aim, _every, _season])
        {
            command.Add(option);
        }
    }

    public StudyRequest Of(Invocation call) =>
        new(
            call.Get(_stations),
            string.Join(",", call.Get(_years) ?? []),
            call.Get(_days),
            call.Get(_hours),
            AimOf(call.Get(_aim)),
            call.Get(_every),
            call.Get(_season)
        );

    private static StudyAim? AimOf(string? word) =>
        word is null ? null : Vocabulary.Parse<StudyAim>(word) ?? throw new UsageException($"--for '{word}' is no aim. Give one of {Vocabulary.All<StudyAim>()}.");
}
