using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient;

/// <remarks>The real stopwatch is started and stopped too, for code that was not rewritten.</remarks>
[Replaces(typeof(Stopwatch))]
[StackTraceHidden]
internal static class StopwatchShims
{
    // For a user's subclass, and for a stopwatch that code which was not rewritten has made.
    private static readonly ConditionalWeakTable<Stopwatch, Measurement> Adopted = [];

    public static long GetTimestamp() => CurrentRun.Clock is { } clock ? Uptime.Timestamp(clock) : Stopwatch.GetTimestamp();

    public static TimeSpan GetElapsedTime(long start) =>
        CurrentRun.Clock is { } clock ? Uptime.ToSpan(Uptime.Timestamp(clock) - start) : Stopwatch.GetElapsedTime(start);

    public static Stopwatch New() => new AmbientStopwatch();

    public static Stopwatch StartNew()
    {
        var stopwatch = New();
        Start(stopwatch);
        return stopwatch;
    }

    public static void Start(Stopwatch stopwatch)
    {
        if (!stopwatch.IsRunning)
            (Find(stopwatch) ?? Adopt(stopwatch))?.Start();
        stopwatch.Start();
    }

    public static void Stop(Stopwatch stopwatch)
    {
        stopwatch.Stop();
        Find(stopwatch)?.Stop();
    }

    public static void Reset(Stopwatch stopwatch)
    {
        stopwatch.Reset();
        Find(stopwatch)?.Reset();
    }

    public static void Restart(Stopwatch stopwatch)
    {
        Reset(stopwatch);
        Start(stopwatch);
    }

    public static long ElapsedTicks(Stopwatch stopwatch) => Find(stopwatch)?.Read() ?? stopwatch.ElapsedTicks;

    public static TimeSpan Elapsed(Stopwatch stopwatch) => Find(stopwatch)?.Read() is { } ticks ? Uptime.ToSpan(ticks) : stopwatch.Elapsed;

    public static long ElapsedMilliseconds(Stopwatch stopwatch) => Elapsed(stopwatch).Ticks / TimeSpan.TicksPerMillisecond;

    private static Measurement? Find(Stopwatch stopwatch) =>
        stopwatch is AmbientStopwatch own ? own.Measurement : Adopted.TryGetValue(stopwatch, out var adopted) ? adopted : null;

    private static Measurement? Adopt(Stopwatch stopwatch) =>
        CurrentRun.Clock is null ? null : Adopted.GetValue(stopwatch, static real => new Measurement(real));

    private sealed class AmbientStopwatch : Stopwatch
    {
        public AmbientStopwatch() => Measurement = new(this);

        public Measurement Measurement { get; }

        public override string ToString() => StopwatchShims.Elapsed(this).ToString();
    }

    /// <summary>
    /// A stopwatch's count, in its ticks, where that is not the real one. A stopwatch may outlive a run, or be older than it.
    /// </summary>
    private sealed class Measurement(Stopwatch real)
    {
        private long? _total;
        private Lap? _lap;

        public void Start()
        {
            var clock = CurrentRun.Clock;
            _lap = new(clock, clock is null ? default : Uptime.Read(clock), Stopwatch.GetTimestamp(), _total ?? real.ElapsedTicks);
        }

        public void Stop() => (_total, _lap) = (Read(), null);

        public void Reset() => (_total, _lap) = (null, null);

        /// <summary>Null if it has known only real time.</summary>
        public long? Read()
        {
            var reader = CurrentRun.Clock;
            if (_lap is not { } lap)
                return _total;
            if (reader is null && lap.Clock is null && _total is null)
                return null;
            var onItsClock = lap.Clock is null ? 0 : Uptime.ToStopwatchTicks(Uptime.Read(lap.Clock) - lap.VirtualStart);
            return lap.Before + (
                reader is null ? onItsClock + Stopwatch.GetTimestamp() - lap.RealStart
                : reader == lap.Clock ? onItsClock
                : Math.Max(0, Uptime.FirstTimestamp(reader) - lap.RealStart) + Uptime.ToStopwatchTicks(Uptime.Read(reader)));
        }

        private sealed record Lap(VirtualTimeClock? Clock, TimeSpan VirtualStart, long RealStart, long Before);
    }
}
