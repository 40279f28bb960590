using System.Reactive.Concurrency;

namespace VirtualClock.Testing.Tests;

public sealed class FailingClockTests
{
    [Test]
    public void Every_way_of_scheduling_fails_then_and_again_on_disposal()
    {
        Action<FailingClock>[] attempts =
        [
            clock => clock.Schedule(() => { }),
            clock => clock.Schedule(Ms(1), () => { }),
            clock => clock.Schedule(clock.Now, () => { }),
            clock => clock.SchedulePeriodic(Ms(1), () => { }),
            clock => Task.Delay(Ms(1), clock),
            clock => clock.CreateTimer(_ => { }, null, Timeout.InfiniteTimeSpan, Ms(1)).Change(Ms(0), Ms(0)),
        ];
        foreach (var attempt in attempts)
        {
            var clock = new FailingClock();
            var message = FailureOf(() => attempt(clock));
            FailureOf(clock.Dispose).ShouldBe(message);
        }
    }

    [Test]
    public void A_swallowed_failure_shows_on_disposal_with_its_prefix()
    {
        var clock = new FailingClock("search");
        try
        {
            Observable.Return(1).Throttle(Ms(300), clock).Subscribe();
        }
        catch (ShouldAssertException)
        {
            // As code under test might.
        }

        FailureOf(clock.Dispose)
            .ShouldBe("search: Nothing should be scheduled on this clock, but Observable.Throttle asked to run in 300 ms.");
    }

    [Test]
    public void A_schedule_can_be_observed_on_it()
    {
        var clock = new FailingClock();
        new VirtualDate("daily").Observe(clock).Subscribe(_ => { }, _ => { });
        FailureOf(clock.Dispose).ShouldContain("schedule.Observe asked to run now");
    }

    [Test]
    public void Reading_the_time_and_holding_a_stopped_timer_are_allowed()
    {
        using var clock = new FailingClock { Now = new DateTimeOffset(2026, 1, 1, 1, 0, 0, TimeSpan.FromHours(1)) };
        using var timer = clock.CreateTimer(_ => { }, null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        var start = clock.GetTimestamp();
        clock.Now += Ms(5);

        clock.GetElapsedTime(start).ShouldBe(Ms(5));
        clock.GetLocalNow().TimeOfDay.ShouldBe(Ms(5));
    }
}
