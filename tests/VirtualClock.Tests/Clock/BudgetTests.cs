using System.Reactive.Concurrency;
using System.Reactive.Linq;

namespace VirtualClock.Tests;

public class BudgetTests
{
    [Test]
    public void Work_that_outlasts_the_calendar_before_the_budget_is_endless_too([Values] bool throughBaseClass)
    {
        var clock = new VirtualTimeClock();
        Action run = throughBaseClass ? clock.Scheduler.Start : clock.RunUntilIdle;
        using var forever = Observable.Timer(TimeSpan.FromDays(5_000_000), clock).Subscribe();
        run();
        using var yearly = Observable.Interval(TimeSpan.FromDays(365), clock).Subscribe();

        Should.Throw<StepBudgetExceededException>(run).Message.ShouldStartWith("The work does not end: Observable.Interval went on");
    }

    [Test]
    public void A_run_has_a_smaller_budget_until_one_is_set()
    {
        var clock = new VirtualTimeClock();

        var error = Should.Throw<StepBudgetExceededException>(() => clock.Run(async () =>
        {
            using var ticks = Observable.Interval(Seconds(1), clock).Subscribe();
            await new TaskCompletionSource().Task;
        }));

        error.Message.ShouldContain("ran 1,000,000 steps");
    }

    [Test]
    public void Endless_work_stops_at_the_budget_and_names_the_busiest()
    {
        var clock = new VirtualTimeClock { StepBudget = 5500 };
        using var fast = Observable.Interval(Seconds(1), clock).Subscribe();
        using var slow = clock.CreateTimer(_ => { }, null, Seconds(10), Seconds(10));

        Should.Throw<StepBudgetExceededException>(clock.RunUntilIdle).Message.ShouldBe(
            "The work does not end: the clock ran 5,500 steps and stopped at Sat 2000-01-01 01:23:20 +00:00 (1h23m20s elapsed). " +
            "The busiest work is Observable.Interval (909 of the last 1,000 steps). " +
            "Dispose that work, advance by a fixed span, or set Ceiling; if it does end, raise StepBudget.");
        clock.Pending.Count.ShouldBe(2);
    }

    [Test]
    public void Endless_work_at_one_instant_stops_every_kind_of_advance()
    {
        var clock = new VirtualTimeClock { StepBudget = 100 };
        void Spin() => clock.Schedule(Spin);
        Spin();
        Action[] routes =
        [
            () => clock.Advance(Seconds(1)), () => clock.Step(), clock.RunUntilIdle, () => clock.RunUntil(() => false),
            clock.Scheduler.Start, () => clock.Scheduler.AdvanceBy(1), () => clock.Run(() => clock.Delay(1)),
        ];
        foreach (var route in routes)
        {
            var error = Should.Throw<StepBudgetExceededException>(route);
            error.Message.ShouldStartWith("Time stands still");
            error.BusiestWork.ShouldBe("BudgetTests.Spin");
        }
    }

    [Test]
    public void An_advance_with_a_target_may_take_more_steps_than_the_budget()
    {
        var (clock, ticks) = (new VirtualTimeClock { StepBudget = 1 }, 0);
        using var timer = clock.CreateTimer(_ => ticks++, null, Seconds(1), Seconds(1));
        clock.Advance(Seconds(50));
        clock.Scheduler.AdvanceBy(Seconds(50).Ticks);
        ticks.ShouldBe(100);
        Should.Throw<StepBudgetExceededException>(clock.Scheduler.Start);
    }

    [Test]
    public void Exactly_the_budget_is_allowed()
    {
        var (clock, ran) = (new VirtualTimeClock { StepBudget = 3 }, 0);
        for (var i = 0; i < 3; i++)
            clock.Schedule(() => ran++);
        clock.RunUntilIdle();
        ran.ShouldBe(3);
    }

    [TestCase(10.0)]
    [TestCase(10.5)]
    public void The_ceiling_ends_endless_work_quietly(double ceiling)
    {
        Action<VirtualTimeClock>[] routes =
            [clock => clock.RunUntilIdle(), clock => clock.Scheduler.Start(), clock => clock.RunUntil(() => false).ShouldBeFalse()];
        foreach (var route in routes)
        {
            var (clock, ticks) = (new VirtualTimeClock { Ceiling = Seconds(ceiling) }, 0);
            using var timer = clock.CreateTimer(_ => ticks++, null, Seconds(1), Seconds(1));
            route(clock);
            (ticks, clock.Elapsed, clock.Step()).ShouldBe((10, Seconds(ceiling), false));
            clock.Scheduler.AdvanceTo(Seconds(12).Ticks);
            clock.Advance(Seconds(1));
            ticks.ShouldBe(13);
        }
    }

    [Test]
    public void Work_that_ends_below_the_ceiling_leaves_the_clock_there()
    {
        var clock = new VirtualTimeClock { Ceiling = Hours(1) };
        clock.Schedule(Seconds(1), () => { });
        clock.RunUntilIdle();
        clock.Elapsed.ShouldBe(Seconds(1));
    }

    [Test]
    public void Settings_out_of_range_are_refused()
    {
        Should.Throw<ArgumentOutOfRangeException>(() => new VirtualTimeClock { StepBudget = 0 });
        Should.Throw<ArgumentOutOfRangeException>(() => new VirtualTimeClock { Ceiling = Seconds(-1) });
        Should.Throw<ArgumentOutOfRangeException>(() => new VirtualTimeClock { StallTimeout = TimeSpan.Zero });
        Should.Throw<ArgumentException>(() => new VirtualTimeClock(zone: "Europe/Berlim")).Message.ShouldContain("Europe/Berlin");
    }
}
