namespace VirtualClock;

/// <summary>Proves that the runtime behaves as the tracking assumes.</summary>
internal static class TrackingCheck
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    /// <summary>The pool's insides, if a task can be caught in a private queue and executed from there. It needs no pool thread.</summary>
    public static RuntimeInternals.Pool? TryOrdering()
    {
        if (!RuntimeInternals.AreAllowed)
            return null;
        PrivateQueue? queue = null;
        try
        {
            var pool = new RuntimeInternals.Pool();
            pool.NoticeListeners();
            (queue = new PrivateQueue(pool)).TryInstall();
            var task = Task.Factory.StartNew(
                static () => Environment.CurrentManagedThreadId, default, TaskCreationOptions.None, TaskScheduler.Default);
            if (queue.Take() != task)
                return null;
            var wasHeard = RuntimeEvents.AreEnabled && QueuedWork.Contains(task.GetHashCode());
            pool.Execute(task);
            var hasRunHere = task.IsCompletedSuccessfully && task.Result == Environment.CurrentManagedThreadId;
            return wasHeard && hasRunHere && !QueuedWork.Contains(task.GetHashCode()) && RuntimeInternals.CanSeeTimers() ? pool : null;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return null;
        }
        finally
        {
            queue?.Uninstall();
        }
    }

    /// <summary>Checks, with public means alone, that work can be counted.</summary>
    /// <exception cref="NotSupportedException">It cannot.</exception>
    public static void Counting()
    {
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
        Rehearse();
    }

    private static void Rehearse()
    {
        var clock = new VirtualTimeClock { StallTimeout = Patience };
        var (poolWorkCounted, threadCounted) = (false, false);
        try
        {
            new AsyncRun(clock).Execute(() =>
            {
                var turns = RunFlow.Owner!;
                bool IsCounted() => TrackedThread.Current.PieceOf(turns) is not null;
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
