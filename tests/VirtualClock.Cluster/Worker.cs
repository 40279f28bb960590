using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Quartz;
using VirtualClock.Formats;
using VirtualClock.Quartz;

namespace VirtualClock.Cluster;

/// <summary>Appends a line to its own log when a job starts and when it is done. Files are used, as the database goes down too.</summary>
internal sealed class Worker(string folder) : IJob
{
    // Long enough that neither the database's restart nor a busy machine makes a living worker seem dead.
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(20);
    private static readonly Lock Gate = new();

    /// <summary>Both versions have the same times, so one list says what must fire. Their flags tell which was in force.</summary>
    public static ScheduleFile Schedule(string version) => ScheduleFile.Parse($$"""
        - { id: tick, due: { every: 1s }, flags: [{{version}}] }
        - { id: twins, due: { every: 2s }, omit: { second: 2..58/4 }, shift: 2s, flags: [{{version}}] }
        - { id: steady, due: { every: 3s }, jitter: 2s }
        - { id: only-{{version}}, due: { every: 2s } }
        """);

    public static async Task<int> RunAsync(string folder, string connectionString, string version)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Logging.AddSimpleConsole(console => (console.SingleLine, console.TimestampFormat) = (true, "HH:mm:ss.fff "));
        builder.Services.AddSingleton(new Worker(folder))
            .AddQuartzHostedService(service => (service.WaitForJobsToComplete, service.AwaitApplicationStarted) = (true, false));
        builder.Services.AddQuartz(quartz => quartz
            .ConfigureScheduler(options => (options.GenerateInstanceId, options.IdleWaitTime) = (true, TimeSpan.FromSeconds(1)))
            .UsePersistentStore(store => store.UsePostgres(connectionString).ProvisionSchema()
                .ConfigureStore(options => options.DbRetryInterval = TimeSpan.FromSeconds(1))
                .UseClustering(options => (options.CheckinInterval, options.CheckinMisfireThreshold) = (TimeSpan.FromSeconds(1), Silence)))
            .ScheduleJob<Worker>("cluster", Schedule(version)));
        using var host = builder.Build();
        await host.StartAsync();
        var scheduler = await host.Services.GetRequiredService<ISchedulerFactory>().GetScheduler();
        await File.WriteAllTextAsync(Path.Combine(folder, $"{Environment.ProcessId}.ready"), scheduler.SchedulerInstanceId);
        await host.WaitForShutdownAsync();
        return 0;
    }

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        var occurrence = context.GetOccurrence();
        var run = $"{(context.Recovering ? "recovered" : "first")}\t{string.Concat(occurrence.Flags)}\t{occurrence}";
        Log($"start\t{run}");

        // The hardest one to recover is the first of two that share an instant.
        if (occurrence is { Id: "twins", IsShifted: true } && TakeHangOrder())
        {
            Log($"hang\t{run}");
            await Task.Delay(Timeout.Infinite, CancellationToken.None);
        }
        await Task.Delay(100, CancellationToken.None);
        Log($"done\t{run}");
    }

    private bool TakeHangOrder()
    {
        try
        {
            File.Move(Path.Combine(folder, "hang"), Path.Combine(folder, $"{Environment.ProcessId}.hanging"), overwrite: true);
            return true;
        }
        catch (FileNotFoundException)
        {
            return false;
        }
    }

    private void Log(string line)
    {
        lock (Gate)
            File.AppendAllText(Path.Combine(folder, $"{Environment.ProcessId}.log"), $"{line}\t{DateTimeOffset.UtcNow:O}\n");
    }
}
