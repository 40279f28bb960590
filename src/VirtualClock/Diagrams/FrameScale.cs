namespace VirtualClock;

/// <summary>What one character of a diagram stands for. Tests name it with <c>Frame</c>, in the Testing package.</summary>
/// <param name="Ticks">The length of a frame in a diagram's own time. <see cref="FrameGrid"/> maps that to real time.</param>
/// <param name="Unit">The part of the calendar that it follows, if any.</param>
/// <param name="CompactGroups">Whether a group takes one frame, rather than one for each of its characters.</param>
internal readonly record struct FrameScale(long Ticks, CalendarUnit Unit = CalendarUnit.None, bool CompactGroups = false)
{
    public bool IsCalendar => Unit != CalendarUnit.None;

    /// <summary>The most empty frames that are printed as dashes. A monthly rhythm should stay visible under a ruler of days.</summary>
    public long LongestGap => Unit switch
    {
        CalendarUnit.None => 20,
        CalendarUnit.Month => long.MaxValue,
        _ => 35,
    };

    public static FrameScale Of(CalendarUnit unit) => new(
        unit switch
        {
            CalendarUnit.Hour => TimeSpan.TicksPerHour,
            CalendarUnit.Day => TimeSpan.TicksPerDay,
            CalendarUnit.Week => 7 * TimeSpan.TicksPerDay,
            CalendarUnit.Month => 28 * TimeSpan.TicksPerDay,
            _ => throw new ArgumentOutOfRangeException(nameof(unit)),
        },
        unit,
        CompactGroups: true);

    /// <summary>The unit or length: <c>Day</c>, <c>1 ms</c>.</summary>
    public override string ToString() => IsCalendar ? Unit.ToString() : Durations.Say(Ticks);
}

internal enum CalendarUnit
{
    None,
    Hour,
    Day,
    Week,
    Month,
}
