namespace VirtualClock.Schedules;

/// <summary>
/// Temporal's calendar as lists of ranges. A time matches when each field has a range with its value. Second, minute and hour default
/// to 0 and the others to everything. An empty list matches nothing, except for the year, where it matches all.
/// </summary>
/// <remarks>A range that its field cannot take throws <see cref="ArgumentException"/>.</remarks>
public sealed record StructuredCalendarSpec
{
    /// <summary>0 to 59.</summary>
    public IReadOnlyList<CalendarRange> Second { get; init => field = Check(value, "second", 0, 59); } = One(0, 0);

    /// <summary>0 to 59.</summary>
    public IReadOnlyList<CalendarRange> Minute { get; init => field = Check(value, "minute", 0, 59); } = One(0, 0);

    /// <summary>0 to 23.</summary>
    public IReadOnlyList<CalendarRange> Hour { get; init => field = Check(value, "hour", 0, 23); } = One(0, 0);

    /// <summary>1 to 31.</summary>
    public IReadOnlyList<CalendarRange> DayOfMonth { get; init => field = Check(value, "day of month", 1, 31); } = One(1, 31);

    /// <summary>1 to 12.</summary>
    public IReadOnlyList<CalendarRange> Month { get; init => field = Check(value, "month", 1, 12); } = One(1, 12);

    /// <summary>1 to 9999; empty for every year.</summary>
    public IReadOnlyList<CalendarRange> Year { get; init => field = Check(value, "year", 1, 9999); } = ValueList<CalendarRange>.Empty;

    /// <summary>0 (Sunday) to 6.</summary>
    public IReadOnlyList<CalendarRange> DayOfWeek { get; init => field = Check(value, "day of week", 0, 6); } = One(0, 6);

    /// <summary>Free text.</summary>
    public string? Comment { get; init; }

    /// <summary>The calendar with these ranges, as the cron reader lists them. A field without any keeps its default.</summary>
    internal static StructuredCalendarSpec Of(List<(CronUnit Unit, CalendarRange Range)> ranges, string? comment)
    {
        var (found, defaults) = (ranges.ToLookup(each => each.Unit, each => each.Range), new StructuredCalendarSpec());
        IReadOnlyList<CalendarRange> Get(CronUnit unit, IReadOnlyList<CalendarRange> fallback) =>
            found.Contains(unit) ? [.. found[unit]] : fallback;
        return new StructuredCalendarSpec
        {
            Second = Get(CronUnit.Second, defaults.Second),
            Minute = Get(CronUnit.Minute, defaults.Minute),
            Hour = Get(CronUnit.Hour, defaults.Hour),
            DayOfMonth = Get(CronUnit.Day, defaults.DayOfMonth),
            Month = Get(CronUnit.Month, defaults.Month),
            Year = Get(CronUnit.Year, defaults.Year),
            DayOfWeek = [.. Get(CronUnit.Weekday, defaults.DayOfWeek).SelectMany(WithoutSeven).Distinct()],
            Comment = comment,
        };
    }

    /// <summary>The pattern that matches the same seconds.</summary>
    internal TimePattern ToPattern()
    {
        var weekdays = DayOfWeek.SelectMany(range => Enumerable.Sequence(range.Start, range.End, range.Step)).Select(day => (DayOfWeek)day)
            .ToHashSet();
        return new TimePattern
        {
            Year = Year.Count == 0 ? null : ToField(Year, Field.Year),
            Month = ToField(Month, Field.Month),
            Day = ToField(DayOfMonth, Field.Day),
            DayOfWeek = weekdays.Count == 7 ? null : (PatternField)weekdays,
            Hour = ToField(Hour, Field.Hour),
            Minute = ToField(Minute, Field.Minute),
            Second = ToField(Second, Field.Second) ?? true,
        };
    }

    // Text may call Sunday 7; ranges may not.
    private static IEnumerable<CalendarRange> WithoutSeven(CalendarRange range) =>
        range.End < 7 ? [range]
            : range.Start == 7 ? [0]
            : (7 - range.Start) % range.Step == 0 && range.Start > 0 ? [0, range with { End = 6 }]
            : [range with { End = 6 }];

    private static PatternField? ToField(IReadOnlyList<CalendarRange> ranges, Field field) =>
        ranges.Contains(new CalendarRange(field.Min, field.Max, 1))
            ? null
            : PatternField.AnyOf([.. ranges.Select(range => range.Start == range.End
                ? Term.Value(range.Start).Print(field)
                : new Term(TermKind.Range, range.Start, range.End, range.Step).Print(field))]);

    private static ValueList<CalendarRange> One(int start, int end) => new([new CalendarRange(start, end, 1)]);

    private static ValueList<CalendarRange> Check(IReadOnlyList<CalendarRange> ranges, string name, int min, int max)
    {
        ArgumentNullException.ThrowIfNull(ranges, name);
        foreach (var (start, end, step) in ranges)
        {
            if (start < min || Math.Max(start, end) > max)
                throw new ArgumentException(
                    $"{name} {English.Number(start < min ? start : Math.Max(start, end))} is out of range; write {min} to {max}");
            if (step < 0)
                throw new ArgumentException($"{name} has the step {English.Number(step)}; write a positive one");
        }
        return new ValueList<CalendarRange>([.. ranges.Select(range => range.Explicit())]);
    }
}
