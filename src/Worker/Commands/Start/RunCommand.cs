using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Roostcount.Radar;
using Roostcount.Radar.Stations;
using Roostcount.Review;
using Roostcount.Review.Screening;
using Roostcount.Review.Surveys;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Seasons;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Configuration;
using Roostcount.Worker.Hosting;
using Roostcount.Worker.Monitoring;
using Roostcount.Worker.Processing;
using Roostcount.Worker.Scheduling;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Start;

internal sealed class RunCommand : Verb
{
    private readonly Option<string[]> _stations = new("--station")
    {
        Description = "A radar station. Give several, or none for those in the config file.",
        HelpName = "ID",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string> _study = new("--study")
    {
        Description = "Count this study's mornings. --station, --from and --to then only narrow them.",
        HelpName = "NAME",
    };

    private readonly DateOptions _dates;
    private readonly Option<bool> _redo = new("--redo")
    {
        Description = "Count days again that are already done. Of a day's counts, the one with the most scans stands.",
    };
    private readonly Option<bool> _replace = new("--replace")
    {
        Description = "As --redo, but the new count stands even if it has fewer scans.",
    };
    private readonly Option<bool> _distribute = new("--distribute")
    {
        Description = "On PostgreSQL: share the days out among the workers that run `serve`, and wait for them.",
    };
    private readonly Option<bool> _dryRun = new("--dry-run")
    {
        Description = "Only list the scans, and tell how much would be downloaded.",
    };
    private readonly SourceOptions _source;

    public RunCommand()
        : base(
            "run",
            "Process a range of days once, top up the queue and print the totals.",
            "run --station KCLE --from 2025-08-01 --to 2025-08-31"
        )
    {
        Add(_stations);
        _dates = new(this, "The first local date.", "The last local date.");
        Add(_study);
        _source = new SourceOptions(this);
        AddAll(_redo, _replace, _distribute, _dryRun);
    }

    public override async Task<int> RunAsync(Invocation call)
    {
        var study = call.Get(_study);
        var days = study is null ? Days(call, Stations(call)) : await DaysOfStudyAsync(call, study);
        List<string> stations = [.. days.Select(day => day.Station).Distinct()];
        var settings = _source.Apply(call);
        using var source = settings.Source.Open();
        var occasion = OccasionOf(call);
        WarnOfSilentRadars(call, days);
        if (call.Get(_dryRun))
        {
            await DryRun.TellAsync(call, days, source, occasion);
            return ExitCode.Success;
        }

        await using var services = Services(call, settings);
        var runner = services.GetRequiredService<IDayRunner>();
        ConfigFirst.Apply(call, services, stations, occasion == Occasion.Run ? Consent.None : Consent.StaleScreening);
        var jobs = services.GetRequiredService<JobMaker>().For(days, source.Settings, occasion);
        SayLeftOut(call, days.Count, jobs.Count);

        var before = await TotalsAsync(call, services, stations);
        var downloads = services.GetRequiredService<Downloads>();
        var outcome = await call.Terminal.ProgressAsync(
            "Counting days",
            jobs.Count,
            step => runner.RunAsync(jobs, step, call.Cancel),
            detail: () => call.Get(_distribute) ? "on the workers" : $"{Downloads.Size(downloads.Bytes)} fetched"
        );
        if (outcome.Results.Count > 0)
        {
            RunText.SayDays(call, outcome, downloads.Bytes);
            await LookForUnseenScansAsync(call, services, days);
            if (study is null)
            {
                RunText.SayTotals(call, before, await TotalsAsync(call, services, stations), services.GetRequiredService<Ledger>().Wording());
            }
            else
            {
                RunText.SayStudy(call, services, study);
            }
        }

        if (RunText.Problems(outcome) is [_, ..] problems)
        {
            throw new CommandException(string.Join(" ", problems));
        }

        if (outcome.Count(DayResult.NoData) == jobs.Count)
        {
            call.Terminal.WriteLine(
                $"warning: {source.Settings.Location} has no usable scan for these mornings. "
                    + "Check the station, the dates and --source."
            );
        }

        return ExitCode.Success;
    }

    private static Task<List<SurveyTotal>> TotalsAsync(Invocation call, IServiceProvider services, List<string> stations)
    {
        var totals = services.GetRequiredService<SurveyTotals>();
        return services.GetRequiredService<DatabaseRetries>().RetryAsync(() => totals.All(new Selection(stations)), call.Cancel);
    }

    private static async Task LookForUnseenScansAsync(Invocation call, IServiceProvider services, List<StationDay> days)
    {
        var lookout = services.GetRequiredService<ScanLookout>();
        var returned = await services
            .GetRequiredService<DatabaseRetries>()
            .RetryAsync(() => lookout.LookAsync(review => days.Contains(review.Day), call.Cancel), call.Cancel);
        if (returned.Count > 0)
        {
            call.Say($"Days that were screened without scans that can now be shown, and are back in the queue: {returned.Count:N0}.");
        }
    }

    private static void WarnOfSilentRadars(Invocation call, List<StationDay> days)
    {
        var reasons = days.Select(day => StationYears.WhySilent(day.Station, day.Date)).OfType<string>();
        foreach (var (why, count) in reasons.CountBy(why => why))
        {
            call.Terminal.WriteLine($"warning: Expect no scans for {Vocabulary.Count(count, "day")}. {why}");
        }
    }

    private Occasion OccasionOf(Invocation call)
    {
        if (call.Get(_replace))
        {
            return Occasion.Replace;
        }

        return call.Get(_redo) ? Occasion.Redo : Occasion.Run;
    }

    private ServiceProvider Services(Invocation call, Settings settings)
    {
        var wiring = new ServiceCollection()
            .AddRoostcount(settings, call.Data, call.Surroundings, call.Terminal, keepsLog: true)
            .AddSingleton<DatabaseRetries>();
        if (call.Get(_distribute))
        {
            if (settings.Database.Postgres is null)
            {
                throw new UsageException("--distribute needs the setting database.postgres. On one machine, leave it out.");
            }

            wiring.AddClusterClient(settings);
            call.Terminal.WriteLine(
                "The days go to the workers that run `roostcount serve` on this database. "
                    + "Once queued, they go on if this command is stopped."
            );
        }

        return wiring.BuildServiceProvider();
    }

    private static void SayLeftOut(Invocation call, int asked, int taken)
    {
        const string Why = "of a season that is set aside. `roostcount bring-back --station ID` returns it.";
        if (taken == 0)
        {
            throw new CommandException($"These days are {Why}");
        }

        if (taken < asked)
        {
            call.Terminal.WriteLine($"warning: {asked - taken} days are left out, being {Why}");
        }
    }

    private async Task<List<StationDay>> DaysOfStudyAsync(Invocation call, string study)
    {
        var (from, to) = _dates.Of(call);
        var stations = TypedStations(call).Count > 0 ? Stations(call) : null;
        await using var services = call.ServicesOnStoredData();
        var wanted = services.GetRequiredService<StudyQueries>().DaysToCount(study);
        var days = wanted.FindAll(day => stations?.Contains(day.Station) != false && !(day.Date < from || day.Date > to));
        if (days.Count == 0)
        {
            throw new UsageException($"The study {study} counts no such morning. `roostcount study show {study}` gives its years.");
        }

        if (days.Find(day => call.Settings.Calendar.SeasonOf(day.Station, day.Date) is null) is { } outside)
        {
            throw new UsageException(
                $"The study {study} counts {outside}, which is outside this config's seasons. Give the config that it was added with."
            );
        }

        return days;
    }

    private List<string> TypedStations(Invocation call) =>
        [.. (call.Get(_stations) ?? []).SelectMany(ids => ids.Split(',', StringSplitOptions.RemoveEmptyEntries))];

    private List<string> Stations(Invocation call)
    {
        var typed = TypedStations(call);
        var named = typed.Count > 0 ? typed : call.Settings.Stations;
        if (named.Count == 0)
        {
            throw new UsageException("No station is named. Give one, as in --station KCLE.");
        }

        try
        {
            return [.. named.Select(id => StationTable.Get(id).Id).Distinct()];
        }
        catch (RadarException error)
        {
            throw new UsageException(error.Message);
        }
    }

    /// <summary>The days that were asked for and lie in a season.</summary>
    private List<StationDay> Days(Invocation call, List<string> stations)
    {
        var (from, to) = _dates.Of(call);
        if (from is null || to is null)
        {
            throw new UsageException($"Option '{(from is null ? "--from" : "--to")}' is required. Give the first and last date, or a study with --study.");
        }

        var calendar = call.Settings.Calendar;
        var dates = Season.Between(from.Value, to.Value);
        var asked = stations.SelectMany(station => dates.Select(date => new StationDay(station, date))).ToList();
        var inSeason = asked.FindAll(day => calendar.SeasonOf(day.Station, day.Date) is not null);
        if (asked.Except(inSeason).FirstOrDefault() is not { } outside)
        {
            return inSeason;
        }

        var why =
            $"outside every season of {outside.Station} ({calendar.Describe(outside.Station)}). "
            + "To process them, change the setting `seasons` in a config file.";
        if (inSeason.Count == 0)
        {
            throw new UsageException($"These days are {why}");
        }

        call.Terminal.WriteLine($"warning: {asked.Count - inSeason.Count} days are left out, being {why}");
        return inSeason;
    }
}
