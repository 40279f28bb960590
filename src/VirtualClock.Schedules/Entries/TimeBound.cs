using System.Diagnostics.CodeAnalysis;

namespace VirtualClock.Schedules;

/// <summary>An entry's begin, end or deadline. Write it as a <see cref="DateTimeOffset"/> or a <see cref="TimePattern"/>.</summary>
public sealed record TimeBound
{
    private TimeBound(DateTimeOffset? instant, TimePattern? pattern) => (Instant, Pattern) = (instant, pattern);

    /// <summary>The instant, which is inclusive; null for a pattern.</summary>
    public DateTimeOffset? Instant { get; }

    /// <summary>The pattern; null for an instant.</summary>
    public TimePattern? Pattern { get; }

    /// <summary>A bound at an instant.</summary>
    [return: NotNullIfNotNull(nameof(instant))]
    public static implicit operator TimeBound?(DateTimeOffset? instant) => instant is null ? null : new TimeBound(instant, null);

    /// <summary>A bound given by a pattern.</summary>
    [return: NotNullIfNotNull(nameof(pattern))]
    public static implicit operator TimeBound?(TimePattern? pattern) => pattern is null ? null : new TimeBound(null, pattern);

    /// <summary>The instant in ISO 8601, or the pattern.</summary>
    public override string ToString() => Instant is { } instant ? TimeText.Iso(instant) : $"{Pattern}";
}
