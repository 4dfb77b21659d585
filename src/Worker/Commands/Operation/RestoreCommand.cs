using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Roostcount.Review.Access;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Totals;
using Roostcount.Worker.Backups;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Operation;

internal sealed class RestoreCommand : Verb
{
    private readonly Argument<string> _file = new("FILE") { Description = "A file from `roostcount backup`." };

    private readonly Option<bool> _discard = new("--discard-newer")
    {
        Description = "Go on although the backup lacks reviews, imports or rulings that the database has.",
    };

    public RestoreCommand()
        : base(
            "restore",
            "Replace the database's content with a backup's. What it held is first saved in backups/.",
            "restore /mnt/backups/roostcount.db"
        )
    {
        Add(_file);
        Add(_discard);
    }

    public override async Task<int> RunAsync(Invocation call)
    {
        var file = call.Get(_file);
        var data = call.Data;
        if (!File.Exists(file) || new FileInfo(file).Length == 0 || Paths.AreSame(file, data.DatabaseFile))
        {
            throw new CommandException(
                $"{file} does not exist, is empty, or is the database itself. Name a file from `roostcount backup`."
            );
        }

        data.Prepare();
        var scratch = Directory.CreateDirectory(Path.Combine(data.Backups, $"restoring-{Environment.ProcessId}"));
        try
        {
            using var backup = BackupFile.OpenCopy(file, Path.Combine(scratch.FullName, "copy.db"));
            var saved = DataFolder.NewBackupIn(data.Backups, "before-restore");
            var (before, revoked) = await SaveAsync(call, backup, saved);
            await using var services = call.Services();
            var database = services.GetRequiredService<Database>();
            database.ReplaceWith(backup);
            call.Say($"Restored {file} into {database.Description}. What was there is in {saved}.");
            SayReviewers(call, revoked, services.GetRequiredService<Reviewers>().Active());
            call.SayMoves(TotalsMoved.Between(before, services.GetRequiredService<SurveyTotals>().All(), byName: true));
            return ExitCode.Success;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static void SayReviewers(Invocation call, List<string> revoked, List<Reviewer> active)
    {
        if (revoked.Count > 0)
        {
            call.Say($"Revoked since the backup, and still revoked: {string.Join(", ", revoked)}.");
        }

        if (active.Count > 0)
        {
            call.Say($"Reviewers who can sign in: {string.Join(", ", active.Select(one => one.Name))}. Revoke any who should not.");
        }
    }

    /// <summary>Saves what the database holds, or moves a corrupt one away. Returns its totals, and who stays revoked.</summary>
    private async Task<(IReadOnlyList<SurveyTotal> Totals, List<string> Revoked)> SaveAsync(
        Invocation call,
        Database backup,
        string saved
    )
    {
        try
        {
            await using var services = call.Services();
            var current = services.GetRequiredService<Database>();
            current.Verify();
            if (BackupComparison.WorkMissingFrom(backup, current) is [_, ..] newer && !call.Get(_discard))
            {
                throw new CommandException(
                    $"The backup lacks work that the database has: {string.Join(", ", newer)}. Nothing was changed. "
                        + "To restore it all the same, give --discard-newer; the database is first saved in backups/."
                );
            }

            current.BackUp(saved);
            call.Say(BackupComparison.OtherChanges(backup, current));
            return (services.GetRequiredService<SurveyTotals>().All(), BackupComparison.CarryReviewers(current, backup));
        }
        catch (StorageException error) when (error.IsCorruption)
        {
            BackupFile.MoveCorrupt(call.Data, saved);
            return ([], []);
        }
    }
}
