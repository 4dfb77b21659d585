using System.Data.Common;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Quartz;
using Roostcount.Radar.Stations;
using Roostcount.Storage;
using Roostcount.Storage.Postgres;
using Roostcount.Surveys.Settings;
using Roostcount.Tracking.Detection;
using Roostcount.Worker.Configuration;
using Roostcount.Worker.Processing;
using Roostcount.Worker.Scheduling.Mornings;

namespace Roostcount.Worker.Scheduling;

internal static class SchedulingServices
{
    private static readonly TimeSpan RetryEvery = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan LookEvery = TimeSpan.FromMinutes(1);

    /// <summary>Queues days for a cluster, and takes none.</summary>
    public static IServiceCollection AddClusterClient(this IServiceCollection services, Settings settings)
    {
        // Its detector only gives the model's id, so it needs no GPU, and the log must not say that it runs.
        var idle = settings.Detector with { Device = Device.Cpu };
        services.AddScheduler(settings).AddSingleton(_ => new RoostDetector(idle, NullLogger<RoostDetector>.Instance));

        // The runner waits for the database itself and says so once, where Quartz would log each try.
        return services.PostConfigure<AdoJobStoreOptions>(store => store.MaxTransientRetries = 0);
    }

    /// <summary>Runs the scheduler for as long as the host runs.</summary>
    public static IServiceCollection AddSchedule(this IServiceCollection services, Settings settings)
    {
        services
            .AddScheduler(settings)
            .AddSingleton<DueDays>()
            .AddSingleton<NightlyJob.Memory>()
            .AddSingleton<ScanArrivals>()
            .AddSingleton<BulletinQueue>()
            .AddSingleton<JobFinisher>()
            .AddSingleton(EndlessRetries)
            .AddQuartzHostedService(options => options.WaitForJobsToComplete = true);
        if (settings.Database.Postgres is not null)
        {
            services.AddHostedService<QueueWatcher>();
            services.AddOptions<QuartzSchedulerOptions>().PostConfigure<IDayCounting>(ServeLanes);
        }

        return services;
    }

    /// <summary>Stores the triggers of the nightly and the morning jobs, replacing one only if its setting or its lane has changed.</summary>
    public static async Task ScheduleNightsAsync(IScheduler scheduler, Settings settings, CancellationToken cancel)
    {
        var now = scheduler.TimeProvider.GetUtcNow();
        ITrigger[] triggers =
        [
            Trigger("nightly")
                .WithDescription(settings.Schedule.Cron)
                .WithCronSchedule(settings.Schedule.Cron, cron =>
                    cron.WithMisfireInstruction(CronTriggerMisfireInstruction.FireAndProceed)
                )
                .Build(),
            Trigger("at-start").Build(),
            Trigger(NightlyJob.Retry).StartAt(now + RetryEvery).WithSimpleSchedule(RetryEvery).Build(),
            EveryMinute(MorningJob.Key, Lanes.Mornings),
            EveryMinute(BulletinJob.Key, Lanes.Bulletins),
        ];
        foreach (var trigger in triggers)
        {
            var stored = await scheduler.GetTrigger(trigger.Key, cancel);
            var isSame = stored is null || (stored.Description, stored.ExecutionGroup) == (trigger.Description, trigger.ExecutionGroup);
            await scheduler.ScheduleTrigger(trigger, isSame ? TriggerConflict.Keep : TriggerConflict.Replace, cancel);
        }

        ITrigger EveryMinute(JobKey job, string lane) =>
            Trigger(job.Name).ForJob(job).WithExecutionGroup(lane).StartAt(now + LookEvery).WithSimpleSchedule(LookEvery).Build();

        TriggerBuilder<IJob> Trigger(string name) =>
            TriggerBuilder
                .Create(scheduler.TimeProvider)
                .ForJob(NightlyJob.Key)
                .WithIdentity(name)
                .WithExecutionGroup(Lanes.Nights)
                .StartAt(now);
    }

