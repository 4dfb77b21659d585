using Roostcount.Review.Access;

namespace Roostcount.Tests.Histories;

internal sealed partial class History
{
    private (string File, Truth Truth)? _backup;

    /// <summary>Ends a history in PostgreSQL, which must then give the same exports.</summary>
    [Plays(Theme.Any, 0, "move-to-postgres")]
    public async Task MoveTo(string postgres)
    {
        var before = await Exports();
        (await _product.Lab.Set("database.postgres", postgres).Run("move-to-postgres")).Succeeded();
        Assert.Equal(before, await Exports());

        async Task<string> Exports() =>
            (await _product.Lab.Run("export", "totals")).Succeeded().Out + (await _product.Lab.Run("export", "draws")).Succeeded().Out;
    }

    [Plays(Theme.Any, 1, "backup", "restore")]
    public async Task BackUpOrRestore()
    {
        if (_backup is null && _product.Total() is null)
        {
            // A backup of nothing is refused, since any other SQLite file would look the same.
            return;
        }

        if (_backup is not var (file, truth))
        {
            _backup = ((await _product.Lab.Run("backup")).Succeeded().Out.Trim(), _truth);
            return;
        }

        if (_truth.Reviews.Count > truth.Reviews.Count)
        {
            (await _product.Lab.Run("restore", file)).Refused(1, $"{_truth.Reviews.Count - truth.Reviews.Count} review", "--discard-newer");
            Assert.Equal(_truth.Reviews.Count, _product.Reviews());
        }

        // What the restore replaced is the next one's backup, so that nothing is shown to be lost.
        var saved = (await _product.Lab.Run("restore", file, "--discard-newer"))
            .Succeeded()
            .Out.Split("What was there is in ")[1]
            .Split(".\n")[0];
        _backup = _truth.Reviews.Count >= truth.Reviews.Count ? null : (saved, _truth);
        using (var replaced = Storage.Database.OpenFile(saved))
        {
            Assert.Equal(_truth.Reviews.Count, replaced.Read(db => db.Reviews.Count(review => !review.IsImported)));
        }

        _truth = truth with { Counting = _truth.Counting };
        await _product.Configure(_product.Settings);
    }

    /// <summary>Reviewers come and go, and sign in and out. That moves no total.</summary>
    [Plays(Theme.Any, 1, "reviewer add", "reviewer revoke")]
    public Task Admit()
    {
        var before = Summary(_product.Total());
        var (reviewers, name) = (_product.Get<Reviewers>(), $"simulated {Log.Count}");
        var link = reviewers.Add(name);
        var (kept, ended) = (reviewers.SignIn(link), reviewers.SignIn(link));
        reviewers.SignOut(ended);
        var isRevoked = OneIn(2);
        if (isRevoked)
        {
            reviewers.Revoke(name);
        }

        Assert.Equal((isRevoked ? null : name, null), (reviewers.Identify(kept).Name, reviewers.Identify(ended).Name));
        Assert.Equal(before, Summary(_product.Total()));
        return Task.CompletedTask;
    }
}
