namespace VirtualClock.Schedules;

/// <summary>The days of a <see cref="ListedDates"/>: a mask per month for the yearly ones, and sorted ranges for the rest.</summary>
internal sealed class ListedDays : DaySet
{
    // As in a leap year. A common year just lacks the bit of 29 February, so ranges that start or end on it need no special case.
    private readonly uint[] _yearly = new uint[13];
    private readonly bool _hasYearly;
    private readonly List<int> _firsts = [];
    private readonly List<int> _lasts = [];

    public ListedDays(IReadOnlyList<DateSpan> spans)
    {
        foreach (var span in spans.OrderBy(span => span.First))
        {
            var (first, last) = (span.First.DayNumber, span.Last.DayNumber);
            _hasYearly |= span.Yearly;
            if (span.Yearly)
            {
                AddYearly(first, last);
            }
            else if (_lasts.Count > 0 && first <= _lasts[^1] + 1)
            {
                _lasts[^1] = Math.Max(_lasts[^1], last);
            }
            else
            {
                _firsts.Add(first);
                _lasts.Add(last);
            }
        }
        if (_lasts.Count == 0)
            Months = (uint)Enumerable.Range(1, 12).Sum(month => _yearly[month] != 0 ? 1 << month : 0);
    }

    public override int RepeatsFromYear => _lasts.Count == 0 ? 1 : YearOf(_lasts[^1] == Tick.Days - 1 ? _firsts[^1] : _lasts[^1]) + 1;

    public override uint Mask(in CalendarMonth month)
    {
        var mask = _yearly[month.Number] & month.AllDays;
        for (var i = FirstEndingFrom(month.First); i < _firsts.Count && _firsts[i] < month.First + month.Length; i++)
            mask |= DateRange.Mask(month, _firsts[i], _lasts[i]);
        return mask;
    }

    protected override int NextYear(int year)
    {
        if (_hasYearly || year > 9999)
            return year;
        var index = FirstEndingFrom(CalendarMonth.Of(year, 1).First);
        return index < _firsts.Count ? Math.Max(year, YearOf(_firsts[index])) : None;
    }

    private static int YearOf(int day) => DateOnly.FromDayNumber(day).Year;

    private int FirstEndingFrom(int day) => _lasts.BinarySearch(day) is var index && index < 0 ? ~index : index;

    private void AddYearly(int first, int last)
    {
        for (var number = 1; number <= 12; number++)
        {
            var month = CalendarMonth.Of(DateSpan.LeapYear, number);
            _yearly[number] |= first <= last
                ? DateRange.Mask(month, first, last)
                : DateRange.Mask(month, first, Tick.Days) | DateRange.Mask(month, 0, last);
        }
    }
}
