using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>How a stream of occurrences catches up.</summary>
public sealed record StreamOptions
{
    internal static readonly StreamOptions Default = new();

    /// <summary>What to do with occurrences whose time has passed. By default, all are delivered.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is not one of the enum's.</exception>
    public MissedOccurrences Missed
    {
        get;
        init => field = Enum.IsDefined(value)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Missed), value, "Write All, Latest or None.");
    }

    /// <summary>
    /// Starts just after this instant, rather than now. Pass the <see cref="Occurrence.At"/> that was last handled before a restart,
    /// and what came since follows <see cref="Missed"/>.
    /// </summary>
    public DateTimeOffset? ResumeAfter { get; init; }

    /// <summary>How late an occurrence may be and survive <see cref="MissedOccurrences.None"/>. Five seconds by default.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is negative.</exception>
    public TimeSpan Grace
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, TimeSpan.Zero, nameof(Grace));
            field = value;
        }
    } = TimeSpan.FromSeconds(5);
}
