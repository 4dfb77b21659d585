using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Quartz;
using Roostcount.Radar.Sources;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Seasons;
using Roostcount.Worker.Processing;

namespace Roostcount.Worker.Scheduling;

/// <summary>A day's job as Quartz stores it. Triggers outlive an upgrade, so what they hold may only be added to.</summary>
internal static class DayTrigger
{
    // Quartz takes the trigger that is most overdue, and heeds priority only in a tie. So urgent days are dated back.
    private static readonly TimeSpan NightlyHeadStart = TimeSpan.FromDays(3650);
    private static readonly DateTimeOffset Front = DateTimeOffset.UnixEpoch;

    private static readonly JsonSerializerOptions Json = new()
    {
        Converters = { new JsonStringEnumConverter() },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver().WithAddedModifier(LeaveOutComputed),
    };

    /// <summary>Two jobs have the same key only if they are alike in every way.</summary>
    public static TriggerKey KeyOf(DayJob job) =>
        new($"{job.Day.Date:O} {Digest.Of(JsonSerializer.Serialize(job, Json))}", $"{job.Day.Station} {Lanes.Of(job.Recipe)}");

    public static ITrigger For(DayJob job, DateTimeOffset now) =>
        TriggerBuilder
            .Create()
            .ForJob(StationDayJob.Key)
            .WithIdentity(KeyOf(job))
            .WithExecutionGroup(Lanes.Of(job.Recipe))
            .StartAt(job.Occasion == Occasion.Nightly ? now - NightlyHeadStart : now)
            .WithSimpleSchedule(KeepPlace)
            .UsingJobData(nameof(DayJob), JsonSerializer.Serialize(job, Json))
            .Build();

    public static bool IsAtFront(TriggerHeader trigger) => trigger.StartTimeUtc == Front;

    public static ITrigger AtFront(ITrigger trigger) =>
        trigger.GetTriggerBuilder().StartAt(Front).WithSimpleSchedule(KeepPlace).Build();

    /// <summary>The key that it was queued under. A day that a worker did not finish comes back under another.</summary>
    public static TriggerKey OriginalKey(ITrigger recovered) =>
        new(
            recovered.JobDataMap.GetString(SchedulerConstants.FailedJobOriginalTriggerName)!,
            recovered.JobDataMap.GetString(SchedulerConstants.FailedJobOriginalTriggerGroup)!
        );

    /// <summary>Null for a day that version 1.0 queued, of a season that has since been set aside.</summary>
    public static DayJob? Read(JobDataMap data, JobMaker maker)
    {
        if (data.ContainsKey(nameof(DayJob)))
        {
            return JsonSerializer.Deserialize<DayJob>(data.GetString(nameof(DayJob))!, Json);
        }

        var order = JsonSerializer.Deserialize<Order>(data.GetString(nameof(Order))!, Json)!;
        return maker.For([order.Day], order.Source, order.Redo ? Occasion.Redo : Occasion.Run).SingleOrDefault();
    }

    // Quartz would otherwise take an overdue trigger for a misfire, and move it to the present.
    private static void KeepPlace(SimpleScheduleBuilder schedule) =>
        schedule.WithMisfireInstruction(SimpleTriggerMisfireInstruction.IgnoreMisfires);

    private static void LeaveOutComputed(JsonTypeInfo type) =>
        type.Properties.Where(property => property.Set is null).ToList().ForEach(property => type.Properties.Remove(property));

    /// <summary>As version 1.0 queued a day, without a recipe.</summary>
    private sealed record Order(StationDay Day, SourceSettings Source, bool Redo);
}
