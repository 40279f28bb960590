using System.Reactive.Concurrency;
using System.Reactive.Linq;

namespace VirtualClock.Tests;

public class ReplayTests
{
    private static readonly ReplaySpeed HourPerSecond = ReplaySpeed.Times(3600);

    private VirtualTimeClock _clock;
    private VirtualTimeClock _real;
    private List<(double Hour, double RealSecond)> _seen;

    [SetUp]
    public void SetUp()
    {
        (_clock, _real, _seen) = (new VirtualTimeClock(), new VirtualTimeClock(), []);
        _clock.SchedulePeriodic(Hours(1), () => _seen.Add((_clock.Elapsed.TotalHours, _real.Elapsed.TotalSeconds)));
    }

    [Test]
    public void It_keeps_pace_shows_progress_and_ends_at_the_end()
    {
        var replay = new Replay(_clock, HourPerSecond, _clock.Now + Hours(3), _real);
        var running = replay.RunAsync();

        _real.Advance(Seconds(1.5));
        (_clock.Elapsed, replay.Progress, running.IsCompleted).ShouldBe((Hours(1.5), 0.5, false));
        _real.RunUntilIdle();

        _seen.ShouldBe([(1, 1), (2, 2), (3, 3)]);
        (running.IsCompletedSuccessfully, replay.Progress, _real.Elapsed).ShouldBe((true, 1, Seconds(3)));
    }

    [Test]
    public void It_does_not_drift_over_a_long_run_on_unreliable_timers()
    {
        _real = new VirtualTimeClock { Faults = new ClockFaults(3, Seconds(0.015)) };
        _ = new Replay(_clock, ReplaySpeed.Times(7001), _clock.Now.AddDays(365), _real).RunAsync();
        _real.RunUntilIdle();
        _seen.Count.ShouldBe(365 * 24);
        _seen.Select(each => each.RealSecond - each.Hour * 3600 / 7001).ShouldAllBe(late => late >= 0 && late < 0.017);
    }

    [Test]
    public void A_slow_subscriber_loses_nothing_and_the_replay_catches_up()
    {
        _clock.Schedule(Hours(1.5), () => _real.Jump(Seconds(2)));
        _ = new Replay(_clock, HourPerSecond, _clock.Now + Hours(5), _real).RunAsync();
        _real.RunUntilIdle();
        _seen.ShouldBe([(1, 1), (2, 3.5), (3, 3.5), (4, 4), (5, 5)]);
    }

    [Test]
    public void A_pause_is_not_made_up_for_and_waits_without_a_timer()
    {
        var replay = Start(HourPerSecond);
        _real.Advance(Seconds(1.52));
        replay.Pause();
        _real.Advance(Seconds(10));
        (replay.IsPaused, _seen.Count, _real.Pending.Count).ShouldBe((true, 1, 0));
        replay.Resume();
        _real.Advance(Seconds(1));
        _seen.ShouldBe([(1, 1), (2, 12)]);
    }

    [Test]
    public void Each_step_plays_one_instant_and_leaves_it_paused()
    {
        var replay = Start(HourPerSecond);
        replay.Step();
        replay.Step();
        _real.Advance(Seconds(10));
        (replay.IsPaused, _clock.Elapsed).ShouldBe((true, Hours(2)));
        replay.Resume();
        _real.Advance(Seconds(1));
        _seen.ShouldBe([(1, 0), (2, 0), (3, 11)]);
    }

    [Test]
    public void A_new_speed_counts_from_the_moment_of_the_change()
    {
        var replay = Start(HourPerSecond);
        _real.Advance(Seconds(1.5));
        replay.Speed = ReplaySpeed.PerSecond(Hours(2));
        _real.Advance(Seconds(1));
        _seen.ShouldBe([(1, 1), (2, 1.75), (3, 2.25)]);
    }

    [Test]
    public void At_full_speed_it_takes_no_real_time_and_a_subscriber_can_slow_it_down()
    {
        var replay = Start(ReplaySpeed.Max);
        _clock.Schedule(Hours(100), () => replay.Speed = HourPerSecond);
        _real.Advance(Seconds(1));
        _seen.TakeLast(2).ShouldBe([(100, 0), (101, 1)]);
    }

    [Test]
    public void Without_an_end_it_stops_when_the_work_does()
    {
        var clock = new VirtualTimeClock();
        using var ticks = Observable.Interval(Hours(1), clock).Take(4).Subscribe();
        var replay = new Replay(clock, HourPerSecond, pace: _real);
        _real.Run(() => replay.RunAsync());
        (clock.Elapsed, _real.Elapsed, replay.Progress).ShouldBe((Hours(4), Seconds(4), null));
    }

    [Test]
    public void It_can_be_cancelled_while_paused_and_run_again()
    {
        using var stop = new CancellationTokenSource();
        var replay = new Replay(_clock, HourPerSecond, pace: _real);
        var running = replay.RunAsync(stop.Token);
        Should.Throw<InvalidOperationException>(() => { _ = replay.RunAsync(); });
        replay.Pause();
        _real.Advance(Seconds(5));
        stop.Cancel();
        _real.RunUntilIdle();
        running.IsCanceled.ShouldBeTrue();

        replay.Resume();
        _ = replay.RunAsync();
        _real.Advance(Seconds(1));
        _seen.ShouldBe([(1, 6)]);
    }

    [Test]
    public void A_subscribers_exception_faults_the_replay()
    {
        _clock.Schedule(Hours(2), () => throw new TimeoutException());
        var running = new Replay(_clock, HourPerSecond, pace: _real).RunAsync();
        _real.RunUntilIdle();
        running.Exception!.InnerException.ShouldBeOfType<TimeoutException>();
    }

    [Test]
    public async Task By_default_real_time_paces_it()
    {
        await new Replay(_clock, ReplaySpeed.Parse("30d/s"), _clock.Now.AddDays(1)).RunAsync().WaitAsync(Minutes(1));
        _seen.Count.ShouldBe(24);
    }

    [Test]
    public void Bad_arguments_are_refused()
    {
        Should.Throw<ArgumentOutOfRangeException>(() => new Replay(_clock, default, _clock.Now - Hours(1)));
        Should.Throw<ArgumentException>(() => new Replay(_clock, default, pace: _clock));
        Should.Throw<ArgumentOutOfRangeException>(() => ReplaySpeed.Times(double.NaN));
        Should.Throw<ArgumentOutOfRangeException>(() => ReplaySpeed.PerSecond(TimeSpan.Zero));
    }

    [TestCase("3600x", 3600, "1h/s")]
    [TestCase("1d/s", 86_400, "1d/s")]
    [TestCase(" 1.5 H / s ", 5400, "90m/s")]
    [TestCase("1w/m", 10_080, "168m/s")]
    [TestCase("0.5x", 0.5, "0.5x")]
    [TestCase("1x", 1, "1x")]
    [TestCase("MAX", double.PositiveInfinity, "max")]
    public void Speeds_are_read_and_printed(string text, double factor, string printed)
    {
        var speed = ReplaySpeed.Parse(text);
        (speed.Factor, speed.ToString(), ReplaySpeed.Parse(printed)).ShouldBe((factor, printed, speed));
    }

    [Test]
    public void Other_text_is_no_speed([Values("", "fast", "0x", "-2x", "1d", "1y/s", "1,5x", "٣x")] string text) =>
        Should.Throw<FormatException>(() => ReplaySpeed.Parse(text)).Message.ShouldContain("1d/s");

    private Replay Start(ReplaySpeed speed)
    {
        var replay = new Replay(_clock, speed, pace: _real);
        _ = replay.RunAsync();
        return replay;
    }
}
