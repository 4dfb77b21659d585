using System.CommandLine;
using System.Text;
using Roostcount.Import.Files;
using Roostcount.Measurement.DayModel;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Trials;

internal sealed class FitPriorCommand : Verb
{
    private readonly Argument<string[]> _tables = new("TABLE")
    {
        Description = "Fully screened tables, as for replay.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string> _out = new("--out")
    {
        Description = "The file to write, instead of standard output.",
        HelpName = "FILE",
    };
    private readonly TableFlags _table;

    public FitPriorCommand()
        : base(
            "fit-prior",
            "Fit the day model's prior, for replay --prior or the setting measurement.prior.",
            "fit-prior KCLE.csv KBUF.csv KGRB.csv --out prior.json"
        )
    {
        Add(_tables);
        Add(_out);
        _table = new(this);
    }

    public override Task<int> RunAsync(Invocation call)
    {
        var tables = call.Files(_tables).Select(path => CountTableFile.Read(path, _table.Of(call))).ToList();
        call.Terminal.WriteLine("Fitting. This takes a few seconds for each table.");
        var json = PriorFitter.Fit(tables).ToJson() + "\n";
        if (call.Get(_out) is { } path)
        {
            OutputFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(json)));
        }
        else
        {
            call.Out.Write(json);
        }

        return Task.FromResult(ExitCode.Success);
    }
}
