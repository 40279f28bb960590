namespace VirtualClock.Schedules;

/// <summary>
/// Temporal's calendar as text fields: <c>*</c>, <c>5</c>, <c>1-5</c>, <c>0/15</c>, <c>mon-fri</c>, or a list of these.
/// A time matches when every field does. Second, minute and hour default to <c>0</c>, and the others to <c>*</c>.
/// </summary>
/// <remarks>Text that its field cannot take throws <see cref="FormatException"/>. Empty text means the default.</remarks>
public sealed record CalendarSpec
{
    /// <summary>0 to 59.</summary>
    public string Second { get; init => field = Check(value, CronUnit.Second); } = "0";

    /// <summary>0 to 59.</summary>
    public string Minute { get; init => field = Check(value, CronUnit.Minute); } = "0";

    /// <summary>0 to 23.</summary>
    public string Hour { get; init => field = Check(value, CronUnit.Hour); } = "0";

    /// <summary>1 to 31.</summary>
    public string DayOfMonth { get; init => field = Check(value, CronUnit.Day); } = "*";

    /// <summary>1 to 12, or names.</summary>
    public string Month { get; init => field = Check(value, CronUnit.Month); } = "*";

    /// <summary>1 to 9999.</summary>
    public string Year { get; init => field = Check(value, CronUnit.Year); } = "*";

    /// <summary>0 to 7, where both ends are Sunday, or names.</summary>
    public string DayOfWeek { get; init => field = Check(value, CronUnit.Weekday); } = "*";

    /// <summary>Free text.</summary>
    public string? Comment { get; init; }

    internal StructuredCalendarSpec ToStructured()
    {
        string[] texts = [Second, Minute, Hour, DayOfMonth, Month, DayOfWeek, Year];
        return StructuredCalendarSpec.Of([.. texts.SelectMany((text, unit) => Read(text, (CronUnit)unit))], Comment);
    }

    private static string Check(string? text, CronUnit unit)
    {
        text = string.IsNullOrWhiteSpace(text) ? (unit <= CronUnit.Hour ? "0" : "*") : text;
        Read(text, unit);
        return text;
    }

    private static List<(CronUnit, CalendarRange)> Read(string text, CronUnit unit)
    {
        List<(CronUnit, CalendarRange)> ranges = [];
        var fields = new CronFields { Rare = new CronRarities { Ranges = ranges } };
        // The reader ends a field at a space, so one that is left inside an item must not pass for the end.
        var items = string.Join(',', text.Split(',', StringSplitOptions.TrimEntries));
        char[] oneField = [.. items.Select(each => CronFieldReader.IsSpace(each) ? '_' : each)];
        new CronFieldReader(null, oneField, CronDialect.Temporal, null, unit, ref fields).Read(unit);
        return ranges;
    }
}
