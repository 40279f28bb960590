namespace VirtualClock;

/// <summary>
/// Lets the thread of a long-running task count as idle while it waits without a timeout, be it on a task, a monitor or a handle.
/// </summary>
/// <remarks>
/// Nobody is told when such a wait is satisfied. So the thread also waits on a probe, which is signalled before time moves: it then
/// either finds that its own wait is over, or confirms that it still sleeps.
/// </remarks>
internal sealed class DedicatedThreadContext : RunContext
{
    private const int MaxHandles = 63;

    private readonly RunActivity _activity;
    private bool _isWaiting;

    public DedicatedThreadContext(RunActivity activity)
        : base(activity)
    {
        _activity = activity;
        SetWaitNotificationRequired();
    }

    public override int Wait(IntPtr[] waitHandles, bool waitAll, int millisecondsTimeout)
    {
        var isOpenEnded = millisecondsTimeout == Timeout.Infinite && (!waitAll || waitHandles.Length == 1);
        if (!isOpenEnded || _isWaiting || _activity.IsOver || waitHandles.Length > MaxHandles || !TrackedThread.Current.Holds(_activity))
            return base.Wait(waitHandles, waitAll, millisecondsTimeout);
        _isWaiting = true;
        try
        {
            // The holder of a contended lock may be outside the run and about to let go, so such a wait is not idleness.
            return CallStack.IsWaitingForSignal() ? Sleep(waitHandles) : base.Wait(waitHandles, waitAll, millisecondsTimeout);
        }
        finally
        {
            _isWaiting = false;
        }
    }

    private int Sleep(IntPtr[] waitHandles)
    {
        using var probe = new AutoResetEvent(false);

        // When several are signalled, the first wins, so the probe goes last.
        IntPtr[] withProbe = [.. waitHandles, probe.SafeWaitHandle.DangerousGetHandle()];
        for (var hasWorked = true; ; hasWorked = false)
        {
            _activity.Sleep(probe, hasWorked);
            try
            {
                var signalled = base.Wait(withProbe, waitAll: false, Timeout.Infinite);
                if (signalled != waitHandles.Length)
                    return signalled;
            }
            finally
            {
                _activity.Awaken(probe);
            }
        }
    }
}
