namespace VirtualClock;

/// <summary>The holds on one clock that have not been released. Thread-safe.</summary>
internal sealed class Holds(Driver driver)
{
    private readonly Lock _gate = new();
    private volatile Hold[] _open = [];

    public bool Any => _open.Length > 0;

    /// <summary>How many holds have been taken so far.</summary>
    public long Taken { get; private set; }

    public bool AnyFrom(Turns turns) => Any && _open.Any(hold => hold.Turns == turns);

    /// <summary>Whether a hold is open that came after the first <paramref name="taken"/>.</summary>
    public bool AnyAfter(long taken) => _open is [.., var last] && last.Number > taken;

    public IDisposable Take()
    {
        var turns = driver.Run?.Turns is { } live && live == RunFlow.Owner && !CurrentRun.IsLeft ? live : null;
        lock (_gate)
        {
            _open = [.. _open, new Hold(this, turns, ++Taken)];
            return _open[^1];
        }
    }

    private void Release(Hold hold)
    {
        // Real I/O resumes on a thread that the run knows nothing of, and the code after the hold must still see the same time.
        if (hold.Turns is { IsOver: false } turns && Thread.CurrentThread.IsThreadPoolThread)
            TrackedThread.Current.Join(turns);
        lock (_gate)
            _open = Array.FindAll(_open, other => other != hold);
        driver.Run?.Turns.Wake();
    }

    private sealed class Hold(Holds holds, Turns? turns, long number) : IDisposable
    {
        public Turns? Turns => turns;

        public long Number => number;

        public void Dispose() => holds.Release(this);
    }
}
