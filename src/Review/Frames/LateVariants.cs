using System.Collections.Concurrent;
using Roostcount.Findings.Sensitivity;
using Roostcount.Radar;
using Roostcount.Review.Surveys;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Scoring;
using Roostcount.Tracking.Counting;

namespace Roostcount.Review.Frames;

/// <summary>A screened day, and those of its roosts' circles that lack variants.</summary>
internal sealed record DayWithoutVariants(DayToShow Day, List<StoredBox> Boxes)
{
    public HashSet<DateTimeOffset> Scans => [.. Boxes.Select(box => box.Time)];
}

/// <summary>Counts the variants of roosts that were screened without them, from their scans.</summary>
internal sealed class LateVariants(Ledger ledger, DayScans scans)
{
    public List<DayWithoutVariants> Due(Selection selection) =>
        ledger.Read(db =>
        {
            var due =
                from survey in selection.RequireKnown(db).From(db)
                let rules = ledger.Rules(db).For(survey)
                from day in ScreenedRoosts.Of(db, survey, LabelledDay.Load(db, survey, withTracks: false), rules)
                where day.Countable.Count > 0
                select new DayWithoutVariants(new(day.Day, rules.Today), day.Countable);
            return due.ToList();
        });

    /// <summary>Returns why some of the day's circles could not be counted; null if all were.</summary>
    public async Task<string?> CountAsync(DayWithoutVariants due, CancellationToken cancel)
    {
        var counter = new BirdCounter(due.Day.Rules.Counting);
        ConcurrentBag<StoredBox> counted = [];
        try
        {
            await scans.ForEachAsync(due.Day, async (scan, stop) =>
            {
                var boxes = due.Boxes.FindAll(box => box.Time == scan.Scan.Time);
                await scan.ReadSweepsAsync(boxes.ConvertAll(box => box.Circle()), forVariants: true, stop);
                foreach (var box in boxes)
                {
                    var variants = counter.Variants.Count(scan.Sweeps, box.Circle(), hasUnreadCuts: false);
                    counted.Add(box with { Birds = counter.Count(scan.Sweeps, box.Circle()), Variants = variants.ToStored() });
                }
            }, cancel, due.Scans);
        }
        catch (RadarException error)
        {
            return error.Message;
        }

        var alike = counted.Where(box => due.Boxes.Exists(own => ScreenedRoosts.AreAlike(own, box))).OrderBy(box => box.Time).ToList();
        if (alike.Count > 0)
        {
            ledger.WriteWithoutRules(db => db.VariantCounts.Add(new() { DayId = due.Day.Day.Id, Settings = due.Day.Rules.ToJson(), Boxes = alike }));
        }

        return counted.Count < due.Boxes.Count ? "The source lacks some of its scans."
            : alike.Count < counted.Count ? "Its scans give other birds than it was screened with, as when those came from another tool."
            : null;
    }
}
