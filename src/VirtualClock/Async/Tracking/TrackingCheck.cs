namespace VirtualClock;

/// <summary>Starts tracking on first use, and proves that the runtime behaves as the tracking assumes.</summary>
internal static class TrackingCheck
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);
    private static readonly Lock Gate = new();
    private static RuntimeEvents? _listener;
    private static volatile bool _hasPassed;

    public static void Ensure()
    {
        if (_hasPassed)
            return;
        lock (Gate)
        {
            if (_hasPassed)
                return;
            Listen();
            Rehearse();
            _hasPassed = true;
        }
    }

    private static void Listen()
    {
        if (_listener is null)
        {
            _listener = new RuntimeEvents();
            BackgroundFailures.Listen();
        }
        for (var attempt = 0; attempt == 0 || !RuntimeEvents.PoolHasNoticed; attempt++)
        {
            // This also makes the runtime create both event sources. The pause lets a worker go to sleep and wake again.
            Task.Factory.StartNew(() => { }, default, TaskCreationOptions.PreferFairness, TaskScheduler.Default).Wait(Patience);
            if (!RuntimeEvents.AreEnabled)
                throw Unsupported("event sources are switched off. Set <EventSourceSupport>true</EventSourceSupport> in the test project");
            if (attempt > Patience.TotalMilliseconds)
                throw Unsupported("the thread pool reports no events");
            Thread.Sleep(Math.Min(attempt, 1));
        }
    }

    private static void Rehearse()
    {
        var clock = new VirtualTimeClock { StallTimeout = Patience };
        var (poolWorkCounted, threadCounted) = (false, false);
        try
        {
            new AsyncRun(clock).Execute(() =>
            {
                var activity = TrackedThread.Owner!;
                bool IsCounted() => TrackedThread.Current.Holds(activity);
                ThreadPool.UnsafeQueueUserWorkItem(
                    _ => ExecutionContext.Run(EmptyContext.Value, _ => poolWorkCounted = IsCounted(), null), null);
                return Task.Factory.StartNew(
                    () => threadCounted = IsCounted(), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            });
        }
        catch (RunStalledException stall)
        {
            throw Unsupported("the end of pool work cannot be seen", stall);
        }
        if (!poolWorkCounted || !threadCounted)
            throw Unsupported("work cannot be followed to other threads");
    }

    private static NotSupportedException Unsupported(string cause, Exception? inner = null) =>
        new($"clock.Run cannot tell when async work is idle on this runtime (.NET {Environment.Version}): {cause}.", inner);
}
