using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient;

/// <remarks><see cref="Timer"/> is sealed, so each has a twin that decides whether the real one is armed, or a virtual one.</remarks>
[Replaces(typeof(Timer))]
[StackTraceHidden]
internal static class TimerShims
{
    private static readonly ConditionalWeakTable<Timer, AmbientTimer> Twins = [];

    public static Timer New(TimerCallback callback)
    {
        var twin = new AmbientTimer(callback, null);
        var timer = Start(twin, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        twin.State = timer;
        return timer;
    }

    public static Timer New(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
        Start(new AmbientTimer(callback, state), dueTime, period);

    public static Timer New(TimerCallback callback, object? state, int dueTime, int period) =>
        New(callback, state, Span(dueTime), Span(period));

    public static Timer New(TimerCallback callback, object? state, long dueTime, long period) =>
        New(callback, state, Span(dueTime), Span(period));

    public static Timer New(TimerCallback callback, object? state, uint dueTime, uint period) =>
        New(callback, state, Span(dueTime), Span(period));

    public static bool Change(Timer timer, TimeSpan dueTime, TimeSpan period) =>
        TwinOf(timer)?.Change(dueTime, period) ?? timer.Change(dueTime, period);

    public static bool Change(Timer timer, int dueTime, int period) => Change(timer, Span(dueTime), Span(period));

    public static bool Change(Timer timer, long dueTime, long period) => Change(timer, Span(dueTime), Span(period));

    public static bool Change(Timer timer, uint dueTime, uint period) => Change(timer, Span(dueTime), Span(period));

    public static void Dispose(Timer timer)
    {
        TwinOf(timer)?.Dispose();
        timer.Dispose();
    }

    public static bool Dispose(Timer timer, WaitHandle notifyObject)
    {
        ArgumentNullException.ThrowIfNull(notifyObject);
        TwinOf(timer)?.Dispose();
        return Signals.After(timer.Dispose(notifyObject), notifyObject);
    }

    public static ValueTask DisposeAsync(Timer timer)
    {
        TwinOf(timer)?.Dispose();
        return timer.DisposeAsync();
    }

    private static Timer Start(AmbientTimer twin, TimeSpan dueTime, TimeSpan period)
    {
        var timer = twin.CreateFace();
        Twins.Add(timer, twin);
        twin.Change(dueTime, period);
        return timer;
    }

    private static AmbientTimer? TwinOf(Timer timer) => timer is not null && Twins.TryGetValue(timer, out var twin) ? twin : null;

    internal static TimeSpan Span(long milliseconds) =>
        new(Math.Clamp(milliseconds, int.MinValue, 1L << 40) * TimeSpan.TicksPerMillisecond);

    internal static TimeSpan Span(uint milliseconds) =>
        milliseconds == uint.MaxValue ? Timeout.InfiniteTimeSpan : Span((long)milliseconds);
}

/// <summary>A <see cref="Timer"/> behind an interface, as in a <c>using</c> statement.</summary>
[Replaces(typeof(ITimer))]
[Replaces(typeof(IDisposable))]
[Replaces(typeof(IAsyncDisposable))]
[StackTraceHidden]
internal static class TimerInterfaceShims
{
    public static bool Change(ITimer self, TimeSpan dueTime, TimeSpan period) =>
        self is Timer timer ? TimerShims.Change(timer, dueTime, period) : self.Change(dueTime, period);

    public static void Dispose(IDisposable self)
    {
        if (self is Timer timer)
            TimerShims.Dispose(timer);
        else
            self.Dispose();
    }

    public static ValueTask DisposeAsync(IAsyncDisposable self) =>
        self is Timer timer ? TimerShims.DisposeAsync(timer) : self.DisposeAsync();
}

[Replaces(typeof(PeriodicTimer))]
[StackTraceHidden]
internal static class PeriodicTimerShims
{
    public static PeriodicTimer New(TimeSpan period) => new(period, TimeProviderShims.System);
}
