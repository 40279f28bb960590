global using static VirtualClock.Ambient.Tests.Spans;

namespace VirtualClock.Ambient.Tests;

internal static class Spans
{
    public static readonly TimeSpan Second = TimeSpan.FromSeconds(1);
    public static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);
    public static readonly TimeSpan Hour = TimeSpan.FromHours(1);
    public static readonly TimeSpan Never = Timeout.InfiniteTimeSpan;

    /// <summary>How long a test waits, in real time, for what should come at once.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    /// <summary>Whether the calling code sees the real date. Clocks in these tests start in 2000.</summary>
    public static bool IsRealTime => DateTime.UtcNow.Year > 2020;

    /// <summary>The virtual time that a body takes on a new clock.</summary>
    public static TimeSpan TimeOf(Func<Task> body)
    {
        var clock = new VirtualTimeClock();
        clock.Run(body);
        return clock.Elapsed;
    }

    public static void InRun(Action<VirtualTimeClock> body, VirtualTimeClock? clock = null)
    {
        clock ??= new VirtualTimeClock();
        clock.Run(() =>
        {
            body(clock);
            return Task.CompletedTask;
        });
    }
}
