namespace VirtualClock;

/// <summary>
/// A pool item of the run's own: a posted callback, or none. It holds a claim, and if it is the last to let go, it stays on to move
/// the clock. So a run has no thread that waits or spins.
/// </summary>
internal sealed class RunWorkItem : IThreadPoolWorkItem
{
    private readonly RunActivity _activity;
    private readonly ExecutionContext? _context;
    private SendOrPostCallback? _callback;
    private object? _state;

    private RunWorkItem(RunActivity activity, SendOrPostCallback? callback, object? state) =>
        (_activity, _callback, _state, _context) = (activity, callback, state, callback is null ? null : ExecutionContext.Capture());

    /// <summary>Queues a callback, or with null a turn of the clock. It takes over a claim that the caller holds.</summary>
    public static void Queue(RunActivity activity, SendOrPostCallback? callback, object? state) =>
        ThreadPool.UnsafeQueueUserWorkItem(new RunWorkItem(activity, callback, state), preferLocal: false);

    public override int GetHashCode() => TrackedThread.UntrackedId;

    public void Execute()
    {
        var thread = TrackedThread.Current;
        do
        {
            thread.Attach(_activity);
            try
            {
                if (_callback is null)
                    _activity.Run?.TakeTurn();
                else
                    ExecutionContext.Run(_context ?? EmptyContext.Value, static self => ((RunWorkItem)self!).Call(), this);
            }
            catch (Exception error)
            {
                _activity.Run?.Fail(error);
            }
            thread.Detach(_activity);
        }
        while (_activity.ReleaseOrTakeTurn());
    }

    private void Call()
    {
        var (callback, state) = (_callback!, _state);
        (_callback, _state) = (null, null);
        SynchronizationContext.SetSynchronizationContext(new RunContext(_activity));
        callback(state);
    }
}
