using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace VirtualClock;

/// <summary>Which runs a thread is working for. It holds one claim on each of them, from the start of a piece of work to its end.</summary>
/// <remarks>
/// No event marks the end of a pool item, and leaving its context is not the end, since continuations may follow inline. But the
/// pool clears the thread's context after each item. So a value is kept in <see cref="Flow"/>, and its change handler sees that.
/// </remarks>
internal sealed class TrackedThread
{
    /// <summary>The hash code of pool items that do their own counting. The runtime's hash codes are never negative.</summary>
    public const int UntrackedId = int.MinValue + 1;

    private static readonly object Tripwire = new();

    // The run whose code this is, or the tripwire.
    private static readonly AsyncLocal<object?> Flow = new(OnFlowChanged);
    private static readonly ConditionalWeakTable<Thread, TrackedThread> All = [];

    [ThreadStatic]
    private static TrackedThread? _current;

    private readonly Thread _thread = Thread.CurrentThread;
    private readonly List<RunActivity> _claims = [];
    private volatile RunActivity? _firstClaim;
    private Ending _ending;

    // The task or step whose end releases the claims, for Ending.WithTask and Ending.WithStep.
    private int _endsAt;
    private bool _isGuest;
    private int _depth;
    private int _taskBeingQueued;
    private long? _justDequeued;

    private enum Ending
    {
        NoWork,
        WithPoolItem,
        WithTask,
        WithStep,
        WhenTold,
    }

    public static AsyncLocal<bool> IsOutside { get; } = new();

    public static TrackedThread Current => _current ?? Register();

    /// <summary>The live run that work started here and now belongs to.</summary>
    public static RunActivity? Owner => IsOutside.Value ? null :
        Flow.Value is RunActivity { IsOver: false } flowing ? flowing : _current?._claims.FindLast(claim => !claim.IsOver);

    public bool IsDedicated => _ending == Ending.WithTask;

    public bool IsBlocked => _thread.ThreadState.HasFlag(System.Threading.ThreadState.WaitSleepJoin);

    /// <summary>Whether it waits inside an advance for the rest of its run, having lent out its claim.</summary>
    public bool IsSettling { get; set; }

    /// <summary>Where its present work last waited for a task synchronously.</summary>
    public StackTrace? LastBlockingWait { get; private set; }

    /// <summary>Makes everything that flows from the current context belong to a run.</summary>
    public static void FlowFromHere(RunActivity activity) => Flow.Value = activity;

    public static TrackedThread[] WorkingFor(RunActivity activity) =>
        [.. All.Select(pair => pair.Value).Where(thread => thread._firstClaim == activity && !thread.IsSettling)];

    public bool Holds(RunActivity activity) => _claims.Contains(activity);

    /// <summary>Takes over a claim that the caller holds, until <see cref="Detach"/>.</summary>
    public void Attach(RunActivity activity) => Keep(activity, Ending.WhenTold);

    /// <summary>Hands the claim of <see cref="Attach"/> back to the caller.</summary>
    public void Detach(RunActivity activity)
    {
        _claims.Remove(activity);
        if (_ending == Ending.WhenTold && _firstClaim == activity)
            EndWork();
    }

    /// <summary>Counts the rest of the current pool item or async step as a run's work, as when real I/O resumes its code.</summary>
    public void Join(RunActivity activity)
    {
        if (Holds(activity) || (!_thread.IsThreadPoolThread && _depth == 0))
            return;
        if (_ending == Ending.NoWork)
            (_endsAt, _isGuest) = (_depth, true);
        activity.Acquire();
        Keep(activity, _thread.IsThreadPoolThread ? Ending.WithPoolItem : Ending.WithStep);
    }

    public void OnEnqueued(long workId)
    {
        // The pool reports an item a second time when it moves it between its queues.
        if (workId == UntrackedId || (QueuedWork.Contains(workId) && CallStack.IsPoolMovingItem(_ending == Ending.NoWork)))
            return;
        QueuedWork.Add(workId, _taskBeingQueued, Owner);
        _taskBeingQueued = 0;
        SetTripwire();
    }

    public void OnDequeued(long workId)
    {
        EndWork();
        (_depth, _justDequeued) = (0, workId);
        if (workId != UntrackedId)
            TakeItem(workId);
    }

