namespace VirtualClock.Schedules;

/// <summary>The engine counts in ticks since 0001-01-01, which was a Monday.</summary>
internal static class Tick
{
    public const long Second = TimeSpan.TicksPerSecond;
    public const long Minute = TimeSpan.TicksPerMinute;
    public const long Hour = TimeSpan.TicksPerHour;
    public const long Day = TimeSpan.TicksPerDay;

    /// <summary>The number of days in the years 1 to 9999.</summary>
    public const int Days = 3_652_059;

    /// <summary>One past the last instant.</summary>
    public const long End = Days * Day;

    /// <summary>The answer of a search that finds nothing.</summary>
    public const long Never = ZoneSpan.Forever;

    /// <summary>400 years, after which dates and weekdays repeat.</summary>
    public const long Cycle = 146_097 * Day;

    /// <summary>The years within which every date falls on every weekday, and so meets every change of the clocks that it can.</summary>
    public const int WeekdayYears = 28;

    /// <summary>The start of a year, or <see cref="Never"/> after 9999.</summary>
    public static long OfYear(int year) => year > 9999 ? Never : new DateOnly(year, 1, 1).DayNumber * Day;

    /// <summary>A span in ticks, cut to a length that can be added to any instant without overflow.</summary>
    public static long Of(TimeSpan span) => Math.Clamp(span.Ticks, -End, End);
}
