using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Microsoft.EntityFrameworkCore;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;

namespace Roostcount.Review.Access;

/// <summary>Who may screen. Tokens are random and long, so a plain hash keeps them safe at rest.</summary>
public sealed class Reviewers(Database database, TimeProvider clock)
{
    private const int LongestName = 80;
    private const int TokenBytes = 32;

    /// <summary>How long a browser stays signed in.</summary>
    internal static readonly TimeSpan SignInLife = TimeSpan.FromDays(180);

    public IReadOnlyList<Reviewer> All() => database.Read(db => db.Reviewers.OrderBy(reviewer => reviewer.Id).ToList());

    /// <summary>Returns the token, which is shown this once. A revoked name may be added again, and gets a new one.</summary>
    public string Add(string name)
    {
        name = name.Trim();
        if (name.Length is 0 or > LongestName || name.Any(char.IsControl))
        {
            throw new ReviewException(Refusal.Invalid, $"A reviewer's name is one line of 1 to {LongestName} characters.");
        }

        var token = NewToken();
        var reviewer = new Reviewer
        {
            Name = name,
            TokenHash = Hash(token),
            AddedAt = clock.UtcNow(),
        };
        database.Write(db =>
        {
            if (ActiveNamed(db, name) is not null)
            {
                throw new ReviewException(
                    Refusal.Conflict,
                    $"'{name}' is already a reviewer. For a new link, revoke the name and add it again."
                );
            }

            db.Reviewers.Add(reviewer);
        });
        return token;
    }

    public void Revoke(string name) =>
        database.Write(db =>
        {
            if (ActiveNamed(db, name.Trim()) is not { } reviewer)
            {
                throw new ReviewException(Refusal.NotFound, $"There is no active reviewer '{name}'. See `roostcount reviewer list`.");
            }

            reviewer.RevokedAt = clock.UtcNow();
        });

    /// <summary>Those who can sign in.</summary>
    internal List<Reviewer> Active() => [.. All().Where(reviewer => reviewer.RevokedAt is null)];

    /// <summary>Trades the token of a personal link for one that is this browser's alone.</summary>
    internal string SignIn(string? linkToken)
    {
        var (link, token, now) = (Hash(linkToken ?? ""), NewToken(), clock.UtcNow());

        // Asked before the write, so that strangers cannot hold up other writers.
        if (!database.Read(db => db.Reviewers.Any(reviewer => reviewer.TokenHash == link && reviewer.RevokedAt == null)))
        {
            throw new ReviewException(Refusal.NotSignedIn, "This link is not valid, or was revoked. Ask for a new one.");
        }

        database.Write(db =>
        {
            db.SignIns.Where(browser => browser.EndsAt <= now).ExecuteDelete();
            db.SignIns.Add(
                new()
                {
                    TokenHash = Hash(token),
                    LinkHash = link,
                    EndsAt = now + SignInLife,
                }
            );
        });
        return token;
    }

    /// <summary>Ends a browser's token. That of a link stays as it is.</summary>
    internal void SignOut(string token)
    {
        var hash = Hash(token);
        database.Write(db => db.SignIns.Where(browser => browser.TokenHash == hash).ExecuteDelete());
    }

    /// <summary>Whose link or browser has this token, if anyone's, and whether there have ever been reviewers.</summary>
    internal (string? Name, bool AnyExist) Identify(string? token)
    {
        var (hash, now) = (Hash(token ?? ""), clock.UtcNow());
        return database.Read(db =>
        {
            var links = db.SignIns.Where(browser => browser.TokenHash == hash && browser.EndsAt > now).Select(browser => browser.LinkHash);
            var owners = db.Reviewers.Where(reviewer => reviewer.RevokedAt == null && (reviewer.TokenHash == hash || links.Contains(reviewer.TokenHash)));
            var name = owners.Select(reviewer => reviewer.Name).FirstOrDefault();
            return (name, name is not null || db.Reviewers.Any());
        });
    }

    private static string NewToken() => Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(TokenBytes));

    /// <summary>How many days have unsubmitted work from before there were reviewers. Nobody who signs in can see it.</summary>
    internal int DaysWithLocalDrafts() =>
        database.Read(db => db.Drafts.Where(draft => draft.Reviewer == Gate.LocalName && draft.Content != null).Select(draft => draft.DayId).Distinct().Count());

    private static Reviewer? ActiveNamed(RoostContext db, string name) =>
        db
            .Reviewers.Where(reviewer => reviewer.RevokedAt == null)
            .AsEnumerable()
            .FirstOrDefault(reviewer => reviewer.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static string Hash(string token) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(token)));
}
