using System.Diagnostics;

namespace VirtualClock.Ambient;

[Replaces(typeof(TimeProvider))]
internal static class TimeProviderShims
{
    /// <summary>One object that asks at each call whose time it is, since code keeps it in static fields and containers.</summary>
    public static TimeProvider System { get; } = new AmbientProvider();

    private sealed class AmbientProvider : TimeProvider
    {
        public override TimeZoneInfo LocalTimeZone => TimeZoneShims.Local;

        public override long TimestampFrequency => Stopwatch.Frequency;

        public override DateTimeOffset GetUtcNow() => DateTimeOffsetShims.UtcNow;

        public override long GetTimestamp() => StopwatchShims.GetTimestamp();

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            var timer = new AmbientTimer(callback, state);
            timer.Change(dueTime, period);
            return timer;
        }
    }
}
