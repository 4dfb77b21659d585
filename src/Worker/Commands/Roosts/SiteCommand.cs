using System.CommandLine;
using Roostcount.Import.Sites;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Sites;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Roosts;

internal sealed class SiteCommand : Command
{
    public SiteCommand()
        : base("site", "Name, describe and watch the places where roosts start.")
    {
        Command[] verbs =
        [
            new AddVerb(),
            new ImportVerb(),
            new SiteListVerb(),
            new RenameVerb(),
            new DescribeVerb(),
            new MergeVerb(),
            new WatchVerb(),
            new UnwatchVerb(),
            new SiteSheetVerb(),
            new SiteLoopVerb(),
            new SiteChangesVerb(),
            new UndoVerb(),
        ];
        Array.ForEach(verbs, Add);
    }

    public static Argument<string> SiteArgument() => new("SITE") { Description = "Its name or its id, as `site list` gives them." };

    private static Option<string> AtOption(string description) => new("--at") { Description = description, HelpName = "LAT,LON" };

    private static Place PlaceOf(string text) =>
        Degrees.ParsePlace(text) ?? throw new UsageException($"--at '{text}' is not a latitude and a longitude. Write it as {Degrees.Example}.");

    private sealed class AddVerb : SiteChangeVerb
    {
        private readonly Argument<string> _name = new("NAME");
        private readonly Option<string> _at = AtOption("Its latitude and longitude, in degrees.");
        private readonly SiteDetailOptions _details;

        public AddVerb()
            : base("add", "Add a named site.", $"site add Bracken --at {Degrees.Example}", mayBeFirst: true)
        {
            _at.Required = true;
            Add(_name);
            Add(_at);
            _details = new(this);
        }

        protected override Func<SiteDesk, SiteReceipt> ChangeOf(Invocation call)
        {
            var entry = new SiteEntry(PlaceOf(call.Get(_at)!), _details.Of(call) with { Name = call.Get(_name) });
            return desk => desk.Add([entry], call.Sign(null));
        }
    }

    private sealed class ImportVerb : SiteChangeVerb
    {
        private readonly Argument<string> _file = new("FILE") { Description = "A table with name, latitude and longitude, or GeoJSON points with a name." };
        private readonly TableFlags _flags;

        public ImportVerb()
            : base("import", "Add all the sites of a file, or none.", "site import caves.csv", mayBeFirst: true)
        {
            Add(_file);
            _flags = new(this);
        }

        protected override Func<SiteDesk, SiteReceipt> ChangeOf(Invocation call)
        {
            var entries = SiteFile.Read(call.Get(_file), _flags.Of(call));
            return desk => desk.Add(entries, call.Sign(null));
        }
    }

    private sealed class RenameVerb : SiteChangeVerb
    {
        private readonly Argument<string> _site = SiteArgument();
        private readonly Argument<string> _name = new("NAME");

        public RenameVerb()
            : base("rename", "Give a site a name, or another. Its id stays.", "site rename KEWX-29.69N-98.37W Bracken")
        {
            Add(_site);
            Add(_name);
        }

        protected override Func<SiteDesk, SiteReceipt> ChangeOf(Invocation call) => desk => desk.Describe(call.Get(_site), new(call.Get(_name)), call.Sign(null));
    }

    private sealed class DescribeVerb : SiteChangeVerb
    {
        private readonly Argument<string> _site = SiteArgument();
        private readonly SiteDetailOptions _details;

        public DescribeVerb()
            : base("describe", "Give a site a species or notes, or confirm it on the ground.", "site describe Bracken --confirmed yes")
        {
            Add(_site);
            _details = new(this);
        }

        protected override Func<SiteDesk, SiteReceipt> ChangeOf(Invocation call)
        {
            var details = _details.Of(call);
            return details == new SiteDetails()
                ? throw new UsageException("Say what to change, with --species, --notes or --confirmed.")
                : desk => desk.Describe(call.Get(_site), details, call.Sign(null));
        }
    }

    private sealed class MergeVerb : SiteChangeVerb
    {
        private readonly Argument<string> _site = SiteArgument();
        private readonly Argument<string> _into = new("INTO") { Description = "The site that stays, and takes the other's roosts." };

        public MergeVerb()
            : base("merge", "Make one site part of another. Its name and id then lead to the other.", "site merge KEWX-29.62N-98.43W Bracken")
        {
            Add(_site);
            Add(_into);
        }

        protected override Func<SiteDesk, SiteReceipt> ChangeOf(Invocation call) => desk => desk.Merge(call.Get(_site), call.Get(_into), call.Sign(null));
    }

    private sealed class WatchVerb : SiteChangeVerb
    {
        private readonly Argument<string> _name = new("NAME") { Description = "A site, or with --at and --km a name for the circle." };
        private readonly Option<string> _at = AtOption("The circle's centre.");
        private readonly Option<double?> _km = new("--km") { Description = "The circle's radius.", HelpName = "KM" };

        public WatchVerb()
            : base("watch", "Have every bulletin tell first of a site, or of a circle.", "site watch Refuge --at 41.62,-83.21 --km 25")
        {
            Add(_name);
            AddAll(_at, _km);
        }

        protected override Func<SiteDesk, SiteReceipt> ChangeOf(Invocation call) =>
            (call.Get(_at), call.Get(_km)) switch
            {
                (null, null) => desk => desk.Describe(call.Get(_name), new(IsWatched: true), call.Sign(null)),
                ({ } at, { } km) when PlaceOf(at) is var centre => desk => desk.Watch(new(call.Get(_name), centre.Latitude, centre.Longitude, km), call.Sign(null)),
                _ => throw new UsageException("A circle needs both --at and --km."),
            };
    }

    private sealed class UnwatchVerb : SiteChangeVerb
    {
        private readonly Argument<string> _name = new("NAME") { Description = "A site, or a circle." };

        public UnwatchVerb()
            : base("unwatch", "Stop watching a site or a circle.", "site unwatch Refuge") => Add(_name);

        protected override Func<SiteDesk, SiteReceipt> ChangeOf(Invocation call) => desk => desk.Unwatch(call.Get(_name), call.Sign(null));
    }

    private sealed class UndoVerb : SiteChangeVerb
    {
        private readonly Argument<int> _change = new("ID") { Description = "Its number, as `site changes` gives it." };

        public UndoVerb()
            : base("undo", "Take a change back. It stays stored.", "site undo 3") => Add(_change);

        protected override Func<SiteDesk, SiteReceipt> ChangeOf(Invocation call) => desk => desk.Undo(call.Get(_change), call.Sign(null));
    }
}
