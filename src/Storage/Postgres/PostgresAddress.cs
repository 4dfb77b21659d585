using Npgsql;

namespace Roostcount.Storage.Postgres;

public static class PostgresAddress
{
    /// <summary>Npgsql's connection string, from one such or from a postgres:// address.</summary>
    /// <exception cref="StorageException">It is malformed. The message never repeats it, since it holds a password.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        try
        {
            var builder = text.StartsWith("postgres", StringComparison.OrdinalIgnoreCase)
                ? FromUri(new Uri(text))
                : new NpgsqlConnectionStringBuilder(text);

            // An import or a restore holds the write lock for longer than the default 30 s.
            builder.CommandTimeout = Math.Max(builder.CommandTimeout, 300);
            return string.IsNullOrEmpty(builder.Host) ? throw new FormatException() : builder;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            throw new StorageException(
                "The setting database.postgres is malformed. Write it as Host=SERVER;Database=roostcount;Username=USER;Password=PASSWORD."
            );
        }
    }

    private static NpgsqlConnectionStringBuilder FromUri(Uri uri)
    {
        var user = Array.ConvertAll(uri.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        var builder = new NpgsqlConnectionStringBuilder
        {
            Host = uri.Host,
            Port = uri.Port > 0 ? uri.Port : NpgsqlConnection.DefaultPort,
            Database = Uri.UnescapeDataString(uri.AbsolutePath.Trim('/')),
            Username = user[0],
            Password = user.ElementAtOrDefault(1),
        };
        foreach (
            var pair in uri
                .Query.TrimStart('?')
                .Split('&', StringSplitOptions.RemoveEmptyEntries)
                .Select(pair => pair.Split('=', 2))
        )
        {
            var value = Uri.UnescapeDataString(pair[^1]);
            builder[pair[0]] = pair[0] == "sslmode" ? value.Replace("-", "", StringComparison.Ordinal) : value;
        }

        return builder;
    }
}
