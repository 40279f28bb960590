using System.Reactive.Concurrency;
using System.Reactive.Linq;
using Microsoft.Extensions.Time.Testing;
using Microsoft.Reactive.Testing;
using VirtualClock.Schedules;

namespace VirtualClock.Tests;

public class ObserveTests
{
    private static readonly VirtualDate Daily = new("daily") { Due = [new TimePattern { Hour = 9, Minute = 0 }] };

    [Test]
    public void The_stream_is_cold_and_emits_nothing_inside_Subscribe()
    {
        var (clock, seen) = (new VirtualTimeClock(), new List<int>());
        var stream = Daily.Observe(clock);
        clock.AdvanceTo(At("2000-01-03T09:00"));
        using var subscription = stream.Subscribe(occurrence => seen.Add(occurrence.At.Day));
        seen.ShouldBeEmpty();
        clock.Advance(Hours(24));
        seen.ShouldBe([3, 4]);
    }

    [Test]
    public void On_the_virtual_clock_it_wakes_only_for_occurrences()
    {
        var clock = new VirtualTimeClock { StepBudget = 365 };
        using var subscription = Daily.Observe((TimeProvider)clock).Take(365).Subscribe();
        clock.RunUntilIdle();
        clock.Now.ShouldBe(At("2000-12-30T09:00"));
    }

    [Test]
    public void A_TestScheduler_reaches_the_present_in_one_step()
    {
        var scheduler = new TestScheduler();
        using var subscription = new ListedSchedule([("a", At("2026-01-01"))]).Observe(scheduler).Subscribe();
        scheduler.Start();
        scheduler.Now.ShouldBe(At("2026-01-01"));
    }

    [Test]
    public void It_works_on_FakeTimeProvider()
    {
        var (time, seen) = (new FakeTimeProvider(At("2026-01-01T09:00")), new List<int>());
        using var subscription = Daily.Observe(time).Subscribe(occurrence => seen.Add(occurrence.At.Day));
        time.Advance(Hours(48));
        seen.ShouldBe([1, 2, 3]);
    }

    [Test]
    public void Unsubscribing_between_two_occurrences_of_one_instant_stops_at_once()
    {
        var (clock, seen) = (new VirtualTimeClock(), new List<string>());
        IDisposable subscription = null!;
        subscription = new ListedSchedule([("a", clock.Now), ("b", clock.Now), ("c", clock.Now + Hours(1))]).Observe(clock)
            .Subscribe(each =>
        {
            seen.Add(each.Id);
            subscription.Dispose();
        });
        clock.RunUntilIdle();
        seen.ShouldBe(["a"]);
        clock.Elapsed.ShouldBe(TimeSpan.Zero);
    }

    [Test]
    public void A_subscribers_exception_reaches_whoever_advances()
    {
        var clock = new VirtualTimeClock();
        Daily.Observe(clock).Subscribe(_ => throw new TimeoutException());
        Should.Throw<TimeoutException>(clock.RunUntilIdle);
        clock.Pending.ShouldBeEmpty();
    }

    [Test]
    public void A_slow_loop_body_meets_the_missed_policy()
    {
        var (clock, seen) = (new VirtualTimeClock(), new List<int>());
        clock.Run(async () =>
        {
            await foreach (var occurrence in Daily.ObserveAsync(clock, new() { Missed = MissedOccurrences.None }))
            {
                seen.Add(occurrence.At.Day);
                await Task.Delay(Hours(30), clock);
                if (seen.Count == 3)
                    break;
            }
        });
        seen.ShouldBe([1, 3, 5]);
    }

    [Test]
    public void Options_out_of_range_are_refused()
    {
        Should.Throw<ArgumentOutOfRangeException>(() => new StreamOptions { Missed = (MissedOccurrences)7 });
        Should.Throw<ArgumentOutOfRangeException>(() => new StreamOptions { Grace = Seconds(-1) });
    }

    [Test]
    public async Task On_the_real_clock_every_occurrence_comes_and_none_early()
    {
        var start = DateTimeOffset.UtcNow;
        var schedule = new ListedSchedule([("a", start + Seconds(0.05)), ("b", start + Seconds(0.1))]);
        var options = new StreamOptions { ResumeAfter = start };

        var early = await Observable.Merge(schedule.Observe(TimeProvider.System, options), schedule.Observe(Scheduler.Default, options))
            .Select(occurrence => DateTimeOffset.UtcNow < occurrence.At).ToArray().Timeout(Minutes(1));

        early.ShouldBe([false, false, false, false]);
    }
}
