using System.Diagnostics;

namespace VirtualClock;

/// <summary>The synchronization context of a run's body and of its timer callbacks. Each post is a piece of the run.</summary>
/// <remarks>
/// Each callback gets a new instance, so no await resumes inline on top of it. Otherwise a test that advanced after an await would
/// do so with other code suspended beneath it on the stack, and that code would go on at the wrong time.
/// </remarks>
[StackTraceHidden]
internal class RunContext : SynchronizationContext
{
    private readonly Turns _turns;

    public RunContext(Turns turns)
    {
        _turns = turns;
        SetWaitNotificationRequired();
    }

    public static int WaitInRealTime(IntPtr[] handles, bool waitAll, int milliseconds) => WaitHelper(handles, waitAll, milliseconds);

    public override SynchronizationContext CreateCopy() => new RunContext(_turns);

    public override int Wait(IntPtr[] waitHandles, bool waitAll, int millisecondsTimeout) =>
        HandleWait.Block(waitHandles, waitAll, millisecondsTimeout);

    public override void Post(SendOrPostCallback d, object? state)
    {
        ArgumentNullException.ThrowIfNull(d);

        // What an earlier run left waiting belongs to the run that wakes it.
        if ((_turns.IsOver ? RunFlow.Owner : _turns) is { } owner && TryPost(owner, d, state))
            return;
        if (!_turns.IsStopping || TrackedThread.Current.PieceOf(_turns) is null)
            ThreadPool.QueueUserWorkItem(_ => BackgroundFailures.Guard(_turns, () => d(state)));
    }

    private static bool TryPost(Turns owner, SendOrPostCallback callback, object? state)
    {
        var piece = new Piece(owner) { Item = new PostedCall(owner, callback, state, ExecutionContext.Capture()) };
        if (!owner.Add(piece, isFromOutside: !TrackedThread.Current.WorksInOrderFor(owner)))
            return false;
        if (!owner.IsOrdered)
            PoolQueues.QueueUntracked(() => Runner.Work(piece));
        return true;
    }
}

/// <summary>Stands in for a thread's own context, or for none, from the start of a wait for a task until the thread blocks.</summary>
internal sealed class BorrowedContext(Turns turns, SynchronizationContext? own) : RunContext(turns)
{
    public static void GiveBack() => SetSynchronizationContext(Current is BorrowedContext borrowed ? borrowed.Own : Current);

    private SynchronizationContext? Own => own;

    public override void Post(SendOrPostCallback d, object? state) => (own ?? new()).Post(d, state);

    public override void Send(SendOrPostCallback d, object? state) => (own ?? new()).Send(d, state);
}

/// <summary>A callback that was posted to a run.</summary>
internal sealed class PostedCall(Turns turns, SendOrPostCallback callback, object? state, ExecutionContext? context) : IThreadPoolWorkItem
{
    public void Execute()
    {
        ExecutionContext.Restore(context ?? RunFlow.Blank);
        SynchronizationContext.SetSynchronizationContext(new RunContext(turns));
        callback(state);
    }
}
