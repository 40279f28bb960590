namespace VirtualClock;

/// <summary>The holds on one clock that have not been released. Thread-safe.</summary>
internal sealed class Holds(Driver driver)
{
    private readonly Lock _gate = new();
    private volatile Hold[] _open = [];

    public bool Any => _open.Length > 0;

    public bool AnyFrom(RunActivity activity) => _open.Any(hold => hold.Activity == activity);

    public IDisposable Take()
    {
        var hold = new Hold(this, driver.Run?.Activity is { } activity && activity == TrackedThread.Owner ? activity : null);
        lock (_gate)
            _open = [.. _open, hold];
        return hold;
    }

    private void Release(Hold hold)
    {
        // Real I/O resumes on a thread that the run knows nothing of, and the code after the hold must still see the same time.
        if (hold.Activity is { IsOver: false } activity && Thread.CurrentThread.IsThreadPoolThread)
        {
            TrackedThread.Current.Join(activity);
            TrackedThread.Current.SetTripwire();
        }
        lock (_gate)
            _open = Array.FindAll(_open, other => other != hold);
        driver.Run?.Activity.Wake();
    }

    private sealed class Hold(Holds holds, RunActivity? activity) : IDisposable
    {
        public RunActivity? Activity => activity;

        public void Dispose() => holds.Release(this);
    }
}
