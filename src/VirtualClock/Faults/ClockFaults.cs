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

    /// <summary>How the work that goes next is chosen. <see cref="FaultStrategy.Shuffle"/> by default.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is none of the named strategies.</exception>
    public FaultStrategy Strategy
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(
            nameof(Strategy), value, $"Write one of {string.Join(", ", Enum.GetNames<FaultStrategy>())}.");
    }

    /// <summary>How many choices a sweep expects the test to have, or zero.</summary>
    internal int ExpectedChoices { get; init; }

    /// <summary>The text of the <see cref="TaskSwitch"/>es that take the place of the strategy's choices, or null.</summary>
    internal string? Switches { get; init; }

    /// <summary>Reads the short text that the failure of a sweep gives, such as <c>7 RandomWalk switches:2.1>3</c>.</summary>
    /// <exception cref="FormatException">The text is not of that kind.</exception>
    public static ClockFaults Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return FaultText.Read(text);
    }

    /// <summary>The C# that creates these faults again.</summary>
    public override string ToString() => Switches is not null || ExpectedChoices != 0 ? $"ClockFaults.Parse(\"{FaultText.Write(this)}\")"
        : Strategy == FaultStrategy.Shuffle ? Construction()
        : $"{Construction()} {{ Strategy = FaultStrategy.{Strategy} }}";

    private string Construction() => MaxSkew == TimeSpan.Zero
        ? string.Create(CultureInfo.InvariantCulture, $"new ClockFaults({Seed})")
        : MaxSkew.Ticks % TimeSpan.TicksPerMillisecond == 0
        ? string.Create(CultureInfo.InvariantCulture, $"new ClockFaults({Seed}, TimeSpan.FromMilliseconds({MaxSkew.TotalMilliseconds}))")
        : string.Create(CultureInfo.InvariantCulture, $"new ClockFaults({Seed}, TimeSpan.FromTicks({MaxSkew.Ticks}))");
}
