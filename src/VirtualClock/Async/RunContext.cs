namespace VirtualClock;

/// <summary>The synchronization context of a run's body and of its timer callbacks. It posts to the pool.</summary>
/// <remarks>
/// Each callback gets a new instance, so no await resumes inline on top of it. Otherwise a test that advanced after an await would
/// do so with other code suspended beneath it on the stack, and that code would go on at the wrong time.
/// </remarks>
internal class RunContext(RunActivity activity) : SynchronizationContext
{
    public override SynchronizationContext CreateCopy() => new RunContext(activity);

    public override void Post(SendOrPostCallback d, object? state)
    {
        ArgumentNullException.ThrowIfNull(d);

        // What an earlier run left waiting belongs to the run that wakes it.
        if ((activity.IsOver ? TrackedThread.Owner : activity) is { } owner)
        {
            owner.Acquire();
            RunWorkItem.Queue(owner, d, state);
        }
        else
        {
            base.Post(d, state);
        }
    }
}
