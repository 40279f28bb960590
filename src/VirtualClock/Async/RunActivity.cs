using System.Reactive.Disposables;

namespace VirtualClock;

/// <summary>
/// Counts a run's unfinished work, as claims, and hands out the turn to move the clock when none is left. Contexts that outlive the
/// run keep this object, so it lets go of the run when that is over. Thread-safe.
/// </summary>
internal sealed class RunActivity(AsyncRun run)
{
    private readonly Lock _gate = new();
    private readonly Queue<TaskCompletionSource> _settling = [];
    private readonly List<AutoResetEvent> _sleepers = [];
    private readonly List<Thread> _exiting = [];
    private volatile AsyncRun? _run = run;
    private int _claims;
    private bool _sleepersMayHaveWoken;

    public AsyncRun? Run => _run;

    public bool IsOver => _run is null;

    public bool IsIdle => Volatile.Read(ref _claims) == 0;

    /// <summary>How many pieces of work have ended, and how many callbacks the clock has run. Only their change matters.</summary>
    public (int Work, int Steps) Progress { get; private set; }

    /// <summary>How many long-running tasks are waiting.</summary>
    public int Sleepers => _sleepers.Count;

    public void NoteStep()
    {
        lock (_gate)
            Progress = (Progress.Work, unchecked(Progress.Steps + 1));
    }

    public void Acquire()
    {
        lock (_gate)
            _claims++;
    }

    public void Release()
    {
        if (ReleaseOrTakeTurn())
            RunWorkItem.Queue(this, null, null);
    }

    /// <summary>Gives up a claim; or, if it was the last and the run has something to do, keeps it for that and returns true.</summary>
    public bool ReleaseOrTakeTurn(bool hasWorked = true)
    {
        lock (_gate)
        {
            if (hasWorked)
                (_sleepersMayHaveWoken, Progress) = (true, (unchecked(Progress.Work + 1), Progress.Steps));
            return --_claims == 0 && PassTurn();
        }
    }

    /// <summary>Looks again for something to do, after a change that may have come from outside the run.</summary>
    public void Wake()
    {
        Acquire();
        Release();
    }

    /// <summary>Counts the calling thread as part of the run, if it is not yet, and waits for the rest to be idle.</summary>
    public IDisposable? Visit()
    {
        var thread = TrackedThread.Current;
        IDisposable? visit = null;
        if (!thread.Holds(this))
        {
            Acquire();
            thread.Attach(this);
            visit = Disposable.Create(() =>
            {
                thread.Detach(this);
                Release();
            });
        }
        try
        {
            Settle();
            return visit;
        }
        catch
        {
            visit?.Dispose();
            throw;
        }
    }

    /// <summary>Blocks a thread that holds a claim until no other claim is left.</summary>
    /// <exception cref="OperationCanceledException">The run failed in the meantime.</exception>
    public void Settle()
    {
        TaskCompletionSource turn;
        lock (_gate)
        {
            if (IsOver)
                throw Abandoned();
            if (_claims == 1 && _sleepers.Count == 0 && _settling.Count == 0)
                return;
            _settling.Enqueue(turn = new TaskCompletionSource());
        }
        var thread = TrackedThread.Current;
        thread.IsSettling = true;
        Release();

        // The pool replaces a thread that waits for a task. The timeout keeps DedicatedThreadContext out of it.
        turn.Task.Wait(int.MaxValue);
        thread.IsSettling = false;
        if (IsOver)
            throw Abandoned();
    }

    /// <summary>Gives up a dedicated thread's claim until <see cref="Awaken"/>. The probe asks it whether it still sleeps.</summary>
    public void Sleep(AutoResetEvent probe, bool hasWorked)
    {
        lock (_gate)
            _sleepers.Add(probe);
        if (ReleaseOrTakeTurn(hasWorked))
            RunWorkItem.Queue(this, null, null);
    }

    public void Awaken(AutoResetEvent probe)
    {
        lock (_gate)
        {
            // A probe comes with a claim.
            if (_sleepers.Remove(probe))
                _claims++;
        }
    }

    /// <summary>Notes a dedicated thread whose task has ended, though its stack may still refer to the task.</summary>
    public void NoteExiting(Thread thread)
    {
        lock (_gate)
        {
            _exiting.RemoveAll(other => !other.IsAlive);
            _exiting.Add(thread);
        }
    }

    public void JoinExitingThreads()
    {
        Thread[] threads;
        lock (_gate)
            threads = [.. _exiting];
        Array.ForEach(threads, thread => thread.Join());
    }

    public void End()
    {
        lock (_gate)
        {
            _run = null;
            while (_settling.TryDequeue(out var turn))
                turn.SetResult();
        }
    }

    private static OperationCanceledException Abandoned() => new("The clock.Run that this advance was part of has ended.");

    // Under the lock, with no claims left.
    private bool PassTurn()
    {
        if (_run is not { } run)
            return false;
        var mustProbe = _sleepersMayHaveWoken && _sleepers.Count > 0;
        _sleepersMayHaveWoken = false;
        if (mustProbe)
        {
            _claims = _sleepers.Count;
            _sleepers.ForEach(probe => probe.Set());
            _sleepers.Clear();
            return false;
        }
        if (!run.HasFailed && _settling.TryDequeue(out var turn))
        {
            _claims = 1;
            turn.SetResult();
            return false;
        }
        if (!run.NeedsTurn())
            return false;
        _claims = 1;
        return true;
    }
}
