using Microsoft.Extensions.DependencyInjection;
using Roostcount.Review.Screening;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Configuration;
using Roostcount.Worker.Demo;
using Roostcount.Worker.Hosting;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Start;

internal sealed class DemoCommand : Verb
{
    private readonly PageServing _page;

    public DemoCommand()
        : base(
            "demo",
            "Simulate a short season and its past, run the real pipeline on it, and serve the page. Without --data, nothing is kept.",
            "demo"
        ) => _page = new(this);

    public override async Task<int> RunAsync(Invocation call)
    {
        using var scratch = call.Get(Invocation.DataOption) is null ? new ScratchFolder("roostcount-demo-") : null;
        var data = scratch?.AsDataFolder() ?? call.Data;
        var settings = _page.Apply(call, DemoSeason.SettingsFrom(call.Settings, data));
        await using var app = Server.Build(settings, data, call.Surroundings, call.Terminal, services =>
            services.AddSingleton<DemoSeason>().AddSingleton<EarlierYears>().AddSingleton<SimulatedAnswers>(DemoAnswers.Of)
        );
        call.Terminal.WriteLine($"Simulating and counting {DemoSeason.Days} mornings. None of these birds is real.");
        var season = app.Services.GetRequiredService<DemoSeason>();
        var truth = await call.Terminal.ProgressAsync("Counting days", DemoSeason.Days, step => season.RunAsync(step, call.Cancel));
        var config = Path.Combine(data.Path, SettingsLoader.FileName);
        if (!File.Exists(config))
        {
            await File.WriteAllTextAsync(config, DemoSeason.ConfigOf(settings), call.Cancel);
        }

        call.Out.WriteLine(
            $"The simulated season holds {truth:N0} bird-days. Screen the queued days to see how near the estimate comes. "
                + "Its earlier years have simulated reviews."
        );
        await PageServing.RunAsync(app, call);
        return ExitCode.Success;
    }
}
