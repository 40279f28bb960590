namespace VirtualClock.Schedules;

/// <summary>
/// The dates of annual actions: <see cref="Months"/> and <see cref="Include"/> together, cut down by all the constraints at once.
/// With neither of the two, every date is a candidate. Immutable; it compares by value.
/// </summary>
public sealed record AnnualDates
{
    private const uint MondayToFriday = 0x1F;

    /// <summary>Whole months, 1 to 12.</summary>
    public IReadOnlyList<int> Months
    {
        get;
        init
        {
            field = ValueList.Of(value, nameof(Months));
            foreach (var month in field)
            {
                if (month is < 1 or > 12)
                    throw new ArgumentException($"month {English.Number(month)} is out of range; write 1 to 12", nameof(Months));
            }
        }
    } = ValueList<int>.Empty;

    /// <summary>
    /// Whether each of <see cref="Months"/> brings the month that is as far from the solstices: January and November, February and
    /// October, March and September, April and August, May and July. June and December mirror themselves.
    /// </summary>
    public bool MirrorMonths { get; init; }

    /// <summary>More dates: ranges, seasons, holidays or anything else from <see cref="Dates"/>, without a time of day.</summary>
    public IReadOnlyList<DateRule> Include { get; init => field = WholeDays(value, nameof(Include)); } = ValueList<DateRule>.Empty;

    /// <summary>Dates that are left out, whatever includes them.</summary>
    public IReadOnlyList<DateRule> Exclude { get; init => field = WholeDays(value, nameof(Exclude)); } = ValueList<DateRule>.Empty;

    /// <summary>Keeps only Monday to Friday, unless <see cref="Weekends"/> is set too.</summary>
    public bool Weekdays { get; init; }

    /// <summary>Keeps only Saturday and Sunday, unless <see cref="Weekdays"/> is set too.</summary>
    public bool Weekends { get; init; }

    private IEnumerable<int> WholeMonths =>
        Months.Concat(MirrorMonths ? Months.Select(month => month == 12 ? 12 : 12 - month) : []).Distinct();

    private bool StartsFromEveryDay => Months.Count + Include.Count == 0;

    /// <summary>The dates in one year, as sorted ranges that neither overlap nor touch.</summary>
    /// <param name="year">1 to 9999.</param>
    /// <param name="zone">The zone that decides the date of a solstice or an equinox; UTC by default.</param>
    /// <param name="within">Bounds that cut the year down further.</param>
    public IReadOnlyList<DateRange> Ranges(int year, string? zone = null, DateRange? within = null)
    {
        var days = Days(Zone.Find(zone));
        return DateRange.OfYear(year, within)?.Select(days) ?? ValueList<DateRange>.Empty;
    }

    /// <summary>The dates in English: <c>in March and September, on weekdays only, but not on public holidays in DE</c>.</summary>
    public override string ToString()
    {
        string[] months = Months.Count == 0 ? [] : [$"in {English.List(WholeMonths.Order().Select(month => English.Months[month - 1]))}"];
        var days = Weekdays == Weekends ? null : Weekdays ? "on weekdays" : "on weekends";
        var words = StartsFromEveryDay
            ? days ?? "every day"
            : English.List(months.Concat(Include.Select(rule => rule.DateWords))) + (days is null ? "" : $", {days} only");
        return Exclude.Count == 0 ? words : $"{words}, but not {English.List(Exclude.Select(rule => rule.DateWords), "or")}";
    }

    internal DaySet Days(Zone zone) => new AnnualDays(
        StartsFromEveryDay ? DaySet.AllMonths : WholeMonths.Aggregate(0u, (mask, month) => mask | 1u << month),
        [.. Include.Select(rule => rule.Days(zone))],
        Weekdays == Weekends ? DaySet.AllWeekdays : Weekdays ? MondayToFriday : DaySet.AllWeekdays & ~MondayToFriday,
        [.. Exclude.Select(rule => rule.Days(zone))]);

    private static ValueList<DateRule> WholeDays(IReadOnlyList<DateRule> rules, string name)
    {
        var list = ValueList.Of(rules, name);
        return list.FirstOrDefault(rule => rule.Time is not null) is { } timed
            ? throw new ArgumentException($"{name} takes whole days, but '{timed}' has a time; give the time to the action instead", name)
            : list;
    }
}
