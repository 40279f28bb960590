using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using System.Reactive.Linq;
using System.Runtime.CompilerServices;

namespace VirtualClock.Tests;

public class AdvancingTests
{
    private VirtualTimeClock _clock;
    private List<string> _log;

    [SetUp]
    public void SetUp() => (_clock, _log) = (new VirtualTimeClock(), []);

    [Test]
    public void Starts_in_2000_in_UTC()
    {
        _clock.Now.ShouldBe(At("2000-01-01T00:00Z"));
        _clock.LocalTimeZone.ShouldBe(TimeZoneInfo.Utc);
        _clock.ToString().ShouldBe("Sat 2000-01-01 00:00 +00:00 (0s elapsed)");
    }

    [Test]
    public void Every_face_shares_one_order_of_due_time_then_submission()
    {
        _clock.Schedule(Seconds(2), Note("relative"));
        using var timer = _clock.CreateTimer(_ => Note("timer")(), null, Seconds(2), Never);
        _clock.Scheduler.Schedule(_clock.Now + Seconds(2), Note("absolute"));
        _clock.Schedule(Seconds(1), Note("first"));

        _clock.Advance(Seconds(5));

        _log.ShouldBe(["first@1", "relative@2", "timer@2", "absolute@2"]);
        (_clock.Elapsed, _clock.Scheduler.Clock).ShouldBe((Seconds(5), Seconds(5).Ticks));
    }

    [Test]
    public void Advancing_by_zero_runs_work_due_now_or_in_the_past()
    {
        _clock.Schedule(Note("now"));
        _clock.Schedule(At("1999-01-01"), Note("past"));
        _clock.Schedule(TimeSpan.FromTicks(1), Note("later"));
        _log.ShouldBeEmpty();

        _clock.Advance(TimeSpan.Zero);

        _log.ShouldBe(["past@0", "now@0"]);
    }

    [Test]
    public void Step_runs_one_instant()
    {
        _clock.Schedule(Seconds(1), Note("a"));
        _clock.Schedule(Seconds(1), Note("b"));
        _clock.Schedule(Seconds(3), Note("c"));

        _clock.Step().ShouldBeTrue();
        _log.ShouldBe(["a@1", "b@1"]);
        (_clock.Step(), _clock.Step(), _clock.Elapsed).ShouldBe((true, false, Seconds(3)));
    }

    [Test]
    public void RunUntil_stops_at_the_callback_that_meets_the_condition()
    {
        using var timer = _clock.CreateTimer(_ => Note("tick")(), null, Seconds(1), Seconds(1));
        _clock.RunUntil(() => _log.Count == 3).ShouldBeTrue();
        _clock.Elapsed.ShouldBe(Seconds(3));
    }

    [Test]
    public void RunUntil_fails_when_the_work_runs_out() =>
        Should.Throw<InvalidOperationException>(() => _clock.RunUntil(() => false)).Message.ShouldContain("no work is pending");

    [Test]
    public void An_exception_reaches_the_caller_with_its_stack_and_other_work_stays()
    {
        _clock.Schedule(Seconds(1), Explode);
        _clock.Schedule(Seconds(1), Note("after"));

        Should.Throw<TimeZoneNotFoundException>(() => _clock.Advance(Seconds(5))).StackTrace!.ShouldContain(nameof(Explode));
        _clock.Elapsed.ShouldBe(Seconds(1));
        _clock.RunUntilIdle();

        _log.ShouldBe(["after@1"]);
    }

    [Test]
    public void A_periodic_timer_survives_its_own_exception()
    {
        using var timer = _clock.CreateTimer(_ => Explode(), null, Seconds(1), Seconds(1));
        Should.Throw<TimeZoneNotFoundException>(_clock.RunUntilIdle);
        _clock.Pending.Single().DueIn.ShouldBe(Seconds(1));
    }

    [Test]
    public void Advancing_inside_a_callback_is_refused_by_every_route()
    {
        Action[] routes =
        [
            () => _clock.Advance(TimeSpan.Zero), () => _clock.AdvanceTo(_clock.Now), () => _clock.Step(), _clock.RunUntilIdle,
            () => _clock.RunUntil(() => true), _clock.Scheduler.Start, () => _clock.Scheduler.AdvanceBy(1),
            () => _clock.Run(() => Task.CompletedTask),
        ];
        foreach (var route in routes)
        {
            _clock.Schedule(route);
            Should.Throw<InvalidOperationException>(_clock.RunUntilIdle).Message.ShouldContain("inside one of its own callbacks");
        }
    }

    [Test]
    public void Time_cannot_go_back_or_past_the_calendar()
    {
        Should.Throw<ArgumentOutOfRangeException>(() => _clock.Advance(Seconds(-1))).Message.ShouldContain("SetWallClock");
        Should.Throw<ArgumentOutOfRangeException>(() => _clock.Jump(Seconds(-1)));
        Should.Throw<ArgumentOutOfRangeException>(() => _clock.AdvanceTo(At("1999-12-31"))).Message.ShouldContain("already");
        Should.Throw<ArgumentOutOfRangeException>(() => _clock.Advance(TimeSpan.MaxValue)).Message.ShouldContain("9999");
        _clock.AdvanceTo(DateTimeOffset.MaxValue);
        _clock.Now.ShouldBe(DateTimeOffset.MaxValue);
    }

    [Test]
    public void A_wait_past_the_calendar_never_ends()
    {
        _clock.Advance(Seconds(1));
        _clock.Schedule(TimeSpan.MaxValue, Note("never"));
        _clock.RunUntilIdle();
        _clock.Scheduler.Start();
        (_log.Count, _clock.Elapsed, _clock.Pending.Count).ShouldBe((0, Seconds(1), 1));
    }

