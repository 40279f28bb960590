using System.Reactive.Concurrency;
using System.Reactive.Linq;
using VirtualClock.Schedules;

namespace VirtualClock.Tests;

public class PendingTests
{
    private static readonly (string Name, Func<VirtualTimeClock, object> Start)[] Waits =
    [
        ("Task.Delay", clock => clock.Delay(1)),
        ("Task.WaitAsync", clock => new TaskCompletionSource().Task.WaitAsync(Seconds(1), clock)),
        ("CancellationTokenSource", clock => new CancellationTokenSource(Seconds(1), clock)),
        ("PeriodicTimer", clock => new PeriodicTimer(Seconds(1), clock)),
        ("Observable.Interval", clock => Observable.Interval(Seconds(1), clock).Subscribe()),
        ("Observable.Timer", clock => Observable.Timer(Seconds(1), clock).Subscribe()),
        ("Observable.Throttle", clock => Observable.Never<int>().StartWith(1).Throttle(Seconds(1), clock).Subscribe()),
        ("Observable.Timeout", clock => Observable.Never<int>().Timeout(Seconds(1), clock).Subscribe()),
        ("Observable.Buffer", clock => Observable.Never<int>().Buffer(Seconds(1), clock).Subscribe()),
        ("Observable.Sample", clock => Observable.Never<int>().Sample(Seconds(1), clock).Subscribe()),
        ("PendingTests.Poll", clock => clock.Schedule(Seconds(1), Poll)),
        ("PendingTests.Poll", clock => clock.SchedulePeriodic(Seconds(1), Poll)),
        ("PendingTests.PollAgain", clock => clock.Schedule(Seconds(1), PollAgain)),
        ("PendingTests.StartTimer", StartTimer),
        ("schedule.Observe", clock => new VirtualDate("daily") { Due = [new TimePattern { Hour = 9 }] }.Observe(clock).Subscribe()),
    ];

    [Test]
    public void Work_is_named_as_its_author_would_name_it()
    {
        string NameOf(Func<VirtualTimeClock, object> start)
        {
            var clock = new VirtualTimeClock();
            var wait = start(clock);
            var name = clock.Pending.Single().Name;
            GC.KeepAlive(wait);
            return name;
        }

        Waits.Select(wait => NameOf(wait.Start)).ShouldBe(Waits.Select(wait => wait.Name));
    }

    [Test]
    public void Pending_work_is_listed_in_order_in_the_clocks_zone()
    {
        var clock = new VirtualTimeClock(At("2026-07-01T10:00Z"), "Europe/Berlin");
        clock.SchedulePeriodic(Minutes(90), Poll);
        clock.Schedule(Poll);

        clock.Pending.Select(work => work.ToString()).ShouldBe(
        [
            "PendingTests.Poll, due now (Wed 2026-07-01 12:00 +02:00)",
            "PendingTests.Poll, due in 1h30m (Wed 2026-07-01 13:30 +02:00), every 1h30m",
        ]);
        clock.Pending[0].Origin.ShouldBeNull();
    }

    [Test]
    public void A_running_periodic_timer_is_listed_with_its_next_tick()
    {
        var (clock, seen) = (new VirtualTimeClock(), TimeSpan.Zero);
        clock.SchedulePeriodic(Seconds(3), () => seen = clock.Pending.Single().DueIn);
        clock.Step();
        seen.ShouldBe(Seconds(3));
    }

    [Test]
    public void On_request_it_shows_where_work_was_created()
    {
        var clock = new VirtualTimeClock { TrackOrigins = true };
        _ = Task.Delay(Seconds(1), clock);
        clock.Pending.Single().Origin!.Split('\n')[0]
            .ShouldMatch(@"^PendingTests\.On_request_it_shows_where_work_was_created in .*PendingTests\.cs:line \d+$");
    }

    private static void Poll()
    {
    }

    private static void PollAgain(Action<TimeSpan> again) => again(Seconds(1));

    private static ITimer StartTimer(VirtualTimeClock clock) => clock.CreateTimer(_ => { }, null, Seconds(1), Never);
}
