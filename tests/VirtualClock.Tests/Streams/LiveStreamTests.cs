using System.Reactive.Linq;
using VirtualClock.Schedules;

namespace VirtualClock.Tests;

/// <summary>What a real clock does to a stream, through each way of subscribing.</summary>
[TestFixture("clock")]
[TestFixture("IScheduler")]
[TestFixture("TimeProvider")]
[TestFixture("await foreach")]
public class LiveStreamTests(string face)
{
    private static readonly DateTimeOffset Start = At("2026-01-01");
    private static readonly VirtualDate Hourly = new("hourly") { Due = [new TimePattern { Minute = 0 }] };

    private VirtualTimeClock _clock;
    private List<(Occurrence Occurrence, DateTimeOffset Seen)> _seen;
    private Task _ended = Task.CompletedTask;

    private IEnumerable<double> HoursSeen => _seen.Select(each => (each.Occurrence.At - Start).TotalHours);

    [SetUp]
    public void SetUp() => (_clock, _seen) = (new VirtualTimeClock(Start), []);

    [Test]
    public void Each_occurrence_comes_at_its_time_from_now_on_with_one_timer_and_then_the_stream_ends() => Play(
        new ListedSchedule([("past", Start.AddTicks(-1)), ("now", Start), ("a", Start + Seconds(45)), ("b", Start + Seconds(45))]),
        null,
        () =>
        {
            _clock.Advance(Seconds(1));
            _clock.Pending.Count.ShouldBe(1);
            _clock.RunUntilIdle();
            _seen.Select(each => each.Occurrence.Id).ShouldBe(["now", "a", "b"]);
            _seen.ShouldAllBe(each => each.Seen == each.Occurrence.At);
            (_ended.IsCompletedSuccessfully, _clock.Elapsed).ShouldBe((true, Seconds(45)));
        });

    [Test]
    public void A_wait_longer_than_a_timer_allows_works() => Play(new ListedSchedule([("far", Start.AddDays(51))]), null, () =>
    {
        _clock.Jump(TimeSpan.FromDays(50.9));
        _clock.RunUntilIdle();
        _seen.Single().Seen.ShouldBe(Start.AddDays(51));
    });

    [Test]
    public void A_timer_that_wakes_early_emits_nothing_early_or_twice()
    {
        _clock = new VirtualTimeClock(Start) { Faults = new ClockFaults(1, Seconds(0.015)) };
        Play(Hourly, null, () =>
        {
            _clock.Advance(Hours(5.5));
            HoursSeen.ShouldBe([0, 1, 2, 3, 4, 5]);
            _seen.ShouldAllBe(each => each.Seen >= each.Occurrence.At && each.Seen < each.Occurrence.At + Seconds(0.02));
        });
    }

    [Test]
    public void Sleep_or_a_clock_set_forward_is_noticed_within_30_seconds([Values] MissedOccurrences missed, [Values] bool sleeps) =>
        Play(Hourly, new() { Missed = missed }, () =>
        {
            _clock.Advance(Minutes(10));
            if (sleeps)
                _clock.Jump(Hours(3));
            else
                _clock.SetWallClock(_clock.Now + Hours(3));
            _clock.Advance(Seconds(30));
            HoursSeen.ShouldBe([0, .. Survivors(missed)]);

            _clock.Advance(Hours(1));
            (HoursSeen.Last(), _seen[^1].Seen).ShouldBe((4, Start + Hours(4)));
        });

    [Test]
    public void A_clock_set_back_repeats_nothing_and_the_stream_goes_on() => Play(Hourly, null, () =>
    {
        _clock.Advance(Hours(2.5));
        _clock.SetWallClock(Start - Minutes(7));
        _clock.AdvanceTo(Start + Hours(4));
        HoursSeen.ShouldBe([0, 1, 2, 3, 4]);
        _seen.ShouldAllBe(each => each.Seen == each.Occurrence.At);
    });

    [Test]
    public void After_a_restart_it_catches_up_under_the_same_policy([Values] MissedOccurrences missed)
    {
        _clock.Advance(Hours(3.5));
        Play(Hourly, new() { Missed = missed, ResumeAfter = Start }, () =>
        {
            _clock.Advance(Hours(1));
            HoursSeen.ShouldBe([.. Survivors(missed), 4]);
        });
    }

    [Test]
    public void Latest_keeps_the_latest_of_each_id_in_order() => Play(
        new ListedSchedule([("often", Start + Hours(1)), ("rare", Start + Hours(2)), ("often", Start + Hours(3))]),
        new() { Missed = MissedOccurrences.Latest },
        () =>
        {
            _clock.Jump(Hours(9));
            HoursSeen.ShouldBe([2, 3]);
        });

    [TestCase(5, true)]
    [TestCase(6, false)]
    public void None_still_delivers_what_is_only_a_little_late(int late, bool isDelivered) =>
        Play(new ListedSchedule([("a", Start + Hours(1))]), new() { Missed = MissedOccurrences.None }, () =>
        {
            _clock.Jump(Hours(1) + Seconds(late));
            (_seen.Count == 1, _ended.IsCompletedSuccessfully).ShouldBe((isDelivered, true));
        });

    [TestCase(MissedOccurrences.Latest)]
    [TestCase(MissedOccurrences.None)]
    public void A_backlog_of_two_thousand_years_is_stepped_over(MissedOccurrences missed) => Play(
        new VirtualDate("often") { Due = [new TimePattern { Second = 0 }] },
        new() { Missed = missed, ResumeAfter = DateTimeOffset.MinValue },
        () =>
        {
            _clock.Advance(TimeSpan.Zero);
            HoursSeen.ShouldBe([0]);
        });

    [Test]
    public void A_failing_schedule_fails_the_stream_after_what_it_gave() => Play(
        new ListedSchedule(Enumerable.Range(1, 2).Select(n => n == 1 ? ("a", Start + Seconds(1)) : throw new TimeoutException())),
        null,
        () =>
        {
            _clock.RunUntilIdle();
            _seen.Count.ShouldBe(1);
            _ended.Exception!.InnerException.ShouldBeOfType<TimeoutException>();
        });

    private static double[] Survivors(MissedOccurrences missed) =>
        missed == MissedOccurrences.All ? [1, 2, 3] : missed == MissedOccurrences.Latest ? [3] : [];

    private void Play(ISchedule schedule, StreamOptions? options, Action script)
    {
        using var stop = new CancellationTokenSource();
        _clock.Run(() =>
        {
            _ended = Subscribe(schedule, options, stop.Token);
            script();
            stop.Cancel();
            return Task.CompletedTask;
        });
        _clock.Pending.ShouldBeEmpty();
    }

    private async Task Subscribe(ISchedule schedule, StreamOptions? options, CancellationToken stop)
    {
        void See(Occurrence occurrence) => _seen.Add((occurrence, _clock.Now));
        if (face == "await foreach")
        {
            await foreach (var occurrence in schedule.ObserveAsync(new OpaqueProvider(_clock), options, stop))
                See(occurrence);
            return;
        }
        var stream = face == "clock" ? schedule.Observe(_clock, options)
            : face == "IScheduler" ? schedule.Observe(new OpaqueScheduler(_clock), options)
            : schedule.Observe(new OpaqueProvider(_clock), options);
        await stream.ForEachAsync(See, stop);
    }
}
