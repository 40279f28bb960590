using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using System.Reactive.Linq;
using CsCheck;

namespace VirtualClock.Tests;

/// <summary>The clock beside Rx's own virtual scheduler, and through the base class that they share.</summary>
public class RxSchedulerTests
{
    private static readonly DateTimeOffset Start = At("2000-01-01");

    private enum Verb
    {
        Relative,
        Absolute,
        Nested,
        Periodic,
        Cancel,
        CancelLater,
        Advance,
    }

    [TestCase(false)]
    [TestCase(true)]
    public void Random_scripts_give_the_order_and_times_of_HistoricalScheduler(bool throughBaseClass) =>
        Gen.Select(Gen.Enum<Verb>(), Gen.Int[-2, 12], Gen.Int[0, 200]).Array[1, 100].Holds(200, script =>
        {
            var (theirs, ours) = (new HistoricalScheduler(Start), new VirtualTimeClock(Start));
            var played = throughBaseClass
                ? Play(script, ours.Scheduler, span => ours.Scheduler.AdvanceBy(span.Ticks))
                : Play(script, ours, ours.Advance);
            played.SequenceEqual(Play(script, theirs, theirs.AdvanceBy)).ShouldBeTrue(string.Join(", ", script));
        });

    [Test]
    public void The_ceiling_holds_after_a_callback_broke_off_an_advance()
    {
        var (clock, hasRun) = (new VirtualTimeClock { Ceiling = Seconds(5) }, false);
        clock.Schedule(Seconds(1), () => throw new FormatException());
        clock.Schedule(Seconds(8), () => hasRun = true);
        Should.Throw<FormatException>(() => clock.Scheduler.AdvanceBy(Seconds(10).Ticks));

        clock.Scheduler.Start();

        (hasRun, clock.Elapsed).ShouldBe((false, Seconds(5)));
    }

    [Test]
    public void Unlike_Rx_an_advance_by_zero_runs_what_is_due()
    {
        var (theirs, ours, ran) = (new HistoricalScheduler(), new VirtualTimeClock().Scheduler, new List<string>());
        theirs.Schedule(() => ran.Add("theirs"));
        ours.Schedule(() => ran.Add("ours"));

        theirs.AdvanceBy(TimeSpan.Zero);
        ours.AdvanceBy(0);

        ran.ShouldBe(["ours"]);
    }

    [Test]
    public void Unlike_Rx_it_recovers_after_an_exception()
    {
        var (theirs, ours, ran) = (new HistoricalScheduler(), new VirtualTimeClock().Scheduler, new List<string>());
        theirs.Schedule(() => throw new TimeoutException());
        ours.Schedule(() => throw new TimeoutException());
        theirs.Schedule(() => ran.Add("theirs"));
        ours.Schedule(() => ran.Add("ours"));
        Should.Throw<TimeoutException>(theirs.Start);
        Should.Throw<TimeoutException>(ours.Start);

        theirs.Start();
        ours.Start();

        ran.ShouldBe(["ours"]);
    }

    [Test]
    public void Unlike_Rx_periodic_work_does_not_make_up_the_ticks_that_it_slept_through()
    {
        var (theirs, ours, ticks) = (new HistoricalScheduler(), new VirtualTimeClock().Scheduler, new int[2]);
        theirs.SchedulePeriodic(Seconds(1), () => ticks[0]++);
        ours.SchedulePeriodic(Seconds(1), () => ticks[1]++);
        theirs.Sleep(Seconds(5));
        ours.Sleep(Seconds(5).Ticks);

        theirs.AdvanceBy(TimeSpan.FromTicks(1));
        ours.AdvanceBy(1);

        ticks.ShouldBe([5, 1]);
    }

    [Test]
    public void The_base_class_schedules_in_ticks_stops_and_sleeps()
    {
        var (clock, ran) = (new VirtualTimeClock(), new List<long>());
        var scheduler = clock.Scheduler;
        scheduler.ScheduleAbsolute(10, scheduler.Stop);
        scheduler.ScheduleRelative(20, () => ran.Add(clock.Elapsed.Ticks));

        scheduler.Start();
        clock.Elapsed.Ticks.ShouldBe(10);
        scheduler.Sleep(40);
        ran.ShouldBeEmpty();
        clock.RunUntilIdle();

        ran.ShouldBe([50]);
        Should.Throw<ArgumentOutOfRangeException>(() => scheduler.AdvanceTo(49));
    }

    [Test]
    public void Elapsed_does_not_go_back_when_a_callback_sleeps_past_the_target()
    {
        var clock = new VirtualTimeClock();
        clock.Schedule(() => clock.Scheduler.Sleep(100));
        clock.Scheduler.AdvanceTo(10);
        clock.Elapsed.Ticks.ShouldBe(100);
    }

    [Test]
    public void Work_for_a_reading_follows_the_wall_clock_through_the_base_class_too()
    {
        var clock = new VirtualTimeClock();
        using var timer = Observable.Timer(Start + Hours(2), clock.Scheduler).Subscribe();
        clock.SetWallClock(Start + Hours(1));
        clock.Scheduler.Start();
        clock.Elapsed.ShouldBe(Hours(1));
    }

    private static List<(int Id, DateTimeOffset At)> Play((Verb, int, int)[] script, IScheduler scheduler, Action<TimeSpan> advance)
    {
        List<(int, DateTimeOffset)> log = [];
        List<IDisposable> handles = [Disposable.Empty];
        foreach (var (id, (verb, seconds, pick)) in script.Index())
        {
            void Note() => log.Add((id, scheduler.Now));
            var (span, positive, target) = (Seconds(seconds), Seconds(Math.Max(seconds, 1)), handles[pick % handles.Count]);
            if (verb == Verb.Advance)
                advance(positive);
            else if (verb == Verb.Cancel)
                target.Dispose();
            else
                handles.Add(verb switch
                {
                    Verb.Relative => scheduler.Schedule(span, Note),
                    Verb.Absolute => scheduler.Schedule(scheduler.Now + span, Note),
                    Verb.Nested => scheduler.Schedule(0, span, (inner, _) => inner.Schedule(Seconds(pick % 3), Note)),
                    Verb.Periodic => scheduler.SchedulePeriodic(positive, Note),
                    _ => scheduler.Schedule(span, target.Dispose),
                });
        }
        advance(Seconds(30));
        return log;
    }
}
