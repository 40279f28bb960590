using System.Reactive.Concurrency;

namespace VirtualClock.Testing;

/// <summary>
/// A scheduler and <see cref="TimeProvider"/> for tests in which waiting is beside the point: it runs delayed work at once and moves
/// its own time to match, without sleeping. So every timeout fires at once, too. Thread-safe.
/// </summary>
/// <remarks>Work that a callback schedules runs when that callback has returned, in order of due time.</remarks>
public sealed class ImmediateClock : TimeProvider, IScheduler, ISchedulerPeriodic, IStopwatchProvider, IServiceProvider
{
    private readonly VirtualTimeClock _clock;
    private StepCounter _steps;
    private int _isStepping;

    /// <inheritdoc cref="VirtualTimeClock(DateTimeOffset?, string)"/>
    /// <summary>Creates a clock that moves whenever something waits on it.</summary>
    public ImmediateClock(DateTimeOffset? start = null, string? zone = null)
    {
        _clock = new VirtualTimeClock(start, zone);
        StepBudget = _clock.StepBudget;
    }

    /// <summary>The time, in UTC.</summary>
    public DateTimeOffset Now => _clock.Now;

    /// <summary>The waiting that has been skipped.</summary>
    public TimeSpan Elapsed => _clock.Elapsed;

    /// <summary>
    /// How many callbacks may run from when this is set, before a <see cref="StepBudgetExceededException"/>. Ten million by default.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is less than 1.</exception>
    public long StepBudget
    {
        get => _clock.StepBudget;
        set => (_clock.StepBudget, _steps) = (value, new StepCounter(value, perInstant: false));
    }

    /// <inheritdoc cref="VirtualTimeClock.LocalTimeZone"/>
    public override TimeZoneInfo LocalTimeZone => _clock.LocalTimeZone;

    /// <inheritdoc cref="VirtualTimeClock.TimestampFrequency"/>
    public override long TimestampFrequency => _clock.TimestampFrequency;

    /// <inheritdoc cref="Now"/>
    public override DateTimeOffset GetUtcNow() => Now;

    /// <summary>A count that moves with <see cref="Elapsed"/>.</summary>
    public override long GetTimestamp() => _clock.GetTimestamp();

    /// <summary>Creates a timer that fires at once, and again at once for as long as it is periodic.</summary>
    /// <inheritdoc/>
    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new EagerTimer(this, _clock.CreateTimer(callback, state, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan));
        return TimerStart.Start(timer, callback, dueTime, period);
    }

    /// <summary>Runs the action.</summary>
    /// <inheritdoc/>
    public IDisposable Schedule<TState>(TState state, Func<IScheduler, TState, IDisposable> action) =>
        Schedule(state, TimeSpan.Zero, action);

    /// <summary>Moves the time on by the wait, and runs the action.</summary>
    /// <inheritdoc/>
    public IDisposable Schedule<TState>(TState state, TimeSpan dueTime, Func<IScheduler, TState, IDisposable> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        var work = (State: state, Action: action, Clock: this);
        return Run(_clock.Schedule(work, dueTime, static (_, work) => work.Action(work.Clock, work.State)), dueTime);
    }

    /// <summary>Moves the time on to the due time, and runs the action.</summary>
    /// <inheritdoc/>
    public IDisposable Schedule<TState>(TState state, DateTimeOffset dueTime, Func<IScheduler, TState, IDisposable> action) =>
        Schedule(state, dueTime - Now, action);

    IDisposable ISchedulerPeriodic.SchedulePeriodic<TState>(TState state, TimeSpan period, Func<TState, TState> action) =>
        Run(((ISchedulerPeriodic)_clock).SchedulePeriodic(state, period, action), period);

    IStopwatch IStopwatchProvider.StartStopwatch() => new ProviderStopwatch(this);

    object? IServiceProvider.GetService(Type serviceType) =>
        serviceType == typeof(ISchedulerPeriodic) || serviceType == typeof(IStopwatchProvider) ? this : null;

    // Runs up to the work just queued. While Rx is still subscribing, what follows waits its turn on Rx's own trampoline: only then can
    // an operator such as Take cancel work that repeats.
    private T Run<T>(T handle, TimeSpan wait)
    {
        var due = Timeline.Sum(Elapsed.Ticks, wait.Ticks);
        while (_clock.Timeline.NextDue < due && Step())
            continue;
        while (Step())
        {
            if (CurrentThreadScheduler.IsScheduleRequired)
                continue;
            StepLater();
            break;
        }
        return handle;
    }

    private void StepLater() => CurrentThreadScheduler.Instance.Schedule(() =>
    {
        if (Step())
            StepLater();
    });

    // Runs one callback, and says whether the caller should run another. If one is running already, its caller will see to the rest.
    private bool Step()
    {
        if (Interlocked.Exchange(ref _isStepping, 1) == 1)
            return false;
        try
        {
            using var turn = _clock.Driver.Begin();
            _clock.Driver.RunOne(_clock.Driver.Horizon, Driver.Stay, ref _steps);
        }
        catch (StepBudgetExceededException) when (_steps.IsExhausted)
        {
            throw _steps.Failure(_clock, "An ImmediateClock never waits, so test endless work on a VirtualTimeClock");
        }
        finally
        {
            Interlocked.Exchange(ref _isStepping, 0);
        }
        return _clock.Timeline.NextDue != Timeline.Never;
    }

    private sealed class EagerTimer(ImmediateClock clock, ITimer timer) : ITimer
    {
        public bool Change(TimeSpan dueTime, TimeSpan period) => clock.Run(timer.Change(dueTime, period), dueTime);

        public void Dispose() => timer.Dispose();

        public ValueTask DisposeAsync() => timer.DisposeAsync();
    }
}
