using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient;

/// <summary>
/// A clock's elapsed time as the system's counters. They go on from the real readings at the first look, so that a span that began in a
/// test's set-up and ends in its run is not nonsense.
/// </summary>
internal sealed class Uptime
{
    private static readonly ConditionalWeakTable<VirtualTimeClock, Uptime> All = [];

    private readonly long _timestamp = Stopwatch.GetTimestamp();
    private long _tickCount = Environment.TickCount64;

    public static long FirstTimestamp(VirtualTimeClock clock) => Of(clock)._timestamp;

    public static long Timestamp(VirtualTimeClock clock) => FirstTimestamp(clock) + ToStopwatchTicks(Read(clock));

    /// <summary>The elapsed time as a counter reads it, which is later each time if the clock is ticking.</summary>
    public static TimeSpan Read(VirtualTimeClock clock) => clock.Elapsed + new TimeSpan(clock.NextLead());

    public static long TickCount(VirtualTimeClock clock) =>
        Interlocked.Add(ref Of(clock)._tickCount, clock.Ticking ? 1 : 0) + (clock.Elapsed.Ticks / TimeSpan.TicksPerMillisecond);

    public static long ToStopwatchTicks(TimeSpan span) => (long)((Int128)span.Ticks * Stopwatch.Frequency / TimeSpan.TicksPerSecond);

    // The runtime's conversion goes through a double, and is not exact for long spans.
    public static TimeSpan ToSpan(long stopwatchTicks) =>
        new((long)((Int128)stopwatchTicks * TimeSpan.TicksPerSecond / Stopwatch.Frequency));

    private static Uptime Of(VirtualTimeClock clock) => All.GetValue(clock, static _ => new());
}

[Replaces(typeof(Environment))]
internal static class EnvironmentShims
{
    public static int TickCount => CurrentRun.Clock is { } clock ? unchecked((int)Uptime.TickCount(clock)) : Environment.TickCount;

    public static long TickCount64 => CurrentRun.Clock is { } clock ? Uptime.TickCount(clock) : Environment.TickCount64;
}
