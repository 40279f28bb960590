using System.Diagnostics;

namespace VirtualClock;

/// <summary>How a run failed to get on.</summary>
internal enum Stall
{
    /// <summary>Everything waits, and nothing is due.</summary>
    Idle,

    /// <summary>A thread waits in the middle of its work.</summary>
    Blocked,

    /// <summary>One piece of work goes on and on.</summary>
    Busy,

    /// <summary>Work keeps finishing, but never all of it.</summary>
    Restless,

    /// <summary>Work is queued, and no thread takes it.</summary>
    Starved,
}

/// <summary>Waits for a run in real time, asleep, and notices when it has stopped getting on.</summary>
internal static class RunWatchdog
{
    /// <summary>Work that may only be slow, on a loaded machine, gets this many timeouts before it counts as stalled.</summary>
    public const int Leniency = 4;

    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(25);

    /// <summary>Null once the run is done.</summary>
    public static Stall? Wait(Task done, RunActivity activity, VirtualTimeClock clock)
    {
        // Glances are counted, not timed, so that a paused process or a long collection does not look like a stall.
        var (seen, timeout, silent, stepless) = (activity.Progress, clock.StallTimeout, 0L, 0L);
        while (!done.Wait(Glance))
        {
            var progress = activity.Progress;
            var startsOver = progress.Steps != seen.Steps || timeout != clock.StallTimeout;
            silent = startsOver || progress != seen ? 0 : silent + 1;
            stepless = startsOver ? 0 : stepless + 1;
            (seen, timeout) = (progress, clock.StallTimeout);
            if (long.IsPow2(silent) && !activity.IsIdle)
                StirPool();
            var allowed = Math.Max(2, timeout / Glance);
            if (timeout == Timeout.InfiniteTimeSpan || Debugger.IsAttached || stepless < allowed)
                continue;
            var stall = silent < allowed ? Stall.Restless : Diagnose(activity);
            if (stall is Stall.Idle or Stall.Blocked || stepless >= allowed * Leniency)
                return stall;
        }
        return null;
    }

    private static Stall Diagnose(RunActivity activity)
    {
        var threads = TrackedThread.WorkingFor(activity);
        return activity.IsIdle ? Stall.Idle
            : threads.Length == 0 ? Stall.Starved
            : threads.Any(thread => thread.IsBlocked) ? Stall.Blocked
            : Stall.Busy;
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
