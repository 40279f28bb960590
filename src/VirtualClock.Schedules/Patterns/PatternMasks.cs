namespace VirtualClock.Schedules;

/// <summary>A pattern compiled to masks, which hold in any zone.</summary>
internal sealed class PatternMasks
{
    private const int Millisecond = (int)TimeSpan.TicksPerMillisecond;

    public PatternMasks(TimePattern pattern)
    {
        bool Fails(Field[] fields) => !pattern.DefaultMatch && Array.Exists(fields, field => pattern[field] is null);
        Days = Fails(Field.Dates) ? new FieldDays { Months = 0 } : CompileDays(pattern);
        Times = Fails(Field.Times) ? default : CompileTimes(pattern);
    }

    public FieldDays Days { get; }

    public DayTimes Times { get; }

    private static FieldDays CompileDays(TimePattern pattern)
    {
        if ((pattern.Year ?? pattern.Month ?? pattern.Day ?? pattern.Week ?? pattern.DayOfWeek ?? pattern.DayOfYear) is null)
            return FieldDays.Every;
        var days = new FieldDays
        {
            Years = pattern.Year is { IsAll: false } years ? new BitSet(years.Values(Field.Year, 9999)) : null,
            Months = (uint)Mask(pattern.Month, Field.Month, 12),
            Weekdays = (uint)Mask(pattern.DayOfWeek, Field.DayOfWeek, 7) >> 1,
            Weeks = pattern.Week is { IsAll: false } weeks ? (Mask(weeks, Field.Week, 52), Mask(weeks, Field.Week, 53)) : null,
            DaysOfYear = pattern.DayOfYear is { IsAll: false } numbers
                ? (new BitSet(numbers.Values(Field.DayOfYear, 365)), new BitSet(numbers.Values(Field.DayOfYear, 366)))
                : null,
        };
        for (var length = 28; length <= 31; length++)
            days.Days[length - 28] = (uint)(Mask(pattern.Day, Field.Day, length) >> 1);
        return days.Seal();
    }

    private static DayTimes CompileTimes(TimePattern pattern)
    {
        var matches =
            new TimeSet(Mask(pattern.Hour, Field.Hour, 23), Mask(pattern.Minute, Field.Minute, 59), Mask(pattern.Second, Field.Second, 59));
        if (pattern.Millisecond is { } milliseconds)
            matches = matches with { Fractions = new BitSet(milliseconds.Values(Field.Millisecond, 999)), Unit = Millisecond };
        if (pattern.Nanosecond is { } nanoseconds)
        {
            var coarser = matches.Fractions;
            var ticks = nanoseconds.Values(Field.Nanosecond, Field.Nanosecond.Max).Select(value => value / 100);
            matches = matches with { Fractions = new BitSet(ticks.Where(tick => coarser?.Contains(tick / Millisecond) ?? true)), Unit = 1 };
        }
        var finest = Array.FindLastIndex(Field.Times, field => pattern[field] is not null);
        var fires = matches with
        {
            Hours = finest < 0 ? 1 : matches.Hours,
            Minutes = finest < 1 ? 1 : matches.Minutes,
            Seconds = finest < 2 ? 1 : matches.Seconds,
        };
        return new DayTimes(matches, fires, Field.Times.Take(finest + 1).Any(field => pattern[field] is not { IsListed: true }));
    }

    private static ulong Mask(PatternField? value, Field field, int max) => value is null
        ? (2UL << max) - (1UL << field.First)
        : value.Terms is [{ Kind: TermKind.Value, From: >= 0 } one] ? 1UL << one.From & (2UL << max) - 1
        : value.Values(field, max).Aggregate(0UL, (mask, each) => mask | 1UL << each);
}
