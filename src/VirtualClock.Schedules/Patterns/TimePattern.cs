namespace VirtualClock.Schedules;

/// <summary>
/// A set of times, given by constraints on fields: <c>new TimePattern { DayOfWeek = "mon..fri", Hour = 9 }</c>. It matches a time when
/// every field does. As a due rule it fires where the unset fields finer than its finest time field are zero: here at 09:00.
/// </summary>
/// <remarks>
/// A value that a field cannot take throws <see cref="FormatException"/> if it is text, and otherwise <see cref="ArgumentException"/>.
/// </remarks>
public sealed partial record TimePattern : ScheduleRule
{
    private Derived<PatternMasks> _masks;

    /// <summary>1 to 9999.</summary>
    public PatternField? Year { get; init => field = PatternField.Check(value, Field.Year); }

    /// <summary>1 to 12, or names.</summary>
    public PatternField? Month { get; init => field = PatternField.Check(value, Field.Month); }

    /// <summary>1 to 31; -1 is the last day of the month.</summary>
    public PatternField? Day { get; init => field = PatternField.Check(value, Field.Day); }

    /// <summary>
    /// The ISO week, 1 to 53; -1 is the last of its ISO year. 0 matches the days of January in the last week of the year before.
    /// </summary>
    public PatternField? Week { get; init => field = PatternField.Check(value, Field.Week); }

    /// <summary>1 (Monday) to 7 (Sunday), names, or <see cref="System.DayOfWeek"/> values.</summary>
    public PatternField? DayOfWeek { get; init => field = PatternField.Check(value, Field.DayOfWeek); }

    /// <summary>1 to 366; -1 is 31 December.</summary>
    public PatternField? DayOfYear { get; init => field = PatternField.Check(value, Field.DayOfYear); }

    /// <summary>0 to 23.</summary>
    public PatternField? Hour { get; init => field = PatternField.Check(value, Field.Hour); }

    /// <summary>0 to 59.</summary>
    public PatternField? Minute { get; init => field = PatternField.Check(value, Field.Minute); }

    /// <summary>0 to 59.</summary>
    public PatternField? Second { get; init => field = PatternField.Check(value, Field.Second); }

    /// <summary>0 to 999.</summary>
    public PatternField? Millisecond { get; init => field = PatternField.Check(value, Field.Millisecond); }

    /// <summary>The nanosecond of the second, 0 to 999,999,999. A value stands for the 100 ns tick that it falls in.</summary>
    public PatternField? Nanosecond { get; init => field = PatternField.Check(value, Field.Nanosecond); }

    /// <summary>
    /// The zone that a time is converted to first (<c>location</c> in files). Without one, the pattern is read in its entry's zone, or,
    /// on its own, takes a time as it stands.
    /// </summary>
    public string? Zone { get => OwnZone?.Id; init => OwnZone = value is null ? null : Schedules.Zone.Find(value, nameof(Zone)); }

    /// <summary>Whether an unset field matches; true by default. If false, only a pattern with every field set can match.</summary>
    public bool DefaultMatch { get; init; } = true;

    internal Zone? OwnZone { get; init; }

    internal PatternMasks Masks => _masks.Get(this, static pattern => new PatternMasks(pattern));

    internal override bool HasFunction => Field.All.Any(each => this[each]?.Predicate is not null);

    internal override IEnumerable<(string Key, string Text)> Keys
    {
        get
        {
            foreach (var each in Field.All)
            {
                if (this[each] is { } value)
                    yield return (each.Key, value.ToString());
            }
            if (Zone is not null)
                yield return ("location", Zone);
            if (!DefaultMatch)
                yield return ("default_match", "false");
        }
    }

    internal PatternField? this[Field which] => which.Key switch
    {
        "year" => Year,
        "month" => Month,
        "day" => Day,
        "week" => Week,
        "day_of_week" => DayOfWeek,
        "day_of_year" => DayOfYear,
        "hour" => Hour,
        "minute" => Minute,
        "second" => Second,
        "millisecond" => Millisecond,
        _ => Nanosecond,
    };

    /// <summary>The pattern with a time's date and time of day, down to the tick, as they stand. It has no zone.</summary>
    public static TimePattern From(DateTimeOffset time) => new()
    {
        Year = time.Year,
        Month = time.Month,
        Day = time.Day,
        Hour = time.Hour,
        Minute = time.Minute,
        Second = time.Second,
        Millisecond = time.Millisecond,
        Nanosecond = (int)(time.Ticks % Tick.Second) * 100,
    };

    /// <summary>A copy with the date fields unset.</summary>
    public TimePattern WithoutDate() => Field.Dates.Aggregate(this, (pattern, each) => pattern.With(each, null));

    /// <summary>A copy with the time fields unset.</summary>
    public TimePattern WithoutTime() => Field.Times.Aggregate(this, (pattern, each) => pattern.With(each, null));

    /// <inheritdoc/>
    public override string Describe() => PatternWords.Describe(this);

    internal override Matcher Compile(Zone zone, DstPolicy? policy) =>
        new CalendarMatcher(OwnZone ?? zone, policy ?? DstPolicy.Safe, Masks.Days, Masks.Times);

    internal TimePattern With(Field which, PatternField? value) => which.Key switch
    {
        "year" => this with { Year = value },
        "month" => this with { Month = value },
        "day" => this with { Day = value },
        "week" => this with { Week = value },
        "day_of_week" => this with { DayOfWeek = value },
        "day_of_year" => this with { DayOfYear = value },
        "hour" => this with { Hour = value },
        "minute" => this with { Minute = value },
        "second" => this with { Second = value },
        "millisecond" => this with { Millisecond = value },
        _ => this with { Nanosecond = value },
    };
}
