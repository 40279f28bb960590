using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using VirtualClock;
using VirtualClock.Formats;
using VirtualClock.Schedules;

namespace Worker;

public static class ScheduledJobs
{
    public static IServiceCollection AddScheduledJobs(this IServiceCollection services, string path) =>
        services.AddSingleton<ISchedule>(ScheduleFile.Load(path)).AddHostedService<JobService>();
}

internal sealed partial class JobService(ISchedule schedule, TimeProvider time, IJobRunner runner, ILogger<JobService> logger)
    : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        LogFirst(logger, schedule.Next(time.GetUtcNow()));
        await foreach (var job in schedule.ObserveAsync(time, cancellationToken: stoppingToken))
            await runner.RunAsync(job, stoppingToken);
    }

    [LoggerMessage(LogLevel.Information, "Waiting for {Job}")]
    private static partial void LogFirst(ILogger logger, Occurrence? job);
}
