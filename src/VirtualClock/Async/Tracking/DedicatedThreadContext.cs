namespace VirtualClock;

/// <summary>
/// Lets the thread of a long-running task count as idle while it waits without a timeout, be it on a task, a monitor or a handle.
/// </summary>
/// <remarks>
/// Nobody is told when such a wait is satisfied. So the thread also waits on a probe, which is set when its piece has the turn: it then
/// either finds that its own wait is over, or confirms that it still sleeps.
/// </remarks>
internal sealed class DedicatedThreadContext : RunContext
{
    private const int MaxHandles = 63;

    private readonly Piece _piece;
    private bool _isWaiting;

    public DedicatedThreadContext(Piece piece)
        : base(piece.Turns)
    {
        _piece = piece;
        SetWaitNotificationRequired();
    }

    public override int Wait(IntPtr[] waitHandles, bool waitAll, int millisecondsTimeout)
    {
        var isOpenEnded = millisecondsTimeout == Timeout.Infinite && (!waitAll || waitHandles.Length == 1);
        if (!isOpenEnded || _isWaiting || Turns.IsOver || waitHandles.Length > MaxHandles || TrackedThread.Current.PieceOf(Turns) != _piece)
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
        using var probe = _piece.Probe = new AutoResetEvent(false);
        var thread = TrackedThread.Current;
        thread.CollectQueued();
        thread.IsInside = true;

        // When several are signalled, the first wins, so the probe goes last.
        IntPtr[] withProbe = [.. waitHandles, probe.SafeWaitHandle.DangerousGetHandle()];
        var signalled = waitHandles.Length;
        try
        {
            for (var hasWorked = true; signalled == waitHandles.Length && Turns.Sleep(_piece, hasWorked); hasWorked = false)
                signalled = WaitForTurn(withProbe);
        }
        finally
        {
            Turns.ForgetProbe(_piece);
            thread.IsInside = false;
        }
        return signalled < waitHandles.Length ? signalled : base.Wait(waitHandles, waitAll: false, Timeout.Infinite);
    }

    private int WaitForTurn(IntPtr[] withProbe)
    {
        var signalled = -1;
        try
        {
            return signalled = base.Wait(withProbe, waitAll: false, Timeout.Infinite);
        }
        finally
        {
            if (signalled != withProbe.Length - 1)
            {
                Turns.Rouse(_piece);
                base.Wait([withProbe[^1]], waitAll: false, Timeout.Infinite);
            }
        }
    }
}