    [Test]
    public void After_a_jump_overdue_work_runs_at_the_new_time_and_periodic_work_once()
    {
        using var timer = _clock.CreateTimer(_ => Note("timer")(), null, Seconds(1), Seconds(1));
        using var interval = Observable.Interval(Seconds(2), _clock).Subscribe(_ => Note("interval")());
        _clock.Schedule(Seconds(5), Note("once"));

        _clock.Jump(Seconds(60));
        _clock.Advance(Seconds(1));

        _log.ShouldBe(["timer@60", "interval@60", "once@60", "timer@61"]);
    }

    [Test]
    public void A_jump_inside_a_callback_is_a_slow_callback()
    {
        _clock.Schedule(Seconds(1), () => _clock.Jump(Seconds(9)));
        _clock.Schedule(Seconds(2), Note("delayed"));
        _clock.Advance(Seconds(3));
        _log.ShouldBe(["delayed@10"]);
        _clock.Elapsed.ShouldBe(Seconds(10));
    }

    [Test]
    public void Work_that_a_tick_adds_or_brings_forward_runs_between_the_ticks()
    {
        _clock.Schedule(_clock.Now + Seconds(100.5), Note("absolute"));
        _clock.SchedulePeriodic(Seconds(1), () =>
        {
            Note("tick")();
            if (_clock.Elapsed == Seconds(2))
                _clock.Schedule(Seconds(0.5), Note("added"));
            if (_clock.Elapsed == Seconds(4))
                _clock.SetWallClock(_clock.Now + Seconds(96));
        });
        _clock.Advance(Seconds(5));
        _log.ShouldBe(["tick@1", "tick@2", "added@2.5", "tick@3", "tick@4", "absolute@4.5", "tick@5"]);
    }

    [Test]
    public void A_periodic_callback_that_takes_longer_than_its_period_is_not_made_up_for()
    {
        _clock.SchedulePeriodic(Seconds(1), () =>
        {
            Note("tick")();
            _clock.Jump(Seconds(_log.Count == 2 ? 3.5 : 0));
        });
        _clock.Advance(Seconds(7));
        _log.ShouldBe(["tick@1", "tick@2", "tick@5.5", "tick@6.5"]);
    }

    [TestCase(4, "absolute@6", "relative@10")]
    [TestCase(-4, "relative@10", "absolute@14")]
    [TestCase(60, "absolute@0", "relative@10")]
    public void A_correction_moves_only_work_for_a_reading(int correction, string first, string second)
    {
        var (timestamp, stopwatch) = (_clock.GetTimestamp(), _clock.StartStopwatch());
        _clock.Schedule(Seconds(10), Note("relative"));
        _clock.Schedule(_clock.Now + Seconds(10), Note("absolute"));

        _clock.SetWallClock(_clock.Now + Seconds(correction));

        _clock.Now.ShouldBe(At("2000-01-01") + Seconds(correction));
        (_clock.GetTimestamp(), stopwatch.Elapsed, _clock.Elapsed).ShouldBe((timestamp, TimeSpan.Zero, TimeSpan.Zero));
        _clock.RunUntilIdle();
        _log.ShouldBe([first, second]);
    }

    [Test]
    public void Cancelled_work_is_released_at_once()
    {
        var (handle, state) = ScheduleWithState(_clock);
        handle.Dispose();
        _clock.Pending.ShouldBeEmpty();
        state.IsCollected().ShouldBeTrue();
        GC.KeepAlive(handle);
    }

    [Test]
    public void Disposing_the_first_of_a_long_chain_cancels_the_last()
    {
        static IDisposable Again(IScheduler scheduler, int state) => scheduler.Schedule(state, Seconds(1), Again);
        var first = Again(_clock, 0);
        _clock.Advance(Seconds(300_000));
        first.Dispose();
        _clock.Pending.ShouldBeEmpty();
    }

    [Test]
    public void What_an_action_returns_is_disposed_if_it_was_cancelled_while_running()
    {
        var (result, handle) = (new BooleanDisposable(), new SingleAssignmentDisposable());
        handle.Disposable = _clock.Schedule(0, (_, _) =>
        {
            handle.Dispose();
            return result;
        });
        _clock.RunUntilIdle();
        result.IsDisposed.ShouldBeTrue();
    }

    [Test]
    public void Rx_finds_the_periodic_and_stopwatch_services()
    {
        foreach (var scheduler in new IScheduler[] { _clock, _clock.Scheduler })
        {
            scheduler.AsPeriodic().ShouldNotBeNull();
            scheduler.AsStopwatchProvider().ShouldNotBeNull();
        }
    }

    [Test]
    public void Periodic_ticks_allocate_nothing()
    {
        using var interval = Observable.Interval(Seconds(1), _clock).Subscribe(_ => { });
        using var timer = _clock.CreateTimer(_ => { }, null, Seconds(1), Seconds(1));
        _clock.Advance(Seconds(10));
        var before = GC.GetAllocatedBytesForCurrentThread();
        _clock.Advance(Seconds(100_000));
        (GC.GetAllocatedBytesForCurrentThread() - before).ShouldBeLessThan(10_000);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (IDisposable, WeakReference) ScheduleWithState(VirtualTimeClock clock)
    {
        var state = new object();
        return (clock.Schedule(state, Hours(1), (_, _) => Disposable.Empty), new WeakReference(state));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Explode() => throw new TimeZoneNotFoundException();

    private Action Note(string name) => () => _log.Add(FormattableString.Invariant($"{name}@{_clock.Elapsed.TotalSeconds}"));
}
