namespace VirtualClock;

/// <summary>
/// Stands in for one thread's own queue in the pool, while that thread works in order for a run. No worker steals from it, so its
/// items are certainly the run's, and wait for their turn without holding a thread.
/// </summary>
internal sealed class PrivateQueue
{
    private readonly RuntimeInternals.Pool _pool;
    private readonly object _state;
    private readonly RuntimeInternals.Steal _take;
    private object? _replaced;
    private bool _isInstalled;
    private int _isPublished;

    public PrivateQueue(RuntimeInternals.Pool? pool = null)
    {
        _pool = pool ?? Tracking.Pool!;
        (_state, _take) = _pool.NewThreadState();
    }

    /// <summary>Called on its thread. False if it has been published, and so must be replaced.</summary>
    public bool TryInstall()
    {
        if (Volatile.Read(ref _isPublished) != 0)
        {
            Uninstall();
            return false;
        }
        if (!_isInstalled)
            (_replaced, _isInstalled, _pool.ThreadState) = (_pool.ThreadState, true, _state);
        return true;
    }

    /// <summary>Called on its thread.</summary>
    public void Uninstall()
    {
        if (_isInstalled)
            (_pool.ThreadState, _isInstalled) = (_replaced, false);
    }

    /// <summary>The oldest item, or null. Any thread may call it.</summary>
    public object? Take()
    {
        for (var spinner = default(SpinWait); ; spinner.SpinOnce())
        {
            var missed = false;
            if (_take(ref missed) is var item && (item is not null || !missed))
                return item;
        }
    }

    /// <summary>Puts each item in its piece, or back in the pool if its run is over. Any thread may call it.</summary>
    public void Collect()
    {
        while (Take() is { } item)
        {
            if (!QueuedWork.TryDeliver(item, this))
                PoolQueues.GiveBack(item);
        }
    }

    /// <summary>Makes it an ordinary queue of the pool, for good. Any thread may call it.</summary>
    public void Publish()
    {
        if (Interlocked.Exchange(ref _isPublished, 1) != 0)
            return;
        _pool.Register(_state);
        Collect();
    }
}
