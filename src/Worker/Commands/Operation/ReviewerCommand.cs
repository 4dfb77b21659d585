using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Roostcount.Review;
using Roostcount.Review.Access;
using Roostcount.Review.Exports;
using Roostcount.Storage.Model;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Operation;

internal sealed class ReviewerCommand : Command
{
    public ReviewerCommand()
        : base("reviewer", "Say who may screen. Once there is a reviewer, everyone must sign in.")
    {
        Add(new AddVerb());
        Add(new ListVerb());
        Add(new RevokeVerb());
    }

    private sealed class AddVerb : Verb
    {
        private readonly Argument<string> _name = new("NAME") { Description = "It is stored with each of their reviews." };

        public AddVerb()
            : base("add", "Add a reviewer, and print their personal sign-in link.", "reviewer add NAME") => Add(_name);

        public override async Task<int> RunAsync(Invocation call)
        {
            await using var services = call.Services();
            var review = call.Settings.Review;
            var address = review.AddressForLinks();
            var reviewers = services.GetRequiredService<Reviewers>();
            var token = reviewers.Add(call.Get(_name));
            call.Out.WriteLine(SignIn.Link(address, token));
            var advice = review.PublicUrl is null
                ? " If the page is reached at another address, change the link's start, or set review.publicUrl."
                : "";
            call.Terminal.WriteLine(
                "Send this link privately: it is shown only now, and works until it is revoked. "
                    + $"The part after # is also the token for scripts.{advice}"
            );
            if (reviewers.All() is [{ Name: not Gate.LocalName }] && reviewers.DaysWithLocalDrafts() is > 0 and var days)
            {
                call.Terminal.WriteLine(
                    $"warning: Work on {Vocabulary.Count(days, "day")} was not submitted, and is kept under the name {Gate.LocalName}. "
                        + $"To finish it, run `roostcount reviewer add {Gate.LocalName}` and sign in with that link."
                );
            }

            return ExitCode.Success;
        }
    }

    private sealed class ListVerb() : Verb("list", "List the reviewers.", "reviewer list")
    {
        public override async Task<int> RunAsync(Invocation call)
        {
            await using var services = call.ServicesOnStoredData();
            new CsvTable<Reviewer>
            {
                { "Name", reviewer => reviewer.Name },
                { "Added", reviewer => $"{reviewer.AddedAt:yyyy-MM-dd}" },
                { "State", reviewer => reviewer.RevokedAt is { } time ? $"revoked {time:yyyy-MM-dd}" : "active" },
            }.Print(call.Out, services.GetRequiredService<Reviewers>().All());
            return ExitCode.Success;
        }
    }

    private sealed class RevokeVerb : Verb
    {
        private readonly Argument<string> _name = new("NAME");

        public RevokeVerb()
            : base("revoke", "End a reviewer's access at once. Their reviews stay.", "reviewer revoke NAME") => Add(_name);

        public override async Task<int> RunAsync(Invocation call)
        {
            await using var services = call.ServicesOnStoredData();
            services.GetRequiredService<Reviewers>().Revoke(call.Get(_name));
            call.Out.WriteLine($"Revoked {Terminal.OneLine(call.Get(_name))}.");
            return ExitCode.Success;
        }
    }
}
