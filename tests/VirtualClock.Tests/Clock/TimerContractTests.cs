using System.Reactive.Concurrency;

namespace VirtualClock.Tests;

/// <summary>What <see cref="TimeProvider"/> promises, for the clock and for a bridged Rx scheduler.</summary>
[TestFixture(false)]
[TestFixture(true)]
public class TimerContractTests(bool bridged)
{
    private static readonly AsyncLocal<string?> Ambient = new();

    private TimeProvider _time;
    private Action<TimeSpan> _advance;
    private List<double> _fired;
    private long _start;

    [SetUp]
    public void SetUp()
    {
        var (clock, scheduler) = (new VirtualTimeClock(), new HistoricalScheduler(At("2000-01-01")));
        _time = bridged ? scheduler.AsTimeProvider() : clock;
        _advance = bridged ? scheduler.AdvanceBy : clock.Advance;
        (_fired, _start) = ([], _time.GetTimestamp());
    }

    [TestCase(2, 3, new double[] { 2, 5, 8 })]
    [TestCase(0, 5, new double[] { 0, 5, 10 })]
    [TestCase(2, 0, new double[] { 2 })]
    [TestCase(2, -0.001, new double[] { 2 })]
    [TestCase(-0.001, 1, new double[0])]
    public void A_timer_fires_at_its_due_time_and_then_each_period(double due, double period, double[] expected)
    {
        using var timer = _time.CreateTimer(Note, null, Seconds(due), Seconds(period));
        _advance(Seconds(10));
        _fired.ShouldBe(expected);
    }

    [TestCase(-2)]
    [TestCase(-1.5)]
    [TestCase(-0.5)]
    [TestCase(4294967294)]
    [TestCase(4294967295)]
    public void Argument_ranges_are_the_system_timers(double milliseconds)
    {
        static string? Refusal(TimeProvider time, TimeSpan due, TimeSpan period)
        {
            try
            {
                time.CreateTimer(_ => { }, null, due, period).Dispose();
                return null;
            }
            catch (ArgumentOutOfRangeException error)
            {
                return error.ParamName;
            }
        }

        var span = TimeSpan.FromMilliseconds(milliseconds);
        Refusal(_time, span, Never).ShouldBe(Refusal(TimeProvider.System, span, Never));
        Refusal(_time, Never, span).ShouldBe(Refusal(TimeProvider.System, Never, span));
    }

    [Test]
    public void A_callback_is_required() =>
        Should.Throw<ArgumentNullException>(() => _time.CreateTimer(null!, null, Never, Never)).ParamName.ShouldBe("callback");

    [Test]
    public void Change_counts_from_now_and_can_stop_and_restart()
    {
        using var timer = _time.CreateTimer(Note, null, Seconds(5), Seconds(1));
        _advance(Seconds(4));
        timer.Change(Seconds(3), Never).ShouldBeTrue();
        _advance(Seconds(6));
        timer.Change(Seconds(1), Seconds(2));
        _advance(Seconds(3));
        timer.Change(Never, Seconds(2)).ShouldBeTrue();
        _advance(Seconds(9));
        _fired.ShouldBe([7, 11, 13]);
    }

    [Test]
    public void A_change_or_disposal_inside_the_callback_wins_over_the_period()
    {
        ITimer timer = null!;
        timer = _time.CreateTimer(
            state =>
            {
                Note(state);
                if (_fired.Count == 1)
                    timer.Change(Seconds(5), Seconds(2));
                if (_fired.Count == 3)
                    timer.Dispose();
            },
            null,
            Seconds(1),
            Seconds(1));
        _advance(Seconds(20));
        _fired.ShouldBe([1, 6, 8]);
    }

    [Test]
    public async Task A_disposed_timer_stays_silent_and_refuses_changes()
    {
        var timer = _time.CreateTimer(Note, null, Seconds(1), Seconds(1));
        await timer.DisposeAsync();
        timer.Dispose();
        timer.Change(Seconds(1), Never).ShouldBeFalse();
        timer.Change(Never, Never).ShouldBeFalse();
        _advance(Seconds(5));
        _fired.ShouldBeEmpty();
    }

    [Test]
    public void The_creators_context_flows_unless_suppressed_and_nothing_flows_back()
    {
        List<string?> seen = [];
        void See(object? state)
        {
            seen.Add($"{state}:{Ambient.Value}");
            Ambient.Value = "callback";
        }

        Ambient.Value = "creator";
        _time.CreateTimer(See, "flows", Seconds(1), Never);
        using (ExecutionContext.SuppressFlow())
            _time.CreateTimer(See, "suppressed", Seconds(1), Never);
        Ambient.Value = "advancer";
        _advance(Seconds(1));

        seen.ShouldBe(["flows:creator", "suppressed:"]);
        Ambient.Value.ShouldBe("advancer");
    }

    [Test]
    public void No_tick_sees_what_the_one_before_left_in_the_context()
    {
        List<string?> seen = [];
        Ambient.Value = "creator";
        void See(object? state)
        {
            seen.Add(Ambient.Value);
            Ambient.Value = "callback";
        }

        using var timer = _time.CreateTimer(See, null, Seconds(1), Seconds(1));
        _advance(Seconds(3));
        seen.ShouldBe(["creator", "creator", "creator"]);
    }

    [Test]
    public void Delays_and_token_timeouts_complete_exactly_on_time()
    {
        var delay = _time.Delay(5);
        using var timeout = new CancellationTokenSource(Seconds(5), _time);
        _advance(Seconds(5) - TimeSpan.FromTicks(1));
        (delay.IsCompleted, timeout.IsCancellationRequested).ShouldBe((false, false));
        _advance(TimeSpan.FromTicks(1));
        (delay.IsCompleted, timeout.IsCancellationRequested).ShouldBe((true, true));
        _time.GetUtcNow().ShouldBe(At("2000-01-01T00:00:05"));
    }

    private void Note(object? state) => _fired.Add(_time.GetElapsedTime(_start).TotalSeconds);
}
