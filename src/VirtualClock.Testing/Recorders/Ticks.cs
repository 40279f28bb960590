using System.Reactive.Concurrency;

namespace VirtualClock.Testing;

/// <summary>Reads any scheduler in the unit of recorded messages.</summary>
internal static class Ticks
{
    /// <summary>Ticks since a virtual clock's start, to agree with its sources' times; for other clocks, since this call.</summary>
    public static Func<long> Of(IScheduler? clock)
    {
        switch (clock)
        {
            case null:
                return () => 0;
            case VirtualTimeClock virtualClock:
                return () => virtualClock.Elapsed.Ticks;
            case VirtualTimeSchedulerBase<long, long> scheduler:
                return () => scheduler.Clock;
            default:
                var stopwatch = clock.StartStopwatch();
                return () => stopwatch.Elapsed.Ticks;
        }
    }
}
