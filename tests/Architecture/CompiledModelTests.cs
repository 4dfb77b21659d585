using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Roostcount.Storage.Sqlite;
using Roostcount.Storage.Sqlite.CompiledModel;

namespace Roostcount.Tests.Architecture;

public class CompiledModelTests
{
    [Fact]
    public void The_compiled_model_is_in_use_and_says_what_the_context_does()
    {
        using var db = new SqliteContext(SqliteContext.Options(""));
        Assert.IsType<SqliteContextModel>(db.Model);

        var described = db.GetService<IDesignTimeModel>().Model;
        Assert.True(Columns(described).SequenceEqual(Columns(db.Model)), "The model has changed. Run tools/compile-model.");
    }

    private static List<string> Columns(IModel model) =>
        [
            .. from table in model.GetEntityTypes()
            from column in table.GetProperties()
            select string.Join(
                " ",
                table.GetTableName(),
                column.GetColumnName(),
                column.ClrType,
                column.IsNullable,
                column.ValueGenerated,
                column.IsKey(),
                column.IsForeignKey(),
                column.IsIndex(),
                column.GetTypeMapping().Converter?.GetType(),
                column.GetValueComparer().GetType()
            ),
        ];
}
