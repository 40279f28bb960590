namespace VirtualClock.Schedules;

/// <summary>Consecutive dates, both ends included.</summary>
public readonly record struct DateRange
{
    /// <summary>Creates the range from <paramref name="first"/> to <paramref name="last"/>, which may be the same date.</summary>
    /// <exception cref="ArgumentException"><paramref name="last"/> is before <paramref name="first"/>.</exception>
    public DateRange(DateOnly first, DateOnly last) => (First, Last) = last >= first
        ? (first, last)
        : throw new ArgumentException(
            $"the range ends ({TimeText.Iso(last)}) before it starts ({TimeText.Iso(first)}); swap them", nameof(last));

    /// <summary>The first date.</summary>
    public DateOnly First { get; }

    /// <summary>The last date.</summary>
    public DateOnly Last { get; }

    /// <summary>The range as <see cref="Dates.Parse"/> reads it: <c>2026-12-24..2026-12-31</c>, or one date.</summary>
    public override string ToString() => First == Last ? TimeText.Iso(First) : $"{TimeText.Iso(First)}..{TimeText.Iso(Last)}";

    internal static DateRange OfYear(int year) => year is >= 1 and <= 9999
        ? new DateRange(new DateOnly(year, 1, 1), new DateOnly(year, 12, 31))
        : throw new ArgumentException($"year {English.Number(year)} is out of range; write 1 to 9999", nameof(year));

    /// <summary>The part of a year that lies within bounds, or null if none does.</summary>
    internal static DateRange? OfYear(int year, DateRange? within)
    {
        var whole = OfYear(year);
        if (within is not { } bounds)
            return whole;
        var (first, last) = (bounds.First > whole.First ? bounds.First : whole.First, bounds.Last < whole.Last ? bounds.Last : whole.Last);
        return first <= last ? new DateRange(first, last) : null;
    }

    /// <summary>The days of a set that lie in this range, as sorted ranges that neither overlap nor touch.</summary>
    internal ValueList<DateRange> Select(DaySet days)
    {
        var (ranges, cursor) = (new List<DateRange>(), default(Cursor));
        for (int day = First.DayNumber, until; day <= Last.DayNumber; day = until)
        {
            if (!days.Probe(day, out until, ref cursor))
                continue;
            var last = DateOnly.FromDayNumber(Math.Min(until - 1, Last.DayNumber));
            if (ranges.Count > 0 && ranges[^1].Last.DayNumber == day - 1)
                ranges[^1] = new DateRange(ranges[^1].First, last);
            else
                ranges.Add(new DateRange(DateOnly.FromDayNumber(day), last));
        }
        return new ValueList<DateRange>([.. ranges]);
    }

    /// <summary>The days of a month from one day number to another, both included.</summary>
    internal static uint Mask(in CalendarMonth month, int first, int last)
    {
        var (from, to) = (Math.Max(first - month.First, 0), Math.Min(last - month.First, month.Length - 1));
        return from > to ? 0 : uint.MaxValue >> (31 - to) & uint.MaxValue << from;
    }
}