    /// <summary>Quartz: in memory on one machine, and clustered through the database on PostgreSQL.</summary>
    private static IServiceCollection AddScheduler(this IServiceCollection services, Settings settings)
    {
        if (settings.Database.Postgres is not null)
        {
            services.AddSingleton<IDayRunner, ClusterDayRunner>();
        }

        // Nodes that start together would otherwise each replace the stored triggers, and fire one tick twice.
        return services
            .Configure<QuartzOptions>(options => options.Scheduling.IgnoreDuplicates = true)
            .AddQuartz(quartz =>
            {
                quartz.ConfigureScheduler(scheduler =>
                {
                    scheduler.InstanceName = "roostcount";
                    scheduler.GenerateInstanceId = true;
                    scheduler.IdleWaitTime = TimeSpan.FromSeconds(2);
                    scheduler.ShutdownJobInterruption = ShutdownJobInterruption.Always;
                });
                quartz.UseDefaultThreadPool(maxConcurrency: Lanes.PerWorker);
                quartz.AddJob<NightlyJob>(job => job.WithIdentity(NightlyJob.Key).StoreDurably().RequestRecovery());
                quartz.AddJob<MorningJob>(job => job.WithIdentity(MorningJob.Key).StoreDurably());
                quartz.AddJob<BulletinJob>(job => job.WithIdentity(BulletinJob.Key).StoreDurably());
                quartz.AddJob<StationDayJob>(job => job.WithIdentity(StationDayJob.Key).StoreDurably().RequestRecovery());
                quartz.AddJob<TopUpJob>(job => job.WithIdentity(TopUpJob.Key).StoreDurably().RequestRecovery());
                if (settings.Database.Postgres is { } postgres)
                {
                    quartz.UseExecutionLimits(limits => limits.ForDefaultGroup(1).ForOtherGroups(1));
                    quartz.UsePersistentStore(store => UseCluster(store, postgres));
                }
            });
    }

    private static void UseCluster(IPersistentStoreBuilder store, string postgres)
    {
        // A stored trigger names the zone of the worker that wrote it. This machine may not know it, or it may be just "Local".
        TimeZones.AddResolver(id => CarriedZones.Find(id) ?? TimeZoneInfo.Local);
        store.UseDriverDelegate<LimitedTransactions>();
        store.UsePostgres(Npgsql.NpgsqlFactory.Instance, PostgresAddress.Parse(postgres).ConnectionString);
        store.ProvisionSchema();
        store.UseClustering();
        store.ConfigureStore(options =>
        {
            options.RecoverFiringsCancelledByShutdown = true;
            options.SelectWithLockSql = LimitedTransactions.TakeLock;
            options.IsTransient = error => error.GetBaseException() is DbException cause && PostgresFailures.MayPass(cause);

            // A trigger that Quartz has given up stays in its tables, and would be waited for without end.
            options.MaxConsecutiveFireFailures = 0;

            // After an outage, the first worker to check in takes for dead those that are still sleeping.
            options.DbRetryInterval = TimeSpan.FromSeconds(5);
        });
    }

    private static void ServeLanes(QuartzSchedulerOptions scheduler, IDayCounting counting)
    {
        var ownDays = Lanes.Of(counting.RecipeFor(CountingRules.Default));
        scheduler.InstanceId = Lanes.NewWorkerId(ownDays);
        scheduler.GenerateInstanceId = false;
        Array.ForEach(Lanes.ServedWith(ownDays), lane => scheduler.ServedExecutionGroups.Add(lane));
    }

    private static DatabaseRetries EndlessRetries(IServiceProvider services) =>
        new(
            services.GetRequiredService<Database>(),
            services.GetRequiredService<TimeProvider>(),
            services.GetRequiredService<ILogger<DatabaseRetries>>()
        )
        {
            Limit = null,
        };
}
