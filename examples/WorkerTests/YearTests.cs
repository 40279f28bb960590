using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using VirtualClock;
using VirtualClock.Schedules;

namespace Worker.Tests;

public class YearTests
{
    [Test]
    public void The_worker_runs_every_job_of_a_year_on_time()
    {
        var clock = new VirtualTimeClock(new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.FromHours(1)));
        var runner = new RecordingRunner(clock);
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton<TimeProvider>(clock).AddSingleton<IJobRunner>(runner);
        builder.Services.AddScheduledJobs(Path.Combine(AppContext.BaseDirectory, "jobs.yml"));
        using var host = builder.Build();

        clock.Run(async () =>
        {
            await host.StartAsync();
            clock.Advance(TimeSpan.FromDays(365) - TimeSpan.FromSeconds(1));
            await host.StopAsync();
        });

        runner.Runs.ShouldAllBe(run => run.Time == run.Job.At);
        runner.Runs.CountBy(run => run.Job.Id).ShouldBe([new("heartbeat", 365 * 96), new("backup", 365), new("payroll", 12)]);
        runner.Runs.Last(run => run.Job.Id == "payroll").Job.At.Day.ShouldBe(23);
    }

    private sealed class RecordingRunner(TimeProvider time) : IJobRunner
    {
        public List<(Occurrence Job, DateTimeOffset Time)> Runs { get; } = [];

        // The job hops to the thread pool, and virtual time waits for it.
        public Task RunAsync(Occurrence job, CancellationToken cancellationToken) =>
            Task.Run(() => Runs.Add((job, time.GetUtcNow())), cancellationToken);
    }
}
