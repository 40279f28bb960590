using System.Diagnostics;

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
            return IsWaitingForSignal() ? Sleep(waitHandles) : base.Wait(waitHandles, waitAll, millisecondsTimeout);
        }
        finally
        {
            _isWaiting = false;
        }
    }

    // A contended lock comes here too. Its holder may be outside the run and about to let go, so that is not idleness.
    private static bool IsWaitingForSignal()
    {
        var isSignal = false;
        foreach (var method in new StackTrace(fNeedFileInfo: false).GetFrames().Select(frame => frame.GetMethod()))
        {
            var type = method?.DeclaringType;
            if (type == typeof(Lock) || type == typeof(ReaderWriterLockSlim))
                return false;
            if (type == typeof(WaitHandle) || (type == typeof(Monitor) && method!.Name.Contains("Wait", StringComparison.Ordinal)))
                isSignal = true;
            else if (type != typeof(DedicatedThreadContext) && type != typeof(SynchronizationContext))
                break;
        }
        return isSignal;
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
