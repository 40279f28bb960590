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

    private static readonly TimeSpan ShortestGlance = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan LongestGlance = TimeSpan.FromMilliseconds(500);

    /// <summary>Null once the run is done.</summary>
    public static Stall? Wait(Task done, RunActivity activity, VirtualTimeClock clock)
    {
        // Glances are added up, not timed, so that a paused process or a long collection does not look like a stall.
        var (seen, timeout, silent, stepless) = (activity.Progress, clock.StallTimeout, TimeSpan.Zero, TimeSpan.Zero);
        for (var glance = ShortestGlance; !done.Wait(glance); glance = NextGlance(silent))
        {
            var progress = activity.Progress;
            var startsOver = progress.Steps != seen.Steps || timeout != clock.StallTimeout;
            silent = startsOver || progress != seen ? TimeSpan.Zero : silent + glance;
            stepless = startsOver ? TimeSpan.Zero : stepless + glance;
            (seen, timeout) = (progress, clock.StallTimeout);
            if (silent > TimeSpan.Zero && !activity.IsIdle)
                StirPool();
            if (timeout == Timeout.InfiniteTimeSpan || Debugger.IsAttached || stepless < timeout)
                continue;
            var stall = silent < timeout ? Stall.Restless : Diagnose(activity);
            if (stall is Stall.Idle or Stall.Blocked || stepless >= timeout * Leniency)
                return stall;
        }
        return null;
    }

    private static TimeSpan NextGlance(TimeSpan silent) => new(Math.Clamp(silent.Ticks / 2, ShortestGlance.Ticks, LongestGlance.Ticks));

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
