using System.Reflection;

namespace VirtualClock.Ambient.Tests;

public class TimerTests
{
    private static readonly Dictionary<string, Func<Action, IDisposable>> EveryMinute = new()
    {
        ["Timer(span)"] = tick => new Timer(_ => tick(), null, Minute, Minute),
        ["Timer(int)"] = tick => new Timer(_ => tick(), null, 60_000, 60_000),
        ["Timer(long)"] = tick => new Timer(_ => tick(), null, 60_000L, 60_000L),
        ["Timer(uint)"] = tick => new Timer(_ => tick(), null, 60_000U, 60_000U),
        ["Change(span)"] = tick => Changed(tick, timer => timer.Change(Minute, Minute)),
        ["Change(int)"] = tick => Changed(tick, timer => timer.Change(60_000, 60_000)),
        ["Change(long)"] = tick => Changed(tick, timer => timer.Change(60_000L, 60_000L)),
        ["Change(uint)"] = tick => Changed(tick, timer => timer.Change(60_000U, 60_000U)),
        ["ITimer.Change"] = tick => Changed(tick, timer => ((ITimer)timer).Change(Minute, Minute)),
        ["CreateTimer"] = tick => TimeProvider.System.CreateTimer(_ => tick(), null, Minute, Minute),
        ["System.Timers"] = tick =>
        {
            var timer = new System.Timers.Timer(Minute) { Enabled = true };
            timer.Elapsed += (_, elapsed) => (elapsed.SignalTime == DateTime.Now ? tick : null)?.Invoke();
            return timer;
        },
        ["PeriodicTimer"] = tick =>
        {
            var timer = new PeriodicTimer(Minute);
            _ = Task.Run(async () =>
            {
                while (await timer.WaitForNextTickAsync())
                    tick();
            });
            return timer;
        },
    };

    private static readonly Dictionary<string, Action<Timer>> Disposals = new()
    {
        ["Dispose"] = timer => timer.Dispose(),
        ["Dispose(handle)"] = timer => timer.Dispose(new ManualResetEvent(false)),
        ["DisposeAsync"] = timer => timer.DisposeAsync().AsTask().Wait(),
        ["IDisposable"] = timer => System.Reactive.Disposables.StableCompositeDisposable.Create([timer]).Dispose(),
        ["IAsyncDisposable"] = timer => DisposeAsync(timer).Wait(),
        ["method group"] = timer => System.Reactive.Disposables.Disposable.Create(timer.Dispose).Dispose(),
        ["using"] = timer =>
        {
            using (timer)
                timer.Change(Hour, Hour);
        },
    };

    private static IEnumerable<string> Kinds => EveryMinute.Keys;

    private static IEnumerable<string> Ways => Disposals.Keys;

    [TestCaseSource(nameof(Kinds))]
    public void A_timer_ticks_on_virtual_time_until_it_is_disposed(string kind) => InRun(clock =>
    {
        var ticks = new List<double>();
        using (EveryMinute[kind](() => ticks.Add(DateTime.UtcNow.TimeOfDay.TotalMinutes)))
            clock.Advance(Minute * 3.5);

        ticks.ShouldBe([1, 2, 3]);
        clock.Pending.ShouldBeEmpty();
    });

    [TestCaseSource(nameof(Ways))]
    public void A_disposed_timer_is_not_pending(string way) => InRun(clock =>
    {
        var timer = new Timer(Tick, null, Minute, Minute);
        clock.Pending.ShouldHaveSingleItem().Name.ShouldBe("TimerTests.Tick");

        Disposals[way](timer);

        clock.Pending.ShouldBeEmpty();
        timer.Change(Minute, Minute).ShouldBeFalse();
    });

    [Test]
    public void A_timer_disposed_by_reflection_does_not_fire() => InRun(clock =>
    {
        var timer = new Timer(Tick, null, Minute, Minute);
        typeof(IDisposable).InvokeMember("Dispose", BindingFlags.InvokeMethod, null, timer, null, null);

        clock.Advance(Hour);

        clock.Pending.ShouldBeEmpty();
    });

    [Test]
    public void A_timer_from_outside_is_virtual_once_it_is_armed_inside()
    {
        var seen = new List<(object?, bool)>();
        using var timer = new Timer(state => seen.Add((state, IsRealTime)));

        InRun(clock =>
        {
            timer.Change(Hour, Never);
            clock.Advance(Hour);
        });

        seen.ShouldBe([(timer, false)]);
    }

    [Test]
    public void A_timer_that_outlives_its_run_goes_on_in_real_time()
    {
        var (virtualTicks, period) = (0, TimeSpan.FromMilliseconds(5));
        var realTick = new TaskCompletionSource();
        var lazy = new Lazy<Timer>(() => new(_ => _ = IsRealTime ? realTick.TrySetResult() : ++virtualTicks > 0, null, period, period));

        InRun(clock =>
        {
            _ = lazy.Value;
            clock.Advance(period * 3);
        });

        using (lazy.Value)
            (realTick.Task.Wait(Patience), virtualTicks).ShouldBe((true, 3));
    }

    [Test]
    public async Task A_loop_that_outlives_its_run_waits_only_for_the_rest_of_its_delay()
    {
        var loop = Task.FromResult(false);

        InRun(clock =>
        {
            loop = Task.Run(async () =>
            {
                await Task.Delay(Hour);
                await Task.Delay(1);
                return IsRealTime;
            });
            clock.Advance(Hour - TimeSpan.FromMilliseconds(1));
        });

        (await loop.WaitAsync(Patience)).ShouldBeTrue();
    }

    [Test]
    public void A_timer_that_outlives_its_run_is_still_there_for_the_clocks_next_run()
    {
        var (clock, ticks) = (new VirtualTimeClock(), new List<int>());
        using var timer = new Timer(_ => ticks.Add(DateTime.UtcNow.Hour));
        InRun(_ => timer.Change(Hour, Hour), clock);
        clock.Pending.Count.ShouldBe(1);

        clock.Run(() => Task.Delay(Hour * 2.5));

        ticks.ShouldBe([1, 2]);
    }

    [Test]
    public async Task Outside_runs_a_timer_is_real_and_carries_its_context()
    {
        var (local, fired) = (new AsyncLocal<string> { Value = "kept" }, new TaskCompletionSource<(string?, bool)>());

        using var timer = new Timer(_ => fired.SetResult((local.Value, IsRealTime)), null, 1, Timeout.Infinite);

        (await fired.Task.WaitAsync(Patience)).ShouldBe(("kept", true));
    }

    private static void Tick(object? state) => throw new InvalidOperationException("This timer should not have fired.");

    private static Timer Changed(Action tick, Func<Timer, bool> change)
    {
        var timer = new Timer(_ => tick());
        change(timer).ShouldBeTrue();
        return timer;
    }

    private static async Task DisposeAsync<T>(T resource)
        where T : IAsyncDisposable => await ((IAsyncDisposable)resource).DisposeAsync();
}
