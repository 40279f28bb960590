namespace VirtualClock;

/// <summary>Replaces a test framework's context during a <see cref="PlainRun"/>, and sees whether the body waits with no timeout.</summary>
internal sealed class PlainContext : RunContext
{
    private volatile bool _waitsForGood;

    public PlainContext(Turns turns)
        : base(turns) => SetWaitNotificationRequired();

    public bool WaitsForGood => _waitsForGood;

    public override int Wait(IntPtr[] waitHandles, bool waitAll, int millisecondsTimeout)
    {
        _waitsForGood = millisecondsTimeout == Timeout.Infinite;
        try
        {
            return base.Wait(waitHandles, waitAll, millisecondsTimeout);
        }
        finally
        {
            _waitsForGood = false;
        }
    }
}
