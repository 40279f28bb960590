namespace VirtualClock.Schedules;

/// <summary>
/// Overrides an entry's bounds, omit rules and shift. Write <c>true</c> (every due time happens), <c>false</c> (none does) or a
/// <see cref="TimeSpan"/> (every one is moved by it).
/// </summary>
public sealed record Override
{
    private Override(bool happens, TimeSpan offset) => (Happens, Offset) = (happens, offset);

    /// <summary>Whether anything happens.</summary>
    public bool Happens { get; }

    /// <summary>How far everything is moved.</summary>
    public TimeSpan Offset { get; }

    /// <summary>Everything happens, or nothing does.</summary>
    public static implicit operator Override(bool happens) => new(happens, TimeSpan.Zero);

    /// <summary>Everything happens, moved by a span of elapsed time.</summary>
    public static implicit operator Override(TimeSpan offset) => new(true, offset);

    /// <summary><c>true</c>, <c>false</c> or the span.</summary>
    public override string ToString() => Offset != TimeSpan.Zero ? TimeText.Span(Offset) : Happens ? "true" : "false";
}
