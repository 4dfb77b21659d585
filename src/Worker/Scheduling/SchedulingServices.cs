using Microsoft.Extensions.DependencyInjection;
using Quartz;
using Roostcount.Storage.Postgres;
using Roostcount.Worker.Configuration;
using Roostcount.Worker.Processing;

namespace Roostcount.Worker.Scheduling;

internal static class SchedulingServices
{
    private static readonly TimeSpan RetryEvery = TimeSpan.FromMinutes(10);

    /// <summary>Quartz: in memory on one machine, and clustered through the database on PostgreSQL.</summary>
    public static IServiceCollection AddScheduler(this IServiceCollection services, Settings settings)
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
                    (scheduler.InstanceName, scheduler.GenerateInstanceId) = ("roostcount", true);
                    (scheduler.IdleWaitTime, scheduler.ShutdownJobInterruption) = (
                        TimeSpan.FromSeconds(2),
                        ShutdownJobInterruption.Always
                    );
                });

                // One thread for the nightly job, which in a cluster only waits, and one for a day.
                quartz.UseDefaultThreadPool(maxConcurrency: 2);
                quartz.AddJob<NightlyJob>(job => job.WithIdentity(NightlyJob.Key).StoreDurably().RequestRecovery());
                quartz.AddJob<StationDayJob>(job => job.WithIdentity(StationDayJob.Key).StoreDurably().RequestRecovery());
                if (settings.Database.Postgres is { } postgres)
                {
                    quartz.UsePersistentStore(store =>
                    {
                        store.UsePostgres(Npgsql.NpgsqlFactory.Instance, PostgresAddress.Parse(postgres).ConnectionString);
                        store.ProvisionSchema();
                        store.UseClustering();
                        store.ConfigureStore(options => options.RecoverFiringsCancelledByShutdown = true);
                    });
                }
            });
    }

    /// <summary>Runs the scheduler for as long as the host runs.</summary>
    public static IServiceCollection AddSchedule(this IServiceCollection services, Settings settings) =>
        services
            .AddScheduler(settings)
            .AddSingleton<DueDays>()
            .AddSingleton<NightlyJob.Memory>()
            .AddQuartzHostedService(options => options.WaitForJobsToComplete = true);

    /// <summary>Stores the nightly job's triggers, replacing the cron's only if the setting has changed.</summary>
    public static async Task ScheduleNightsAsync(IScheduler scheduler, Settings settings, CancellationToken cancel)
    {
        var nightly = Trigger("nightly")
            .WithDescription(settings.Schedule.Cron)
            .WithCronSchedule(settings.Schedule.Cron, cron =>
                cron.WithMisfireInstruction(CronTriggerMisfireInstruction.FireAndProceed)
            )
            .Build();
        var isSame = (await scheduler.GetTrigger(nightly.Key, cancel))?.Description == settings.Schedule.Cron;
        await scheduler.ScheduleTrigger(nightly, isSame ? TriggerConflict.Keep : TriggerConflict.Replace, cancel);
        await scheduler.ScheduleTrigger(Trigger("at-start").Build(), TriggerConflict.Keep, cancel);
        await scheduler.ScheduleTrigger(
            Trigger(NightlyJob.Retry)
                .StartAt(scheduler.TimeProvider.GetUtcNow() + RetryEvery)
                .WithSimpleSchedule(RetryEvery)
                .Build(),
            TriggerConflict.Keep,
            cancel
        );

        TriggerBuilder<IJob> Trigger(string name) =>
            TriggerBuilder
                .Create(scheduler.TimeProvider)
                .ForJob(NightlyJob.Key)
                .WithIdentity(name)
                .StartAt(scheduler.TimeProvider.GetUtcNow());
    }
}
