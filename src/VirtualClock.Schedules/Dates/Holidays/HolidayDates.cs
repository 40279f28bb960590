namespace VirtualClock.Schedules;

/// <summary>The public holidays of a region. There is one calendar object for each code, so equal codes give equal rules.</summary>
internal sealed record HolidayDates(HolidayCalendar Calendar) : DateRule
{
    internal override string DateWords => $"on {Calendar.Words}";

    private protected override IEnumerable<(string Key, string Text)> DateKeys => [("holidays", Calendar.Code)];

    internal override DaySet Days(Zone zone) => Calendar.Days;
}
