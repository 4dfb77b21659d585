using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Seasons;
using Roostcount.Worker.Configuration;

namespace Roostcount.Worker.Scheduling.Mornings;

/// <summary>The bulletins that the webhook has yet to take. They are in the database, so they outlive a restart and are one worker's to send.</summary>
internal sealed class BulletinQueue(Ledger ledger, MonitoringSettings monitoring, TimeProvider clock)
{
    /// <summary>Does nothing if it was queued before. Without a webhook nothing is, so that setting one brings no flood.</summary>
    public void Add(StationDay day, bool hasData)
    {
        if (monitoring.Webhook is null || ledger.Read(IsQueued))
        {
            return;
        }

        ledger.WriteWithoutRules(db =>
        {
            if (!IsQueued(db))
            {
                db.Bulletins.Add(new() { Station = day.Station, Date = day.Date, HasData = hasData });
            }
        });

        bool IsQueued(RoostContext db) => Of(db, day).Any(one => one.HasData || !hasData);
    }

    /// <summary>The oldest first.</summary>
    public List<StationDay> Unsent() =>
        ledger.Read(db =>
            db.Bulletins.Where(one => one.SentAt == null)
                .OrderBy(one => one.Date)
                .ThenBy(one => one.Station)
                .AsEnumerable()
                .Select(one => new StationDay(one.Station, one.Date))
                .Distinct()
                .ToList()
        );

    /// <summary>A bulletin is written as it is sent, so one with data also stands for the earlier one without.</summary>
    public void MarkSent(StationDay day, bool hasData) =>
        ledger.WriteWithoutRules(db =>
        {
            var rows = Of(db, day).ToList();
            if (hasData && !rows.Exists(one => one.HasData))
            {
                rows.Add(db.Bulletins.Add(new() { Station = day.Station, Date = day.Date, HasData = true }).Entity);
            }

            // Scans may have come while word of their lack was on its way.
            var isCounted = db.DaysInTotals().Any(one => one.Station == day.Station && one.Date == day.Date && one.Status == DayStatus.Done && one.Gap != Gap.NotJudged);
            rows.FindAll(one => hasData || !one.HasData || !isCounted).ForEach(one => one.SentAt ??= clock.UtcNow());
        });

    private static IQueryable<QueuedBulletin> Of(RoostContext db, StationDay day) => db.Bulletins.Where(one => one.Station == day.Station && one.Date == day.Date);
}
