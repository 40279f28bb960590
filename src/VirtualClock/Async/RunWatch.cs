using System.Diagnostics;

namespace VirtualClock;

/// <summary>How a run failed to get on.</summary>
internal enum Stall
{
    /// <summary>Everything waits, and nothing is due.</summary>
    Idle,

    /// <summary>One piece of work goes on and on, or waits where the run cannot follow.</summary>
    Stuck,

    /// <summary>Work keeps finishing, but never all of it.</summary>
    Restless,
}

/// <summary>The watchdog of one run, for what the run cannot see. Below the StallTimeout, it changes no order and no verdict.</summary>
internal sealed class RunWatch(AsyncRun run)
{
    // Work that may only be slow, on a loaded machine, gets this many timeouts before it counts as stalled.
    private const int Leniency = 4;

    private static readonly TimeSpan StirEvery = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestWindDown = TimeSpan.FromSeconds(1);

    private (int Finished, long Steps, TimeSpan Timeout) _seen;
    private long _turn;
    private bool _hasEscaped;
    private int _innerRuns;

    // Real time since a piece last ended or began to wait, since the clock last ran a callback, and how much of the latter was idle.
    private TimeSpan _silent;
    private TimeSpan _stepless;
    private TimeSpan _idle;

    // How long the turn has lasted, how long it has kept other work waiting, and how long a failed run has been winding down.
    private TimeSpan _turnAge;
    private TimeSpan _held;
    private TimeSpan _stopping;

    /// <summary>Raised at each look, with the real time since the last. Time in which the process was paused is left out.</summary>
    public event Action<TimeSpan>? Looked;

    /// <summary>Until the result is disposed, the run waits for an inner one, which has a watchdog of its own.</summary>
    public IDisposable Pause()
    {
        Interlocked.Increment(ref _innerRuns);
        (_seen, _turn) = (default, -1);
        return System.Reactive.Disposables.Disposable.Create(() => Interlocked.Decrement(ref _innerRuns));
    }

    public void Look(TimeSpan since)
    {
        try
        {
            Looked?.Invoke(since);
            Check(since);
        }
        catch (Exception error)
        {
            // The monitor serves every run, and its own death would end the process.
            run.Fail(error);
            run.End();
        }
    }

    private void Check(TimeSpan since)
    {
        var (turns, activity) = (run.Turns, run.Turns.Look());
        if (_innerRuns > 0 && !turns.IsStopping)
            (_seen, _turn) = (default, -1);
        var seen = (turns.Finished, run.Steps, Timeout: run.Clock.StallTimeout);
        if (seen.Steps != _seen.Steps || seen.Timeout != _seen.Timeout)
            (_stepless, _idle) = (TimeSpan.Zero, TimeSpan.Zero);
        _silent = seen == _seen ? _silent + since : TimeSpan.Zero;
        _turnAge = activity.Turn == _turn ? _turnAge + since : TimeSpan.Zero;
        _held = activity.Turn == _turn && activity.IsWanted ? _held + since : TimeSpan.Zero;
        (_seen, _turn, _stepless, _idle) = (seen, activity.Turn, _stepless + since, activity.IsIdle ? _idle + since : _idle);

        if (turns.IsOver)
            return;
        if (activity.IsIdle)
            turns.Recheck(int.MaxValue);
        else if (_silent > TimeSpan.Zero && _silent.Ticks % StirEvery.Ticks == 0)
            PoolQueues.Stir(turns.AtWork());
        if (turns.IsStopping)
            HurryWindDown(since);
        else if (!TryEscape(activity) && seen.Timeout != Timeout.InfiniteTimeSpan && !Debugger.IsAttached)
            LookForStall(activity, seen.Timeout);
    }

    private void HurryWindDown(TimeSpan since)
    {
        _stopping += since;
        if (_stopping >= LongestWindDown / Leniency)
            run.Turns.DropQueued();
        if (_stopping >= LongestWindDown)
            run.End();
    }

    // The one escape. Code that has blocked unseen will do so again, and the run then has no order left to keep by waiting as long.
    private bool TryEscape(Activity activity)
    {
        var limit = _seen.Timeout == Timeout.InfiniteTimeSpan ? Driver.DefaultStallTimeout : _seen.Timeout;
        if (activity.Holder is { Thread: { } thread } holder && (_held >= limit || (_hasEscaped && _held >= StirEvery && thread.IsBlocked)))
        {
            run.Turns.Loosen(holder);
            (_stepless, _silent) = (TimeSpan.Zero, TimeSpan.Zero);
            return _hasEscaped = true;
        }

        // In a plain run an advance is queued work too. One from an outside thread has no order to keep.
        if (run.PlainBody is null || run.Turns.Count(WaitKind.Settle) == 0 || _silent == TimeSpan.Zero)
            return false;
        var isFromOutside = Array.Exists(run.Turns.Waits(), wait => wait is { Kind: WaitKind.Settle, Piece.Doubt: > 0 });
        var blocked = Array.FindAll(
            run.Turns.AtWork(), piece => piece.Thread!.IsBlocked && (_silent >= limit || (isFromOutside && piece == run.PlainBody)));
        LetGo(blocked);
        return blocked.Length > 0;
    }

    private void LookForStall(Activity activity, TimeSpan timeout)
    {
        // A plain body is the caller's own code, which may compute for as long as it likes, or wait for something real.
        if (run.PlainBody is { State: not PieceState.Waiting, Wait: null, Thread.IsBlocked: false } && _turnAge > TimeSpan.Zero)
            _stepless = TimeSpan.Zero;
        else if (activity.IsIdle && _silent >= timeout && run.PlainBody?.Wait?.Kind is null or WaitKind.Settle)
            run.Stalled(StallReport.Write(Stall.Idle, timeout, run));
        else if (_stepless >= timeout * Leniency && !TryLetThreadsGo(timeout))
            run.Stalled(StallReport.Write(Diagnose(timeout), timeout * Leniency, run));
    }

    // A thread may spend its life in native code or in a spin. The run can go on without it, as it does without Ambient.
    private bool TryLetThreadsGo(TimeSpan timeout)
    {
        var pieces = run.Turns.AtWork();
        if (Diagnose(timeout) != Stall.Stuck || pieces is [] || pieces.Any(piece => !piece.HasOwnThread || piece.TaskId != 0))
            return false;
        LetGo(pieces);
        _stepless = TimeSpan.Zero;
        return true;
    }

    private void LetGo(Piece[] pieces)
    {
        foreach (var piece in pieces)
        {
            run.NoteDisorder(Disorder.Blocking);
            Runner.Start(run.Turns.Finish(piece));
        }
    }

    // A real heartbeat is no progress: a run that is mostly idle waits for something.
    private Stall Diagnose(TimeSpan timeout) =>
        _idle > _stepless / 2 ? Stall.Idle : _silent >= timeout && _turnAge >= timeout ? Stall.Stuck : Stall.Restless;
}