    public void OnTaskScheduled(int taskId, bool isLongRunning)
    {
        if (!isLongRunning)
            _taskBeingQueued = taskId;
        else if (Owner is { } owner)
            QueuedWork.AddLongRunning(taskId, owner, this);
    }

    public void OnTaskLeftQueue(int taskId, bool willRun)
    {
        var (workId, owner, creator) = QueuedWork.TakeTask(taskId);

        // Waiting for a task, or cancelling it, can pull it back out of this thread's own queue, and the pool does not report that.
        if (workId is not null && workId != _justDequeued)
            TakeItem(workId.Value);
        (_taskBeingQueued, _justDequeued) = (0, null);
        if (owner is null)
            return;
        if (creator == this || _depth > 0 || _thread.IsThreadPoolThread)
            owner.Release();    // It did not get a thread of its own after all.
        else
            Dedicate(owner, taskId, willRun);
    }

    public void OnTaskCompleted(int taskId)
    {
        if (_ending != Ending.WithTask || _endsAt != taskId)
            return;
        SynchronizationContext.SetSynchronizationContext(null);
        _claims[0].NoteExiting(_thread);
        EndWork();
    }

    public void OnBlockingWait()
    {
        if (IsSettling || _ending == Ending.NoWork)
            return;

        // Outside code that resumed some of the run's inline is back at its own business, which may be to wait for the run.
        if (_isGuest && _claims.Count == 1 && Flow.Value != _firstClaim)
            EndWork();
        else
            LastBlockingWait = new StackTrace();
    }

    // A step is one stretch of an async method, a task's delegate, or the running of a task's continuations.
    public void OnStepBegin()
    {
        _depth++;
        if (_ending == Ending.NoWork && Flow.Value is RunActivity { IsOver: false } activity)
            Join(activity);
    }

    public void OnStepEnd()
    {
        _depth = Math.Max(0, _depth - 1);
        if (_ending == Ending.WithStep && _depth < _endsAt)
            EndWork();
        SetTripwire();
    }

    // The pool replaces the context without notice when it starts an item, so this is repeated at every chance.
    public void SetTripwire()
    {
        if (_ending == Ending.WithPoolItem && Flow.Value is null)
            Flow.Value = Tripwire;
    }

    private static TrackedThread Register()
    {
        _current = new TrackedThread();
        All.Add(Thread.CurrentThread, _current);
        return _current;
    }

    private static void OnFlowChanged(AsyncLocalValueChangedArgs<object?> change)
    {
        if (!change.ThreadContextChanged)
            return;
        var thread = Current;
        if (change.CurrentValue is RunActivity { IsOver: false } entered)
        {
            thread.Join(entered);
        }
        else if (thread._ending == Ending.WithStep && change.PreviousValue == thread._firstClaim)
        {
            thread.EndWork();
        }
        else if (thread._ending == Ending.WithPoolItem && change.CurrentValue is null)
        {
            // A switch into a context from outside the run clears the value too.
            if (thread._depth == 0 && SynchronizationContext.Current is null && CallStack.IsPoolClearingThread())
                thread.EndWork();
            else
                thread.SetTripwire();
        }
    }

    private void TakeItem(long workId)
    {
        foreach (var owner in QueuedWork.Take(workId))
            Keep(owner, Ending.WithPoolItem);
        SetTripwire();
    }

    private void Dedicate(RunActivity owner, int taskId, bool willRun)
    {
        _endsAt = taskId;
        Keep(owner, Ending.WithTask);
        if (willRun)
        {
            SynchronizationContext.SetSynchronizationContext(new DedicatedThreadContext(owner));
            return;
        }

        // A task that was cancelled before it began reports no end, though its continuations still run on this thread.
        new Thread(() =>
        {
            _thread.Join();
            EndWork();
        })
        { IsBackground = true }.UnsafeStart();
    }

    private void Keep(RunActivity activity, Ending ending)
    {
        if (Holds(activity))
        {
            activity.Release();
            return;
        }
        _claims.Add(activity);
        if (_ending == Ending.NoWork)
            (_ending, _firstClaim) = (ending, activity);
    }

    private void EndWork()
    {
        (_ending, _firstClaim, _isGuest, LastBlockingWait) = (Ending.NoWork, null, false, null);
        while (_claims.Count > 0)
        {
            var claim = _claims[^1];
            _claims.RemoveAt(_claims.Count - 1);
            claim.Release();
        }
    }
}
