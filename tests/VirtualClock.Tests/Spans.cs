global using static VirtualClock.Tests.Spans;
using System.Globalization;

namespace VirtualClock.Tests;

/// <summary>Short forms for the times that fill these tests.</summary>
internal static class Spans
{
    public static readonly TimeSpan Never = Timeout.InfiniteTimeSpan;

    public static TimeSpan Seconds(double count) => TimeSpan.FromSeconds(count);

    public static TimeSpan Minutes(double count) => TimeSpan.FromMinutes(count);

    public static TimeSpan Hours(double count) => TimeSpan.FromHours(count);

    public static DateTimeOffset At(string text) =>
        DateTimeOffset.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal);

    public static Task Delay(this TimeProvider clock, double seconds) => Task.Delay(Seconds(seconds), clock);

    public static bool IsCollected(this WeakReference reference)
    {
        // A pool thread may still be on its way out of the last item.
        return SpinWait.SpinUntil(
            () =>
            {
                GC.Collect();
                return !reference.IsAlive;
            },
            Seconds(10));
    }
}
