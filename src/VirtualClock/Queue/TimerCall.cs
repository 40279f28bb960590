using System.Runtime.CompilerServices;
using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>The part of <see cref="TimeProvider.CreateTimer"/>'s contract that all our timers share: arguments and context.</summary>
internal sealed class TimerCall
{
    /// <summary>The longest wait that a system timer takes, about 49.7 days.</summary>
    public static readonly TimeSpan MaxWait = TimeSpan.FromMilliseconds(uint.MaxValue - 1L);

    private readonly TimerCallback _callback;
    private readonly object? _state;

    public TimerCall(TimerCallback callback, object? state)
    {
        ArgumentNullException.ThrowIfNull(callback);
        (_callback, _state) = (callback, state);
    }

    // With flow suppressed, a callback must still not see the AsyncLocal values of the thread that advances.
    public ExecutionContext Context { get; } = ExecutionContext.Capture() ?? EmptyContext.Value;

    public object? State => _state;

    public string Name => WorkNames.Of(_callback, _state);

    /// <summary>The first wait, or null for never, and the period, or null for once.</summary>
    public static (TimeSpan? Wait, TimeSpan? Period) Check(TimeSpan dueTime, TimeSpan period) =>
        (Finite(dueTime), Finite(period) is { Ticks: > 0 } repeat ? repeat : null);

    public void Invoke() => ExecutionContext.Run(Context, static self => ((TimerCall)self!).InvokeHere(), this);

    public void InvokeHere() => _callback(_state);

    private static TimeSpan? Finite(TimeSpan span, [CallerArgumentExpression(nameof(span))] string? name = null) =>
        (span.Ticks / TimeSpan.TicksPerMillisecond) switch
        {
            Timeout.Infinite => null,
            >= 0 and < uint.MaxValue => span < TimeSpan.Zero ? TimeSpan.Zero : span,
            _ => throw new ArgumentOutOfRangeException(
                name, $"A timer takes 0 to 4294967294 ms (about 49.7 days) or Timeout.InfiniteTimeSpan, not {TimeText.Span(span)}."),
        };
}
