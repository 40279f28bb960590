namespace VirtualClock.Schedules;

/// <summary>One of the ten fields of a pattern. Its greatest value lies between ShortestMax and Max, by month or year.</summary>
internal sealed class Field(string key, int min, int shortestMax, int max, string[]? names = null)
{
    public static readonly Field Year = new("year", 1, 9999, 9999);
    public static readonly Field Month = new("month", 1, 12, 12, English.Months);
    public static readonly Field Day = new("day", 1, 28, 31);
    public static readonly Field Week = new("week", 0, 52, 53);
    public static readonly Field DayOfWeek = new("day_of_week", 1, 7, 7, English.Weekdays);
    public static readonly Field DayOfYear = new("day_of_year", 1, 365, 366);
    public static readonly Field Hour = new("hour", 0, 23, 23);
    public static readonly Field Minute = new("minute", 0, 59, 59);
    public static readonly Field Second = new("second", 0, 59, 59);
    public static readonly Field Millisecond = new("millisecond", 0, 999, 999);
    public static readonly Field Nanosecond = new("nanosecond", 0, 999_999_999, 999_999_999);

    public static readonly Field[] Dates = [Year, Month, Day, Week, DayOfWeek, DayOfYear];

    /// <summary>From coarse to fine.</summary>
    public static readonly Field[] Times = [Hour, Minute, Second, Millisecond, Nanosecond];

    public static readonly Field[] All = [.. Dates, .. Times];

    /// <summary>Its name in files and messages.</summary>
    public string Key => key;

    public int Min => min;

    public int ShortestMax => shortestMax;

    public int Max => max;

    public string[]? Names => names;

    /// <summary>The least value that every such unit has. Week 0 is only a second name for some days.</summary>
    public int First => this == Week ? 1 : Min;

    /// <summary>The negative name of <see cref="First"/>.</summary>
    public int Lowest => First - Max - 1;

    /// <summary>The distance between values that .NET can tell apart.</summary>
    public int Resolution => this == Nanosecond ? 100 : 1;

    /// <summary>Whether a negative value means different things in different months or years.</summary>
    public bool Varies => ShortestMax != Max;
}
