using System.Data.Common;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Roostcount.Storage.Sqlite;

/// <summary>
/// Inserts rows through one prepared statement. On SQLite, EF Core writes and prepares a statement for each row, which would be a
/// quarter of an import's time. The columns and their conversions still come from its model.
/// </summary>
internal static class SqliteInserts
{
    public static void Insert(DbConnection connection, IEntityType table, IReadOnlyList<object> rows)
    {
        if (rows.Count == 0)
        {
            return;
        }

        var generatedId = table.GetProperties().SingleOrDefault(column => column.ValueGenerated == ValueGenerated.OnAdd);
        var columns = table.GetProperties().Where(column => column != generatedId).ToList();
        var names = columns.Select((_, index) => $"@p{index}").ToList();
        using var command = connection.CreateCommand();
        command.CommandText =
            $"INSERT INTO \"{table.GetTableName()}\" ({string.Join(", ", columns.Select(column => $"\"{column.GetColumnName()}\""))}) "
            + $"VALUES ({string.Join(", ", names)})";
        foreach (var row in rows)
        {
            command.Parameters.Clear();
            foreach (var (column, name) in columns.Zip(names))
            {
                var value = column.GetGetter().GetClrValue(row);
                command.Parameters.Add(column.GetRelationalTypeMapping().CreateParameter(command, name, value));
            }

            command.ExecuteNonQuery();
            generatedId?.PropertyInfo!.SetValue(row, LastId(connection));
        }

        foreach (var owned in table.GetNavigations().Where(navigation => navigation.IsCollection))
        {
            Insert(connection, owned.TargetEntityType, [.. rows.SelectMany(row => Linked(row, owned))]);
        }
    }

    private static int LastId(DbConnection connection) =>
        checked((int)SQLitePCL.raw.sqlite3_last_insert_rowid(((SqliteConnection)connection).Handle));

    /// <summary>The rows that this one owns, each now pointing at it.</summary>
    private static List<object> Linked(object row, INavigation owned)
    {
        var id = owned.ForeignKey.PrincipalKey.Properties.Single().GetGetter().GetClrValue(row);
        var link = owned.ForeignKey.Properties.Single().PropertyInfo!;
        var children = ((IEnumerable<object>)owned.GetGetter().GetClrValue(row)!).ToList();
        children.ForEach(child => link.SetValue(child, id));
        return children;
    }
}
