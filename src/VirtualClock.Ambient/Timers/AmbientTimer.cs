using System.Diagnostics;
using System.Reflection;

namespace VirtualClock.Ambient;

/// <summary>A timer that keeps the time of the code that last armed it. Thread-safe.</summary>
/// <remarks>
/// <code>
/// Armed on   Since                           Until
/// System     it was armed outside runs       it is armed in a run
/// Clock      it was armed in a run           it is armed outside runs, or that run ends
/// Both       its run ended while it waited   it is armed again, or the clock's next run takes it back
/// </code>
/// Code that an ended run left behind arms it as that run would have left it.
/// </remarks>
internal sealed class AmbientTimer : ITimer, INamedWork, IOwnedWork
{
    private static readonly TimeSpan Never = Timeout.InfiniteTimeSpan;

    private readonly object _gate = new();
    private readonly TimerCallback _callback;
    private readonly ExecutionContext? _context = ExecutionContext.Capture();
    private ArmedOn _armedOn;
    private ITimer? _system;
    private WeakReference<Timer>? _face;
    private RunTimers? _timers;
    private (VirtualTimeClock Clock, ITimer Timer)? _onClock;
    private Turns? _run;
    private MethodBase? _owner;
    private TimeSpan? _wait;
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

    // The framework's callback is often that of a helper, which says nothing of whose timer it is.
    public string Name => IsFrameworks ? Owner! : WorkNames.Of(_callback, State);

    public string? Owner => _owner is null ? null : WorkNames.Of(_owner);

    public bool IsFrameworks { get; private set; }

    public bool WaitsOutsideRuns => _armedOn == ArmedOn.System && _wait is not null;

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
        var run = CurrentRun.Clock is null ? null : RunFlow.Owner?.Run;
        var turns = run?.Turns ?? RunTimers.EndedRun;
        if (turns is null && wait is not null)
            OtherTimers.Note(this, "A timer");
        else if (repeat is not null && _owner is null)
            FindOwner();
        var timers = turns is null ? null : RunTimers.Of(turns.Leftovers);
        using (Gate.Enter(_gate))
        {
            if (_armedOn == ArmedOn.Disposed)
                return false;
            if (run is null || _timers != timers)
                LeaveClock(ArmedOn.System);
            (_run, _timers, _wait, _period) = (turns, timers, wait, repeat);
            if (timers is null)
                return ArmSystem(dueTime, period);
            _armedOn = run is null ? ArmedOn.Both : ArmedOn.Clock;
            if (!(run is null ? ArmSystem(dueTime, period) : DisarmSystem()))
                return false;
            timers.Note(this, isWaiting: wait is not null);
            if (run is not null)
                ArmClock(run.Clock, dueTime);
        }
        if (run is null)
            timers.AwaitNextRun();
        else
            timers.WatchForEnd(run);
        return true;
    }

    /// <summary>Called when its run has ended. It stays in the clock's queue, and waits out the rest in real time as well.</summary>
    public void GoOnInRealTime()
    {
        using var locked = Gate.Enter(_gate);
        if (_armedOn != ArmedOn.Clock)
            return;
        _armedOn = ArmedOn.Both;
        if (!ArmSystem(new(Math.Clamp((_due - _onClock!.Value.Clock.Elapsed).Ticks, 0, TimerCall.MaxWait.Ticks)), _period ?? Never))
            LeaveClock(ArmedOn.Disposed);
    }

    /// <summary>Called when its clock's next run begins.</summary>
    public void TakeBack(VirtualTimeClock clock)
    {
        using var locked = Gate.Enter(_gate);
        if (_armedOn != ArmedOn.Both || !DisarmSystem())
            return;
        _armedOn = ArmedOn.Clock;
        if (_onClock is null)
            ArmClock(clock, _wait ?? Never);
    }

    public void Dispose()
    {
        using (Gate.Enter(_gate))
            LeaveClock(ArmedOn.Disposed);
        _system?.Dispose();
    }

    public ValueTask DisposeAsync()
    {
        using (Gate.Enter(_gate))
            LeaveClock(ArmedOn.Disposed);
        return _system?.DisposeAsync() ?? ValueTask.CompletedTask;
    }

    private static bool IsTimerHelper(MethodBase method) => method.DeclaringType?.Namespace?.Split('.') is ["System" or "Microsoft", ..]
        && WorkNames.Of(method).Split('.')[0].Contains("Time", StringComparison.Ordinal)
        && !method.DeclaringType.Namespace.StartsWith("System.Reactive", StringComparison.Ordinal);

    // Rx's timers serve the user's streams.
    private void FindOwner()
    {
        _owner = new StackTrace().GetFrames().Select(frame => frame.GetMethod()).OfType<MethodBase>().FirstOrDefault(
            method => method.Module != typeof(AmbientTimer).Module && method.Module != typeof(object).Module && !IsTimerHelper(method));
        var space = _owner?.DeclaringType?.Namespace?.Split('.');
        IsFrameworks = space is ["System", not ("Reactive" or "Timers"), ..] or ["Microsoft", "AspNetCore" or "Extensions", ..];
    }

    private void ArmClock(VirtualTimeClock clock, TimeSpan dueTime)
    {
        _onClock ??= (clock, clock.CreateTimer(static self => ((AmbientTimer)self!).OnClockTick(), this, Never, Never));
        _due = clock.Elapsed + _wait.GetValueOrDefault();
        _onClock.Value.Timer.Change(dueTime, _period ?? Never);
    }

    private void OnClockTick()
    {
        RunTimers timers;
        VirtualTimeClock clock;
        using (Gate.Enter(_gate))
        {
            if (_onClock is null || !DisarmSystem())
                return;
            (timers, clock) = (_timers!, _onClock.Value.Clock);
            (_armedOn, _due) = (ArmedOn.Clock, clock.Elapsed + _period.GetValueOrDefault());
            timers.Note(this, isWaiting: _period is not null);
        }
        timers.WatchForEnd(clock.Driver.Run);

        // On the pool, as a system timer's is, the callback may sleep or block without holding up the clock's other work.
        if (CurrentRun.Clock is null)
            _callback(State);
        else
            ThreadPool.QueueUserWorkItem(_callback.Invoke, State);
    }

    private void OnSystemTick()
    {
        Turns? leftBy;
        using (Gate.Enter(_gate))
        {
            if (_armedOn is ArmedOn.Clock or ArmedOn.Disposed)
                return;
            leftBy = _armedOn == ArmedOn.Both ? _run : null;
            if (_period is null)
            {
                LeaveClock(ArmedOn.System);
                _wait = null;
            }
        }
        if (leftBy is null)
            CallBack();
        else
            BackgroundFailures.Guard(leftBy, CallBack);
    }

    private void CallBack()
    {
        if (_context is null || _face is not null)
            _callback(State);
        else
            ExecutionContext.Run(_context, _callback.Invoke, State);
    }

    private void LeaveClock(ArmedOn next)
    {
        _timers?.Note(this, isWaiting: false);
        _onClock?.Timer.Dispose();
        (_timers, _onClock, _armedOn) = (null, null, next);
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
}
