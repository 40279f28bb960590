using System.Reactive.Concurrency;
using System.Reactive.Linq;
using Microsoft.Extensions.Time.Testing;
using Microsoft.Reactive.Testing;
using NodaTime;

namespace VirtualClock.Tests;

public class BridgeTests
{
    [Test]
    public void A_TestScheduler_drives_TimeProvider_code()
    {
        var scheduler = new TestScheduler();
        var delay = scheduler.AsTimeProvider().Delay(3);
        scheduler.Start();
        (delay.IsCompleted, scheduler.Clock).ShouldBe((true, Seconds(3).Ticks));
    }

    [Test]
    public void A_provider_drives_Rx_operators_beyond_the_longest_timer()
    {
        var (clock, seen) = (new VirtualTimeClock(), new List<double>());
        var scheduler = new OpaqueProvider(clock).AsScheduler();
        using var all = Observable.Merge(
            Observable.Interval(TimeSpan.FromDays(60), scheduler).Take(2),
            Observable.Timer(clock.Now.AddDays(200), scheduler),
            Observable.Timer(TimeSpan.FromDays(1), scheduler)).Subscribe(_ => seen.Add(clock.Elapsed.TotalDays));
        scheduler.Schedule(Hours(1), () => seen.Add(-1)).Dispose();

        clock.RunUntilIdle();

        seen.ShouldBe([1, 60, 120, 200]);
    }

    [Test]
    public void A_provider_that_fires_at_once_does_not_overflow_the_stack()
    {
        var count = 0;
        Observable.Range(0, 50_000, new FakeTimeProvider().AsScheduler()).Subscribe(_ => count++);
        count.ShouldBe(50_000);
    }

    [Test]
    public void Bridging_there_and_back_gives_the_original()
    {
        var (clock, scheduler) = (new VirtualTimeClock(), new TestScheduler());
        clock.AsScheduler().ShouldBeSameAs(clock);
        clock.Scheduler.AsTimeProvider().ShouldBeSameAs(clock);
        scheduler.AsTimeProvider().AsScheduler().ShouldBeSameAs(scheduler);
        TimeProvider.System.AsScheduler().AsTimeProvider().ShouldBeSameAs(TimeProvider.System);
    }

    [Test]
    public void The_clock_is_a_NodaTime_clock()
    {
        var clock = new VirtualTimeClock();
        clock.Advance(Hours(5));
        ((IClock)clock).GetCurrentInstant().ShouldBe(Instant.FromUtc(2000, 1, 1, 5, 0));
    }

    [TestCase("Europe/Berlin", 1, 2)]
    [TestCase("W. Europe Standard Time", 1, 2)]
    [TestCase("+05:30", 5.5, 5.5)]
    public void Local_time_follows_the_zone(string zone, double before, double after)
    {
        var clock = new VirtualTimeClock(At("2026-03-29T00:59:59Z"), zone);
        clock.GetLocalNow().Offset.ShouldBe(Hours(before));
        clock.Advance(Seconds(1));
        clock.GetLocalNow().Offset.ShouldBe(Hours(after));
        clock.AsTimeProvider(zone).GetLocalNow().Offset.ShouldBe(Hours(after));
    }
}
