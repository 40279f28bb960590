namespace VirtualClock.Schedules;

/// <summary>What becomes of a time.</summary>
public enum VerdictKind
{
    /// <summary>No due rule matches, the time is out of bounds, or it is omitted and the shift is null.</summary>
    NotDue,

    /// <summary>It is due and happens then.</summary>
    On,

    /// <summary>It is due but does not happen.</summary>
    Omitted,

    /// <summary>It is due and happens at another time.</summary>
    Shifted,
}

/// <summary>The answer of <see cref="VirtualDate.Check(DateTimeOffset, int?, TimeSpan?)"/>.</summary>
/// <param name="Kind">What becomes of the time.</param>
/// <param name="Offset">The elapsed time by which it is shifted; otherwise zero.</param>
public readonly record struct Verdict(VerdictKind Kind, TimeSpan Offset = default)
{
    /// <summary><c>not due</c>, <c>on</c>, <c>omitted</c>, or for example <c>shifted by -24h</c>.</summary>
    public override string ToString() => Kind switch
    {
        VerdictKind.NotDue => "not due",
        VerdictKind.On => "on",
        VerdictKind.Omitted => "omitted",
        _ => $"shifted by {TimeText.Span(Offset)}",
    };

    internal static Verdict Moved(long ticks) => new(ticks == 0 ? VerdictKind.On : VerdictKind.Shifted, new TimeSpan(ticks));
}
