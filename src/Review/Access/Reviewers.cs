using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;

namespace Roostcount.Review.Access;

/// <summary>Who may screen. Tokens are random and long, so a plain hash keeps them safe at rest.</summary>
public sealed class Reviewers(Database database, TimeProvider clock)
{
    private const int LongestName = 80;
    private const int TokenBytes = 32;

    public IReadOnlyList<Reviewer> All() => database.Read(db => db.Reviewers.OrderBy(reviewer => reviewer.Id).ToList());

    /// <summary>Returns the token, which is shown this once. A revoked name may be added again, and gets a new one.</summary>
    public string Add(string name)
    {
        name = name.Trim();
        if (name.Length is 0 or > LongestName || name.Any(char.IsControl))
        {
            throw new ReviewException(Refusal.Invalid, $"A reviewer's name is one line of 1 to {LongestName} characters.");
        }

        var token = Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(TokenBytes));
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

    /// <summary>Whose token it is, if anyone's, and whether there have ever been reviewers.</summary>
    internal (string? Name, bool AnyExist) Identify(string? token)
    {
        var hash = Hash(token ?? "");
        return database.Read(db =>
        {
            var owners = db.Reviewers.Where(reviewer => reviewer.TokenHash == hash && reviewer.RevokedAt == null);
            var name = owners.Select(reviewer => reviewer.Name).FirstOrDefault();
            return (name, name is not null || db.Reviewers.Any());
        });
    }

    private static Reviewer? ActiveNamed(RoostContext db, string name) =>
        db
            .Reviewers.Where(reviewer => reviewer.RevokedAt == null)
            .AsEnumerable()
            .FirstOrDefault(reviewer => reviewer.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static string Hash(string token) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(token)));
}
