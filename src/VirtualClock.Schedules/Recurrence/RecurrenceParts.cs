namespace VirtualClock.Schedules;

/// <summary>The values of FREQ, from the finest.</summary>
internal enum Frequency
{
    Secondly,
    Minutely,
    Hourly,
    Daily,
    Weekly,
    Monthly,
    Yearly,
}

/// <summary>An item of BYDAY.</summary>
/// <param name="N">Which one in the month or year, from the end if negative; zero for all.</param>
/// <param name="Weekday">0 is Monday.</param>
internal readonly record struct NthDay(int N, int Weekday);

/// <summary>The parts of an RRULE. A list is sorted and distinct, or null if its part is absent.</summary>
internal sealed record RecurrenceParts
{
    public Frequency Frequency { get; init; }

    public int Interval { get; init; } = 1;

    public int? Count { get; init; }

    public CalendarTime? Until { get; init; }

    /// <summary>0 is Monday.</summary>
    public int WeekStart { get; init; }

    public int[]? Seconds { get; init; }

    public int[]? Minutes { get; init; }

    public int[]? Hours { get; init; }

    public NthDay[]? Weekdays { get; init; }

    public int[]? MonthDays { get; init; }

    public int[]? YearDays { get; init; }

    public int[]? Weeks { get; init; }

    public int[]? Months { get; init; }

    public int[]? Positions { get; init; }

    /// <summary>The length of a period, or a day if periods are longer.</summary>
    public long Unit => Frequency switch
    {
        Frequency.Secondly => Tick.Second,
        Frequency.Minutely => Tick.Minute,
        Frequency.Hourly => Tick.Hour,
        _ => Tick.Day,
    };

    /// <summary>Whether the periods that count are the same in every 400 years.</summary>
    public bool FitsCycle => Frequency switch
    {
        Frequency.Yearly => 400,
        Frequency.Monthly => 400 * 12,
        Frequency.Weekly => Tick.Cycle / Tick.Day / 7,
        _ => Tick.Cycle / Unit,
    } % Interval == 0;

    /// <summary>Takes what the rule leaves open from its start. With a date as the start, RFC 5545 ignores the times of day.</summary>
    public RecurrenceParts Complete(CalendarTime start)
    {
        var time = new DateTime(start.Ticks);
        var parts = start.IsDate && Frequency >= Frequency.Daily ? this with { Hours = null, Minutes = null, Seconds = null } : this;
        var namesNoDay = Weekdays is null && MonthDays is null && YearDays is null;
        var isByWeek = Frequency == Frequency.Weekly || Weeks is not null;
        return parts with
        {
            Seconds = parts.Seconds ?? (Frequency > Frequency.Secondly ? [time.Second] : null),
            Minutes = parts.Minutes ?? (Frequency > Frequency.Minutely ? [time.Minute] : null),
            Hours = parts.Hours ?? (Frequency > Frequency.Hourly ? [time.Hour] : null),
            Weekdays = namesNoDay && isByWeek ? [new NthDay(0, (int)(start.Ticks / Tick.Day % 7))] : Weekdays,
            MonthDays = namesNoDay && !isByWeek && Frequency >= Frequency.Monthly ? [time.Day] : MonthDays,
            Months = Months ?? (namesNoDay && !isByWeek && Frequency == Frequency.Yearly ? [time.Month] : null),
        };
    }

    /// <summary>Small numbers as a mask; all below <paramref name="count"/> for an absent part.</summary>
    public static ulong Mask(int[]? values, int count) =>
        (values?.Aggregate(0UL, (mask, value) => mask | 1UL << value) ?? ulong.MaxValue) & (1UL << count) - 1;
}
