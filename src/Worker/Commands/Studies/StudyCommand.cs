using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Roostcount.Findings;
using Roostcount.Findings.Reports;
using Roostcount.Findings.Studies;
using Roostcount.Review.Exports;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Queries;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Studies;

internal sealed class StudyCommand : Command
{
    public StudyCommand()
        : base("study", "Answer one question about many stations and years, from one budget of screened days.")
    {
        Add(new PlanVerb());
        Add(new AddVerb());
        Add(new ListVerb());
        Add(new ShowVerb());
        Add(new ChangeVerb());
        Add(new EndVerb());
    }

    /// <summary>A verb about one study.</summary>
    private abstract class NamedVerb : Verb
    {
        private readonly Argument<string> _name = new("NAME") { Description = "The study's name." };

        protected NamedVerb(string name, string description, string example)
            : base(name, description, example) => Add(_name);

        protected string NameOf(Invocation call) => call.Get(_name);

        protected void SayStatus(Invocation call, IServiceProvider services)
        {
            call.Say("");
            call.Say(StudyLines.Of(services.GetRequiredService<StudyQueries>().Named(NameOf(call))));
        }

        protected void SayWarnings(Invocation call, IServiceProvider services) =>
            StudyLines.Warn(call, services.GetRequiredService<FindingsDesk>().Warnings(NameOf(call)));
    }

    private sealed class AddVerb : NamedVerb
    {
        private readonly StudyOptions _options;

        public AddVerb()
            : base(
                "add",
                "Add a study. Its seasons then draw no days of their own.",
                "study add lakes --station KCLE,KBUF --years 2000-2020 --days 1000"
            ) => _options = new(this);

        public override async Task<int> RunAsync(Invocation call)
        {
            var request = _options.Of(call);
            await using var services = call.Services();
            call.Say(services.GetRequiredService<StudyDesk>().Add(NameOf(call), request, call.Sign(null)));
            SayWarnings(call, services);
            SayStatus(call, services);
            return ExitCode.Success;
        }
    }

    private sealed class ChangeVerb : NamedVerb
    {
        private readonly StudyOptions _options;

        public ChangeVerb()
            : base("change", "Raise a study's budget, add stations or years to it, or change its aim.", "study change lakes --years 2021 --days 1200") =>
            _options = new(this, isNew: false);

        public override async Task<int> RunAsync(Invocation call)
        {
            var request = _options.Of(call);
            await using var services = call.ServicesOnStoredData();
            call.Say(services.GetRequiredService<StudyDesk>().Change(NameOf(call), request, call.Sign(null)));
            SayWarnings(call, services);
            SayStatus(call, services);
            return ExitCode.Success;
        }
    }

    private sealed class EndVerb() : NamedVerb("end", "Stop a study's draws for good. It keeps the estimate of its screened rounds.", "study end lakes")
    {
        public override async Task<int> RunAsync(Invocation call)
        {
            await using var services = call.ServicesOnStoredData();
            call.Say(services.GetRequiredService<StudyDesk>().End(NameOf(call), call.Sign(null)));
            SayStatus(call, services);
            return ExitCode.Success;
        }
    }

    private sealed class ShowVerb() : NamedVerb("show", "Show a study's answer, its years, and what it waits for.", "study show lakes")
    {
        public override async Task<int> RunAsync(Invocation call)
        {
            await using var services = call.ServicesOnStoredData();
            var answer = services.GetRequiredService<FindingsDesk>().Answer(new() { Study = NameOf(call) });
            call.Say([.. StudyLines.Of(answer.Status), "", .. StudyText.Answer(answer)]);
            SayWarnings(call, services);
            call.Say("");
            new CsvTable<StudyYearTotal>
            {
                { "Season", year => year.Season },
                { "Stations", year => year.Stations },
                { "Screened", year => year.DaysScreened },
                { "Estimate", year => year.Estimate is null ? "-" : $"{year.Estimate:N0}" },
                { $"{answer.Confidence * 100:0.#}% interval", year => year.Lower is null ? "-" : $"{year.Lower:N0} - {year.Upper:N0}" },
                { "Index", year => year.Index is null ? "-" : $"{year.Index:N0}" },
                { "Its interval", year => year.IndexLower is null ? "-" : $"{year.IndexLower:N0} - {year.IndexUpper:N0}" },
                { "State", year => year.Provisional ? "provisional" : year.Estimate is null ? "-" : "final" },
            }.Print(call.Out, answer.Years);
            call.Say("");
            call.Say(answer.Status.Changes.Select(change => $"{change.At:yyyy-MM-dd}, {change.By}: {change.WithReason()}"));
            return ExitCode.Success;
        }
    }

    private sealed class ListVerb() : Verb("list", "List the studies, and what each waits for.", "study list")
    {
        public override async Task<int> RunAsync(Invocation call)
        {
            await using var services = call.ServicesOnStoredData();
            var lines = services.GetRequiredService<StudyQueries>().All().SelectMany(StudyLines.Of);
            call.Say(lines.DefaultIfEmpty("There is no study. Start with `roostcount study plan`."));
            return ExitCode.Success;
        }
    }
}
