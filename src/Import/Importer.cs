using Roostcount.Import.Files;
using Roostcount.Radar.Sources;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Settings;
using Roostcount.Surveys.Totals;

namespace Roostcount.Import;

/// <param name="Id">Null if nothing was stored, since nothing was new.</param>
internal sealed record ImportOutcome(int? Id, ILookup<ImportEffect, StationDay> Effects, List<string> Moves);

/// <summary>Hands a batch to the surveys as evidence, in one transaction. What then stands is theirs to decide.</summary>
internal sealed class Importer(
    Ledger ledger,
    EvidenceDesk desk,
    SurveyTotals totals,
    SurveyQueue queue,
    SeasonCalendar calendar,
    TimeProvider clock
)
{
    /// <param name="source">Where the days' scans are, if not in the configured source.</param>
    public ImportOutcome Store(ImportBatch batch, SourceSettings? source, bool dryRun, Action step)
    {
        var stations = new Selection(batch.Stations);
        var before = totals.MovedBy(stations);
        var outcome = ledger.Write(
            (db, rules) =>
            {
                var (id, effects) = Store(db, rules, batch, source, step);
                return new ImportOutcome(id, effects, dryRun ? TotalsMoved.Between(before, totals.MovedBy(db, stations)) : []);
            },
            commit: !dryRun
        );
        if (dryRun)
        {
            return outcome;
        }

        queue.TopUp(stations.Stations);
        return outcome with { Moves = TotalsMoved.Between(before, totals.MovedBy(stations)) };
    }

    private (int? Id, ILookup<ImportEffect, StationDay> Effects) Store(
        RoostContext db,
        RulesInForce rules,
        ImportBatch batch,
        SourceSettings? source,
        Action step
    )
    {
        var grouped = batch.Days.Keys.ToLookup(day => (day.Station, Season: calendar.SeasonOf(day.Station, day.Date)));
        var seasons = grouped.Where(days => days.Key.Season is not null).ToList();
        var outside = grouped.Where(days => days.Key.Season is null).SelectMany(days => days);
        var effects = outside.Select(day => (Effect: ImportEffect.OutOfSeason, Day: day)).ToList();
        var run = new ImportRun
        {
            At = clock.UtcNow(),
            Files = batch.Files.ConvertAll(file => $"{Path.GetFullPath(file.Path)}: {file.Description}"),
            Settings = (rules.Today with { Counting = batch.CountedWith ?? rules.Today.Counting }).ToJson(),
            Source = source?.ToStored(),
        };
        if (seasons.TrueForAll(days => IsRepeat(db, run, batch, [.. days])))
        {
            effects.AddRange(seasons.SelectMany(days => days).Select(day => (ImportEffect.Unchanged, day)));
            return (null, effects.ToLookup(one => one.Effect, one => one.Day));
        }

        db.ImportRuns.Add(run);
        db.SaveChanges();
        foreach (var days in seasons)
        {
            db.InsertAll([.. days.SelectMany(day => batch.Days[day].Select(statement => EntryOf(run, day, statement)))]);

            // Otherwise each save would look at all the earlier rows again.
            db.ChangeTracker.Clear();
            foreach (var day in desk.Settle(db, rules, days.Key.Station, [.. days.Select(day => day.Date)], days.Key.Season))
            {
                var isSetAside = day.Day is not null && db.Surveys.Find(day.Day.SurveyId)!.Absence == Absence.SetAside;
                effects.AddRange(ImportEffects.Of(day, run, rules, isSetAside).Select(effect => (effect, day.Evidence.Day)));
                step();
            }

            db.ChangeTracker.Clear();
        }

        return (run.Id, effects.ToLookup(one => one.Effect, one => one.Day));
    }

    private static ImportEntry EntryOf(ImportRun run, StationDay day, Statement statement) =>
        new()
        {
            ImportId = run.Id,
            File = statement.File,
            Station = day.Station,
            Date = day.Date,
            Claim = statement.Claim,
            Facts = statement.Facts,
        };

    /// <summary>
    /// Whether the last word on each thing that it says of these days already says the same, on the same footing.
    /// </summary>
    private static bool IsRepeat(RoostContext db, ImportRun run, ImportBatch batch, List<StationDay> days)
    {
        var evidenceOf = DayEvidence.Load(db, days[0].Station, days.Min(day => day.Date), days.Max(day => day.Date));
        return days.TrueForAll(day =>
        {
            var stored = evidenceOf(day.Date).Imports;
            var twins = batch.Days[day].ConvertAll(statement => TwinOf(statement, stored));

            // Sweeps that now come with their tracks say whose they are, which they did not say alone.
            var bindsSweeps =
                batch.Days[day].Exists(one => one.Facts.Counts is not null)
                && batch.Days[day].Exists(one => one.Facts.Tracks is not null);
            return !twins.Contains(null) && (!bindsSweeps || twins.DistinctBy(twin => twin!.Run.Id).Count() == 1);
        });

        Imported? TwinOf(Statement statement, IReadOnlyList<Imported> stored)
        {
            var alike = stored
                .Where(file => file.Entry.Claim == statement.Claim && file.Facts.Kind() == statement.Facts.Kind())
                .ToList();
            return alike.Find(file =>
                file.Run.Id == alike[^1].Run.Id
                && file.Run.Settings == run.Settings
                && (run.Source is null || file.Run.Source == run.Source)
                && Digest.Of(file.Facts) == Digest.Of(statement.Facts)
            );
        }
    }
}
