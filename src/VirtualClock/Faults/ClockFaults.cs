using System.Globalization;
using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>
/// Makes a clock as unreliable as a real one, repeatably: work due at one instant runs in a shuffled order, and timers fire early
/// or late. Set it as <see cref="VirtualTimeClock.Faults"/>.
/// </summary>
public sealed record ClockFaults
{
    /// <summary>Describes the faults of one clock.</summary>
    /// <param name="seed">Decides every order and skew.</param>
    /// <param name="maxSkew">How early or late a timer may fire, up to a day. Zero only shuffles.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="maxSkew"/> is negative or more than a day.</exception>
    public ClockFaults(int seed, TimeSpan maxSkew = default)
    {
        if (maxSkew < TimeSpan.Zero || maxSkew > TimeSpan.FromDays(1))
            throw new ArgumentOutOfRangeException(nameof(maxSkew), $"The skew must be from 0s to 24h, not {TimeText.Span(maxSkew)}.");
        (Seed, MaxSkew) = (seed, maxSkew);
    }

    /// <summary>Decides every order and skew.</summary>
    public int Seed { get; }

    /// <summary>How early or late a timer may fire.</summary>
    public TimeSpan MaxSkew { get; }

    /// <summary>The C# that creates these faults again.</summary>
    public override string ToString() => MaxSkew == TimeSpan.Zero
        ? string.Create(CultureInfo.InvariantCulture, $"new ClockFaults({Seed})")
        : MaxSkew.Ticks % TimeSpan.TicksPerMillisecond == 0
        ? string.Create(CultureInfo.InvariantCulture, $"new ClockFaults({Seed}, TimeSpan.FromMilliseconds({MaxSkew.TotalMilliseconds}))")
        : string.Create(CultureInfo.InvariantCulture, $"new ClockFaults({Seed}, TimeSpan.FromTicks({MaxSkew.Ticks}))");
}
