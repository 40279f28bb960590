namespace VirtualClock.Schedules;

/// <summary>Values of one field of a <see cref="StructuredCalendarSpec"/>, as in Temporal's <c>Range</c>.</summary>
/// <param name="Start">The first value.</param>
/// <param name="End">The last value, inclusive. If it is less than the start, the start is the only value.</param>
/// <param name="Step">The distance between values; 0 means 1.</param>
public readonly record struct CalendarRange(int Start, int End = 0, int Step = 0)
{
    /// <summary>One value.</summary>
    public static implicit operator CalendarRange(int value) => new(value);

    /// <summary>The same values, with the end and the step spelled out.</summary>
    internal CalendarRange Explicit() => new(Start, Math.Max(Start, End), Math.Max(Step, 1));
}
