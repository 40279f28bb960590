namespace VirtualClock.Ambient;

/// <summary>A timer that keeps the time of the code that last armed it. Thread-safe.</summary>
/// <remarks>
/// <code>
/// Armed on   Since                           Until
/// System     it was armed outside runs       it is armed in a run
/// Clock      it was armed in a run           it is armed outside runs, or that run ends
/// Both       its run ended while it waited   either fires: the system's timer takes it for good, the clock's if that is in a run again
/// </code>
/// </remarks>
internal sealed class AmbientTimer : ITimer, INamedWork
{
    private static readonly TimeSpan Never = Timeout.InfiniteTimeSpan;

    private readonly object _gate = new();
    private readonly TimerCallback _callback;
    private readonly ExecutionContext? _context = ExecutionContext.Capture();
    private ArmedOn _armedOn;
    private ITimer? _system;
    private WeakReference<Timer>? _face;
    private OnClock? _onClock;
    private TimeSpan _due;
    private TimeSpan? _period;

    public AmbientTimer(TimerCallback callback, object? state)
    {
        ArgumentNullException.ThrowIfNull(callback);
        (_callback, State) = (callback, state);
    }

    private enum ArmedOn
    {
        System,
        Clock,
        Both,
        Disposed,
    }

    public object? State { get; set; }

    public string Name => WorkNames.Of(_callback, State);

    /// <summary>
    /// Makes the <see cref="Timer"/> that the user holds, which serves as the system's timer. It is held weakly, so that on real time
    /// it is collected as any other.
    /// </summary>
    public Timer CreateFace()
    {
        var face = new Timer(static self => ((AmbientTimer)self!).OnSystemTick(), this, Never, Never);
        _face = new(face);
        return face;
    }

    public bool Change(TimeSpan dueTime, TimeSpan period)
    {
        var (wait, repeat) = TimerCall.Check(dueTime, period);
        var clock = CurrentRun.Clock;
        RunTimers timers;
        lock (_gate)
        {
            if (_armedOn == ArmedOn.Disposed)
                return false;
            if (clock is null)
            {
                LeaveClock(ArmedOn.System);
                return ArmSystem(dueTime, period);
            }
            if (!DisarmSystem())
                return false;
            if (_onClock?.Timers.Clock != clock)
            {
                LeaveClock(ArmedOn.Clock);
                var timer = clock.CreateTimer(static self => ((AmbientTimer)self!).OnClockTick(), this, Never, Never);
                _onClock = new(RunTimers.Of(clock), timer);
            }
            (_armedOn, _due, _period, timers) = (ArmedOn.Clock, clock.Elapsed + wait.GetValueOrDefault(), repeat, _onClock!.Timers);
            timers.Note(this, isWaiting: wait is not null);
            _onClock.Timer.Change(dueTime, period);
        }
        timers.WatchForEnd();
        return true;
    }

    /// <summary>Called when its run has ended. It stays in the clock's queue, and waits out the rest in real time as well.</summary>
    public void GoOnInRealTime(VirtualTimeClock clock)
    {
        lock (_gate)
        {
            if (_armedOn != ArmedOn.Clock || _onClock!.Timers.Clock != clock)
                return;
            _armedOn = ArmedOn.Both;
            if (!ArmSystem(new(Math.Clamp((_due - clock.Elapsed).Ticks, 0, TimerCall.MaxWait.Ticks)), _period ?? Never))
                LeaveClock(ArmedOn.Disposed);
        }
    }

    public void Dispose()
    {
        lock (_gate)
            LeaveClock(ArmedOn.Disposed);
        _system?.Dispose();
    }

    public ValueTask DisposeAsync()
    {
        lock (_gate)
            LeaveClock(ArmedOn.Disposed);
        return _system?.DisposeAsync() ?? ValueTask.CompletedTask;
    }

    private void OnClockTick()
    {
        RunTimers timers;
        lock (_gate)
        {
            if (_onClock is null || !DisarmSystem())
                return;
            timers = _onClock.Timers;
            (_armedOn, _due) = (ArmedOn.Clock, timers.Clock.Elapsed + _period.GetValueOrDefault());
            timers.Note(this, isWaiting: _period is not null);
        }
        timers.WatchForEnd();

        // On the pool, as a system timer's is, the callback may sleep or block without holding up the clock's other work.
        if (CurrentRun.Clock is null)
            _callback(State);
        else
            ThreadPool.QueueUserWorkItem(_callback.Invoke, State);
    }

    private void OnSystemTick()
    {
        lock (_gate)
        {
            if (_armedOn is ArmedOn.Clock or ArmedOn.Disposed)
                return;
            LeaveClock(ArmedOn.System);
        }
        if (_context is null || _face is not null)
            _callback(State);
        else
            ExecutionContext.Run(_context, _callback.Invoke, State);
    }

    private void LeaveClock(ArmedOn next)
    {
        _onClock?.Timers.Note(this, isWaiting: false);
        _onClock?.Timer.Dispose();
        (_onClock, _armedOn) = (null, next);
    }

    // False if the face turns out to have been disposed, by code that was not rewritten.
    private bool DisarmSystem()
    {
        if ((_face is null && _system is null) || ArmSystem(Never, Never))
            return true;
        LeaveClock(ArmedOn.Disposed);
        return false;
    }

    private bool ArmSystem(TimeSpan dueTime, TimeSpan period)
    {
        if (_face is not null)
            return !_face.TryGetTarget(out var face) || face.Change(dueTime, period);
        if (_system is null)
        {
            using (ExecutionContext.SuppressFlow())
                _system = TimeProvider.System.CreateTimer(static self => ((AmbientTimer)self!).OnSystemTick(), this, Never, Never);
        }
        return _system.Change(dueTime, period);
    }

    private sealed record OnClock(RunTimers Timers, ITimer Timer);
}
