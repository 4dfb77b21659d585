using Microsoft.Data.Sqlite;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Storage;

namespace Roostcount.Bench;

/// <summary>
/// A simulated network, made of row-for-row copies of some stored seasons, since importing so many would take half an hour. A day gets
/// its tracks and evidence only when it is to be reviewed. A study reads those of no other.
/// </summary>
internal sealed class SeasonCopies : IDisposable
{
    private readonly SqliteConnection _connection;
    private readonly Dictionary<(string Station, int Year), long> _originals = [];

    public SeasonCopies(Product from, Product to, IEnumerable<string> stations, IEnumerable<int> years)
    {
        var (original, copy) = (new DataFolder(from.Data).DatabaseFile, new DataFolder(to.Data).DatabaseFile);
        Directory.CreateDirectory(to.Data);
        File.Copy(original, copy);
        _connection = new($"Data Source={copy};Pooling=False");
        _connection.Open();
        Execute($"ATTACH '{original}' AS original");
        Execute("BEGIN; DELETE FROM Draws; DELETE FROM Tracks; DELETE FROM Days; DELETE FROM ImportEntries; DELETE FROM Surveys");
        var seasons = (long)Execute("SELECT count(*) FROM original.Surveys")!;
        foreach (var (index, (station, year)) in stations.SelectMany(_ => years, (station, year) => (station, year)).Index())
        {
            var source = _originals[(station, year)] = index % seasons + 1;
            var moved = (string column) => (column, $"'{year}' || substr({column}, 5)");
            Copy("Surveys", $"Id = {source}", ("Id", $"{index + 1}"), ("Station", $"'{station}'"), ("Season", $"'{year}'"), moved("FirstDate"), moved("LastDate"));
            Copy("Days", $"SurveyId = {source}", ("Id", "NULL"), ("SurveyId", $"{index + 1}"), ("Station", $"'{station}'"), moved("Date"));
        }

        Execute("COMMIT");
    }

    public void AddEvidence(WaitingDraw draw)
    {
        var original = $"FROM original.Days WHERE SurveyId = {_originals[(draw.Station, draw.Date.Year)]} AND substr(Date, 6) = '{draw.Date:MM-dd}'";
        var copy = $"(SELECT Id FROM main.Days WHERE Station = '{draw.Station}' AND Date = '{draw.Date.Iso()}')";
        Copy("Tracks", $"DayId = (SELECT Id {original})", ("DayId", copy));
        Copy("ImportEntries", $"(Station, Date) = (SELECT Station, Date {original})", ("Id", "NULL"), ("Station", $"'{draw.Station}'"), ("Date", $"'{draw.Date.Iso()}'"));
    }

    public void Dispose() => _connection.Dispose();

    private void Copy(string table, string which, params (string Column, string Value)[] changes)
    {
        var columns = ((string)Execute($"SELECT group_concat(name) FROM pragma_table_info('{table}', 'main')")!).Split(',');
        var values = columns.Select(column => Array.Find(changes, change => change.Column == column).Value ?? $"\"{column}\"");
        Execute($"INSERT INTO main.{table} SELECT {string.Join(", ", values)} FROM original.{table} WHERE {which}");
    }

    private object? Execute(string sql)
    {
        using var command = new SqliteCommand(sql, _connection);
        return command.ExecuteScalar();
    }
}
