using System.Collections.Concurrent;

namespace VirtualClock.Schedules;

/// <summary>Dates that are worked out a year at a time, and kept.</summary>
/// <param name="datesOfYear">Gives a year's dates. Any of other years are ignored.</param>
internal sealed class YearlyDays(Func<int, IEnumerable<DateOnly>> datesOfYear) : DaySet
{
    private readonly ConcurrentDictionary<int, uint[]> _years = new();

    public override uint Mask(in CalendarMonth month) => _years.GetOrAdd(month.Year, Masks, datesOfYear)[month.Number - 1];

    private static uint[] Masks(int year, Func<int, IEnumerable<DateOnly>> datesOfYear)
    {
        var masks = new uint[12];
        foreach (var date in datesOfYear(year))
        {
            if (date.Year == year)
                masks[date.Month - 1] |= 1u << (date.Day - 1);
        }
        return masks;
    }
}
