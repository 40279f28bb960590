using System.Diagnostics;

namespace VirtualClock;

/// <summary>How a run failed to get on.</summary>
internal enum Stall
{
    /// <summary>Everything waits, and nothing is due.</summary>
    Idle,

    /// <summary>A thread waits in the middle of its work.</summary>
    Blocked,

    /// <summary>One piece of work goes on and on.</summary>
    Busy,

    /// <summary>Work keeps finishing, but never all of it.</summary>
    Restless,

    /// <summary>Work is queued, and no thread takes it.</summary>
    Starved,
}

/// <summary>What the <see cref="RunMonitor"/> does for one run: lets work overtake a piece that blocks, and notices a stall.</summary>
internal class RunWatch(AsyncRun run)
{
    /// <summary>Work that may only be slow, on a loaded machine, gets this many timeouts before it counts as stalled.</summary>
    protected const int Leniency = 4;

    private static readonly TimeSpan StirEvery = TimeSpan.FromMilliseconds(50);

    private readonly Overtaking _overtaking = new();
    private (int Finished, long Steps, TimeSpan Timeout) _seen;

    // Real time since a piece last ended, since the clock last ran a callback, and how much of the latter was idle.
    private TimeSpan _silent;
    private TimeSpan _stepless;
    private TimeSpan _idle;

    protected AsyncRun Run => run;

    protected TimeSpan Silent => _silent;

    public virtual void Look(TimeSpan since)
    {
        var glance = run.Turns.Look();
        if (_overtaking.IsDue(glance, since))
            run.Turns.Loosen(glance.Holder!);

        var seen = (run.Turns.Finished, run.Steps, Timeout: run.Clock.StallTimeout);
        if (seen.Steps != _seen.Steps || seen.Timeout != _seen.Timeout)
            (_stepless, _idle) = (TimeSpan.Zero, TimeSpan.Zero);
        _silent = seen == _seen ? _silent + since : TimeSpan.Zero;
        (_seen, _stepless, _idle) = (seen, _stepless + since, glance.IsIdle ? _idle + since : _idle);

        if (_silent > TimeSpan.Zero && _silent.Ticks % StirEvery.Ticks == 0 && !glance.IsIdle)
            PoolQueues.Stir(run.Turns.AtWork());
        if (seen.Timeout == Timeout.InfiniteTimeSpan || Debugger.IsAttached || _stepless < seen.Timeout || run.Turns.IsOver)
            return;
        if (_silent >= seen.Timeout && Diagnose(glance) is var stall && (stall is Stall.Idle or Stall.Blocked || IsOverdue))
            OnStall(stall, stall is Stall.Idle or Stall.Blocked ? seen.Timeout : seen.Timeout * Leniency);
        else if (_silent < seen.Timeout && IsOverdue)    // A real heartbeat is no progress: a run that is mostly idle waits for something.
            OnStall(_idle > _stepless / 2 ? Stall.Idle : Stall.Restless, seen.Timeout * Leniency);
    }

    protected virtual void OnStall(Stall stall, TimeSpan waited) => run.Stalled(StallReport.Write(stall, waited, run));

    private bool IsOverdue => _stepless >= _seen.Timeout * Leniency;

    private Stall Diagnose(Glance glance) => glance.IsIdle ? Stall.Idle : run.Turns.AtWork() switch
    {
        [] => Stall.Starved,
        var pieces when pieces.Any(piece => piece.Thread!.IsBlocked) => Stall.Blocked,
        _ => Stall.Busy,
    };
}
