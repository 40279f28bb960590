namespace VirtualClock.Schedules;

/// <summary>Makes rules for sets of dates: <c>Omit = [Dates.Holidays("DE-BY"), Dates.Parse("12-24..12-31")]</c>.</summary>
/// <remarks>A value that a method cannot take throws <see cref="ArgumentException"/>.</remarks>
public static class Dates
{
    /// <summary>
    /// Reads dates and inclusive ranges, separated by commas: every year (<c>12-24</c>, <c>Dec 24..Jan 6</c>, <c>jun..aug</c>) or once
    /// (<c>2026-08-03..2026-08-21</c>). <c>02-29</c> is a date of leap years only.
    /// </summary>
    /// <exception cref="FormatException">The text is not such a list, or has an ambiguous date such as <c>03/04/2026</c>.</exception>
    public static DateRule Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return new ListedDates(DatesText.Parse(text));
    }

    /// <inheritdoc cref="On(IEnumerable{DateOnly})"/>
    public static DateRule On(params DateOnly[] dates) => On((IEnumerable<DateOnly>)dates);

    /// <summary>These dates, each in its own year only.</summary>
    public static DateRule On(params IEnumerable<DateOnly> dates)
    {
        ArgumentNullException.ThrowIfNull(dates);
        return new ListedDates(new ValueList<DateSpan>([.. dates.Select(date => new DateSpan(date, date, Yearly: false))]));
    }

    /// <summary>The dates from <paramref name="first"/> to <paramref name="last"/>, both included.</summary>
    public static DateRule Between(DateOnly first, DateOnly last)
    {
        var range = new DateRange(first, last);
        return new ListedDates(new ValueList<DateSpan>([new DateSpan(range.First, range.Last, Yearly: false)]));
    }

    /// <summary>
    /// The public holidays of a country or region, from the PublicHoliday package: each holiday's own date, and the day off in its place.
    /// </summary>
    /// <param name="region">An ISO 3166 code such as <c>DE</c> or <c>DE-BY</c>, or <c>ECB</c>, <c>US-FED</c> or <c>US-NYSE</c>.</param>
    /// <remarks>
    /// A few calendars are known for some years only. A search that leaves those years throws <see cref="InvalidOperationException"/>.
    /// </remarks>
    public static DateRule Holidays(string region)
    {
        ArgumentNullException.ThrowIfNull(region);
        return new HolidayDates(HolidayRegions.Find(region));
    }

    /// <summary>The n-th such weekday of every month, or of one. A month with too few has none.</summary>
    /// <param name="nth">1 to 5, or -1 (the last) to -5.</param>
    /// <param name="weekday">The weekday.</param>
    /// <param name="month">1 to 12, or null for every month.</param>
    public static DateRule NthWeekday(int nth, DayOfWeek weekday, int? month = null)
    {
        if (nth is 0 or < -5 or > 5)
            throw new ArgumentException($"nth {English.Number(nth)} is out of range; write 1 to 5, or -1 (the last) to -5", nameof(nth));
        if (month is < 1 or > 12)
            throw new ArgumentException($"month {English.Number(month.Value)} is out of range; write 1 to 12", nameof(month));
        return new NthWeekdayDates(nth, ((int)Defined(weekday, nameof(weekday)) + 6) % 7, month);
    }

    /// <summary>An astronomical season: from the local date of its solstice or equinox to the day before the next season's.</summary>
    public static DateRule Season(Season season, Hemisphere hemisphere = Hemisphere.Northern) =>
        new SeasonDates(Defined(season, nameof(season)), Defined(hemisphere, nameof(hemisphere)));

    /// <summary>The local date of a solstice.</summary>
    /// <param name="month">6 or 12.</param>
    public static DateRule Solstice(int month) => month is 6 or 12
        ? new SeasonStartDates(month)
        : throw new ArgumentException($"month {English.Number(month)} has no solstice; write 6 (June) or 12 (December)", nameof(month));

    /// <summary>The local date of an equinox.</summary>
    /// <param name="month">3 or 9.</param>
    public static DateRule Equinox(int month) => month is 3 or 9
        ? new SeasonStartDates(month)
        : throw new ArgumentException($"month {English.Number(month)} has no equinox; write 3 (March) or 9 (September)", nameof(month));

    /// <summary>A first date and every n-th day after it. It counts calendar days, so a time of day holds across offset changes.</summary>
    public static DateRule EveryDays(int days, DateOnly from) => new IntervalDates(Interval(days, 1, nameof(days)), from);

    /// <summary>A first date and the same weekday of every n-th week after it.</summary>
    public static DateRule EveryWeeks(int weeks, DateOnly from) => new IntervalDates(Interval(weeks, 7, nameof(weeks)), from);

    /// <summary>The dates that a function gives for each year. Such a rule cannot be saved to a file.</summary>
    /// <param name="name">What descriptions call the dates, such as <c>school holidays</c>.</param>
    /// <param name="datesOfYear">
    /// Gives the dates for a year from 1 to 9999, or none. They may reach into the year before or after. It must be thread-safe and
    /// always give the same answer, which is kept.
    /// </param>
    public static DateRule Custom(string name, Func<int, IEnumerable<DateOnly>> datesOfYear)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(datesOfYear);
        return new CustomDates(name, datesOfYear);
    }

    private static int Interval(int count, int unit, string name) => count >= 1 && count <= Tick.Days / unit
        ? count * unit
        : throw new ArgumentException($"every {English.Number(count)} {name} is out of range; write 1 to {Tick.Days / unit}", name);

    private static T Defined<T>(T value, string name)
        where T : struct, Enum => Enum.IsDefined(value)
        ? value
        : throw new ArgumentException($"{name} {value} is unknown; write {English.List(Enum.GetNames<T>(), "or")}", name);
}
