namespace VirtualClock.Schedules;

/// <summary>The dates that a user's function gives for each year.</summary>
internal sealed record CustomDates(string Name, Func<int, IEnumerable<DateOnly>> DatesOfYear) : DateRule
{
    private Derived<YearlyDays> _days;

    internal override bool HasFunction => true;

    internal override string DateWords => $"on {Name}";

    private protected override IEnumerable<(string Key, string Text)> DateKeys => [("dates", Name)];

    internal override DaySet Days(Zone zone) => _days.Get(this, static rule => new YearlyDays(rule.Around));

    // A winter break or an observed New Year's Day belongs to one year and falls in another.
    private IEnumerable<DateOnly> Around(int year)
    {
        for (var asked = Math.Max(year - 1, 1); asked <= Math.Min(year + 1, 9999); asked++)
        {
            foreach (var date in DatesOfYear(asked) ?? throw Misuse(asked, "null", "return an empty list for a year without dates"))
            {
                yield return Math.Abs(date.Year - asked) <= 1
                    ? date
                    : throw Misuse(asked, TimeText.Iso(date), "return dates in or next to that year, or list fixed dates with Dates.On");
            }
        }
    }

    private InvalidOperationException Misuse(int year, string found, string advice) =>
        new($"the function of '{Name}' returned {found} for the year {year}; {advice}");
}
