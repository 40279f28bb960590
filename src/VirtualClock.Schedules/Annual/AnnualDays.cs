namespace VirtualClock.Schedules;

/// <summary>The days of an <see cref="AnnualDates"/> in one zone.</summary>
internal sealed class AnnualDays : DaySet
{
    private readonly uint _wholeMonths;
    private readonly DaySet[] _included;
    private readonly uint _weekdays;
    private readonly DaySet[] _excluded;

    public AnnualDays(uint wholeMonths, DaySet[] included, uint weekdays, DaySet[] excluded)
    {
        (_wholeMonths, _included, _weekdays, _excluded) = (wholeMonths, included, weekdays, excluded);
        Months = included.Aggregate(wholeMonths, (months, days) => months | days.Months);
        RepeatsFromYear = included.Concat(excluded).Aggregate(1, (year, days) => Math.Max(year, days.RepeatsFromYear));
    }

    public override int RepeatsFromYear { get; }

    public override uint Mask(in CalendarMonth month)
    {
        var days = month.On(_weekdays) & ((_wholeMonths >> month.Number & 1) != 0 ? month.AllDays : Union(_included, month));
        return days == 0 ? 0 : days & ~Union(_excluded, month);
    }

    private static uint Union(DaySet[] sets, in CalendarMonth month)
    {
        var days = 0u;
        foreach (var set in sets)
            days |= (set.Months >> month.Number & 1) != 0 ? set.Mask(month) : 0;
        return days;
    }
}
