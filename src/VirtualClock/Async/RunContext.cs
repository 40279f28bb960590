namespace VirtualClock;

/// <summary>The synchronization context of a run's body and of its timer callbacks. Each post is a piece of the run.</summary>
/// <remarks>
/// Each callback gets a new instance, so no await resumes inline on top of it. Otherwise a test that advanced after an await would
/// do so with other code suspended beneath it on the stack, and that code would go on at the wrong time.
/// </remarks>
internal class RunContext(Turns turns) : SynchronizationContext
{
    protected Turns Turns => turns;

    public override SynchronizationContext CreateCopy() => new RunContext(turns);

    public override void Post(SendOrPostCallback d, object? state)
    {
        ArgumentNullException.ThrowIfNull(d);

        // What an earlier run left waiting belongs to the run that wakes it.
        if ((turns.IsOver ? RunFlow.Owner : turns) is not { } owner || !TryPost(owner, d, state))
            base.Post(d, state);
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

/// <summary>A callback that was posted to a run.</summary>
internal sealed class PostedCall(Turns turns, SendOrPostCallback callback, object? state, ExecutionContext? context) : IThreadPoolWorkItem
{
    public void Execute()
    {
        ExecutionContext.Restore(context ?? RunFlow.Blank);
        SynchronizationContext.SetSynchronizationContext(new RunContext(turns));
        try
        {
            callback(state);
        }
        catch (Exception error)
        {
            turns.Run?.Fail(error);
        }
    }
}
