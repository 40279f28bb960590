using System.Diagnostics;

namespace VirtualClock;

/// <summary>How a run failed to get on.</summary>
internal enum Stall
{
    /// <summary>No piece of work ended.</summary>
    Silent,

    /// <summary>Work kept running, but never all of it was idle.</summary>
    Restless,

    /// <summary>Work was queued, and no thread took it.</summary>
    Starved,
}

/// <summary>Waits for a run in real time, asleep, and notices when it has stopped getting on.</summary>
internal static class RunWatchdog
{
    /// <summary>Work that keeps finishing, or that waits for a busy pool, gets this many timeouts before it counts as stalled.</summary>
    public const int Leniency = 4;

    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(25);

    /// <summary>Null once the run is done.</summary>
    public static Stall? Wait(Task done, RunActivity activity, VirtualTimeClock clock)
    {
        // Glances are counted, not timed, so that a paused process or a long collection does not look like a stall.
        var (seen, silent, stepless) = (activity.Progress, 0L, 0L);
        while (!done.Wait(Glance))
        {
            var progress = activity.Progress;
            silent = progress == seen ? silent + 1 : 0;
            stepless = progress.Steps == seen.Steps ? stepless + 1 : 0;
            seen = progress;
            if (long.IsPow2(silent) && !activity.IsIdle)
                StirPool();
            if (clock.StallTimeout == Timeout.InfiniteTimeSpan || Debugger.IsAttached)
            {
                stepless = 0;
                continue;
            }
            var allowed = Math.Max(2, clock.StallTimeout / Glance);
            if (silent >= allowed && (activity.IsIdle || TrackedThread.WorkingFor(activity).Any(thread => !thread.IsSettling)))
                return Stall.Silent;
            if (stepless >= allowed * Leniency)
                return silent >= allowed ? Stall.Starved : Stall.Restless;
        }
        return null;
    }

    // A plain callback that carries a context from before the run ends without any sign, until its thread takes another item.
    private static void StirPool()
    {
        for (var count = ThreadPool.ThreadCount; count > 0; count--)
            ThreadPool.UnsafeQueueUserWorkItem(new Nap(), preferLocal: false);
    }

    private sealed class Nap : IThreadPoolWorkItem
    {
        public override int GetHashCode() => TrackedThread.UntrackedId;

        public void Execute() => Thread.Sleep(1);
    }
}
