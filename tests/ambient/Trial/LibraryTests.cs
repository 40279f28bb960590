using System.Threading.RateLimiting;
using System.Threading.Tasks.Dataflow;
using Microsoft.Extensions.Caching.Memory;
using Polly;
using Polly.Timeout;
using Quartz;
using Quartz.Impl;

namespace VirtualClock.Ambient.Tests;

public class LibraryTests
{
    [Test]
    public void A_strong_named_retry_library_waits_virtually() => TimeOf(async () =>
    {
        var tries = new List<double>();
        bool Try()
        {
            tries.Add(DateTime.UtcNow.TimeOfDay.TotalMinutes);
            return tries.Count % 3 == 0;
        }

        await Policy.HandleResult(false).WaitAndRetryAsync([Minute, Minute * 10]).ExecuteAsync(() => Task.FromResult(Try()));
        await Policy.HandleResult(false).WaitAndRetryAsync([Hour, Hour]).ExecuteAsync(() => Task.FromResult(Try()));

        tries.ShouldBe([0, 1, 11, 11, 71, 131]);
        typeof(Policy).Assembly.GetName().GetPublicKeyToken().ShouldNotBeEmpty();
    }).ShouldBe(Minute * 131);

    [Test]
    public void Its_synchronous_retries_and_timeouts_do_too([Values] Place place) => TimeOfBlocking(place, () =>
    {
        var timeout = Policy.Timeout(Minute, TimeoutStrategy.Pessimistic);
        var policy = Policy.Handle<TimeoutRejectedException>().WaitAndRetry([Minute * 10, Hour]).Wrap(timeout);
        Should.Throw<TimeoutRejectedException>(() => policy.Execute(() => Thread.Sleep(Minute * 2)));
    }).ShouldBe(Minute * 73);

    [Test]
    public void A_scheduler_with_a_thread_of_its_own_fires_on_time() => TimeOf(async () =>
    {
        var times = new List<string>();
        var scheduler = await new StdSchedulerFactory(new() { ["quartz.scheduler.instanceName"] = "trial" }).GetScheduler();
        await scheduler.ScheduleJob(
            JobBuilder.Create<NoteTime>().UsingJobData(new JobDataMap { ["times"] = times }).Build(),
            TriggerBuilder.Create().WithCronSchedule("0 15 * * * ?", cron => cron.InTimeZone(TimeZoneInfo.Utc)).Build());
        await scheduler.Start();
        await Task.Delay(Hour * 3);
        await scheduler.Shutdown(waitForJobsToComplete: true);
        times.ShouldBe(["00:15:00.000", "01:15:00.000", "02:15:00.000"]);
    }).ShouldBe(Hour * 3);

    [Test]
    public void A_memory_cache_expires_on_time() => InRun(
        clock =>
        {
            using var cache = new MemoryCache(new MemoryCacheOptions());
            cache.Set("relative", 1, Hour);
            cache.Set("local", 1, DateTime.Now.AddHours(1));

            clock.Advance(Hour - TimeSpan.FromTicks(1));
            (cache.Get("relative"), cache.Get("local")).ShouldBe((1, 1));
            clock.Advance(TimeSpan.FromTicks(1));
            (cache.Get("relative"), cache.Get("local")).ShouldBe((null, null));
        },
        new VirtualTimeClock(zone: "Asia/Tokyo"));

    [Test]
    public void The_older_memory_cache_expires_too() => InRun(clock =>
    {
        using var cache = new System.Runtime.Caching.MemoryCache("older");
        cache.Set("key", 1, DateTimeOffset.Now.AddHours(1));

        clock.Advance(Hour - Second);
        cache.Get("key").ShouldBe(1);
        clock.Advance(Second);
        cache.Get("key").ShouldBeNull();
    });

    [Test]
    public void The_rate_limiters_replenish_on_time()
    {
        TimeOfThree(() => new FixedWindowRateLimiter(new() { PermitLimit = 1, QueueLimit = 9, Window = Hour })).ShouldBe(Hour * 2);
        TimeOfThree(() => new SlidingWindowRateLimiter(new() { PermitLimit = 1, QueueLimit = 9, Window = Hour, SegmentsPerWindow = 4 }))
            .ShouldBe(Hour * 2);
        TimeOfThree(() => new TokenBucketRateLimiter(
            new() { TokenLimit = 1, TokensPerPeriod = 1, QueueLimit = 9, ReplenishmentPeriod = Hour })).ShouldBe(Hour * 2);
    }

    [Test]
    public void A_heartbeat_of_the_framework_is_named_and_lets_a_month_pass([Values] bool byAdvance) => InRun(clock =>
    {
        using var limiter = PartitionedRateLimiter.Create<int, int>(
            key => RateLimitPartition.GetFixedWindowLimiter(key, _ => new() { PermitLimit = 1, QueueLimit = 1, Window = Minute }));
        clock.Pending.ShouldHaveSingleItem().Name.ShouldStartWith("DefaultPartitionedRateLimiter.");
        var start = Library.Reader.Timestamp;
        (byAdvance ? clock.Advance : new Action<TimeSpan>(span => Task.Delay(span).Wait()))(Hour * 24 * 30);
        var took = System.Diagnostics.Stopwatch.GetElapsedTime(start, Library.Reader.Timestamp);
        TestContext.Progress.WriteLine($"30 days beside a rate limiter's heartbeat: {took.TotalSeconds:F1} s.");

        limiter.AttemptAcquire(1).IsAcquired.ShouldBeTrue();
        limiter.AcquireAsync(1).AsTask().Result.IsAcquired.ShouldBeTrue();
        clock.Elapsed.ShouldBe((Hour * 24 * 30) + Minute);
    });

    [Test]
    public void Dataflow_times_out_virtually() => TimeOf(async () =>
    {
        var receipt = new BufferBlock<int>().ReceiveAsync(Hour);
        await Task.WhenAny(receipt);
        receipt.Exception!.InnerException.ShouldBeOfType<TimeoutException>();
    }).ShouldBe(Hour);

    [Test]
    public void An_excluded_assembly_is_on_real_time() => InRun(_ => Library.Reader.Year.ShouldBeGreaterThan(2020));

    private sealed class NoteTime : IJob
    {
        public Task Execute(IJobExecutionContext context)
        {
            ((List<string>)context.MergedJobDataMap["times"]).Add($"{DateTime.UtcNow:HH:mm:ss.fff}");
            return Task.CompletedTask;
        }
    }

    private static TimeSpan TimeOfThree(Func<RateLimiter> create) => TimeOf(async () =>
    {
        using var limiter = create();
        for (var i = 0; i < 3; i++)
            (await limiter.AcquireAsync()).IsAcquired.ShouldBeTrue();
    });
}
