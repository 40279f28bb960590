namespace VirtualClock.Schedules;

/// <summary>The n-th weekday (0 is Monday) of every month or of one, counted from the end if n is negative.</summary>
internal sealed record NthWeekdayDates(int Nth, int Weekday, int? Month) : DateRule
{
    internal override string DateWords =>
        $"on the {English.Ordinal(Nth)} {English.Weekdays[Weekday]} of {(Month is { } month ? English.Months[month - 1] : "the month")}";

    private protected override IEnumerable<(string Key, string Text)> DateKeys
    {
        get
        {
            yield return ("nth", English.Number(Nth));
            yield return ("weekday", English.Weekdays[Weekday].ToLowerInvariant());
            if (Month is { } month)
                yield return ("month", English.Months[month - 1].ToLowerInvariant());
        }
    }

    internal override DaySet Days(Zone zone) =>
        new FieldDays { Months = 1u << Month ?? DaySet.AllMonths, Weekdays = 0, NthWeekdays = [(Nth, Weekday)] }.Seal();
}
