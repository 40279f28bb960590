namespace VirtualClock.Schedules;

/// <summary>The dates that a rule's BY parts allow, in the weeks, months or years that its INTERVAL counts.</summary>
internal sealed class RecurrenceDays : DaySet
{
    private readonly RecurrenceParts _parts;
    private readonly CalendarMonth _startMonth;
    private readonly int _startWeek;
    private readonly uint[]? _monthDays;
    private readonly (BitSet Common, BitSet Leap)? _yearDays;
    private readonly NthDay[] _numbered;

    /// <param name="parts">The completed parts.</param>
    /// <param name="start">The day number of the start.</param>
    public RecurrenceDays(RecurrenceParts parts, int start)
    {
        (_parts, _startMonth) = (parts, CalendarMonth.Of(start));
        _startWeek = WeekOf(start);
        _numbered = [.. parts.Weekdays?.Where(day => day.N != 0) ?? []];
        Weekdays = (uint)RecurrenceParts.Mask(parts.Weekdays?.Where(day => day.N == 0).Select(day => day.Weekday).ToArray(), 7);
        Months = (uint)RecurrenceParts.Mask(parts.Months, 13) & AllMonths & MonthsOf(parts.Weeks, 7) & MonthsOf(parts.YearDays, 1);
        if (parts.MonthDays is { } days)
            _monthDays = [.. Enumerable.Range(28, 4).Select(length => (uint)RecurrenceParts.Mask(Indexes(days, length), length))];
        if (parts.YearDays is { } yearDays)
            _yearDays = (new BitSet(Indexes(yearDays, 365)), new BitSet(Indexes(yearDays, 366)));
        if (parts is { Months: null, MonthDays: null, YearDays: null, Weeks: null } && _numbered.Length == 0
            && (parts.Interval == 1 || parts.Frequency <= Frequency.Daily))
        {
            Weekly = Weekdays;
        }
    }

    /// <summary>The weekdays that BYDAY gives without a number; bit 0 is Monday.</summary>
    public uint Weekdays { get; }

    public override uint Mask(in CalendarMonth month)
    {
        var mask = Counted(month);
        if (mask == 0)
            return 0;
        mask &= (month.On(Weekdays) | Numbered(month)) & (_monthDays?[month.Length - 28] ?? uint.MaxValue);
        if (_yearDays is var (common, leap))
            mask &= (DateTime.IsLeapYear(month.Year) ? leap : common).Slice(month.First - January(month.Year));
        return _parts.Weeks is null || mask == 0 ? mask : mask & InWeeks(month, _parts.Weeks);
    }

    /// <summary>The week, month or year that holds a day, as day numbers with an exclusive end.</summary>
    public (int First, int End) PeriodOf(int day)
    {
        if (_parts.Frequency == Frequency.Weekly)
            return (WeekOf(day), WeekOf(day) + 7);
        var month = CalendarMonth.Of(day);
        return _parts.Frequency == Frequency.Monthly
            ? (month.First, month.First + month.Length)
            : (January(month.Year), January(month.Year + 1));
    }

    protected override int NextYear(int year) => _parts.Frequency == Frequency.Yearly
        ? (int)Math.Min(year + Modulo(_startMonth.Year - year, _parts.Interval), 10_000)
        : year;

    /// <summary>The places, from 0, that numbers from 1 or from -1 stand for among so many things.</summary>
    public static int[] Indexes(int[] numbers, int count) =>
        [.. numbers.Select(number => number > 0 ? number - 1 : count + number).Where(index => index >= 0 && index < count)];

    // The months in which these weeks or days can lie in any year, so that the search passes over the others.
    private static uint MonthsOf(int[]? numbers, int days) => numbers?
        .Select(number => January(2) + (number > 0 ? (number - 1) * days : 365 + number * days))
        .Aggregate(0u, (mask, first) => mask | 1u << CalendarMonth.Of(first - 4).Number | 1u << CalendarMonth.Of(first + days + 3).Number)
        ?? AllMonths;

    private static long Modulo(long value, long divisor) => value % divisor is var rest && rest < 0 ? rest + divisor : value % divisor;

    private static int January(int year) => CalendarMonth.Of(year, 1).First;

    private static uint Run(in CalendarMonth month, long first, int length) =>
        first - month.First is var index && index > -length && index < month.Length
            ? (uint)((1UL << length) - 1 << (int)(index + 7) >> 7) & month.AllDays
            : 0;

    private int WeekOf(int day) => day - (int)Modulo(day - _parts.WeekStart, 7);

    private uint Counted(in CalendarMonth month)
    {
        var (interval, years) = (_parts.Interval, month.Year - _startMonth.Year);
        if (interval == 1 || _parts.Frequency <= Frequency.Daily)
            return month.AllDays;
        var months = years * 12 + month.Number - _startMonth.Number;
        if (_parts.Frequency != Frequency.Weekly)
            return (_parts.Frequency == Frequency.Yearly ? years : months) % interval == 0 ? month.AllDays : 0;
        var (mask, step) = (0u, 7L * interval);
        for (var week = month.First - Modulo(month.First - _startWeek, step); week < month.First + month.Length; week += step)
            mask |= Run(month, week, 7);
        return mask;
    }

    private uint Numbered(in CalendarMonth month)
    {
        if (_numbered.Length == 0)
            return 0;
        var (first, end) = _parts is { Frequency: Frequency.Yearly, Months: null }
            ? (January(month.Year), January(month.Year + 1))
            : (month.First, month.First + month.Length);
        var mask = 0u;
        foreach (var (n, weekday) in _numbered)
            mask |= Run(month, n > 0 ? first + Modulo(weekday - first, 7) + 7 * (n - 1) : end + Modulo(weekday - end, 7) + 7 * n, 1);
        return mask;
    }

    // A week is numbered in the year that has its fourth day.
    private uint InWeeks(in CalendarMonth month, int[] weeks)
    {
        var mask = 0u;
        for (var week = WeekOf(month.First); week < month.First + month.Length; week += 7)
        {
            var year = CalendarMonth.Of(Math.Max(week + 3, 0)).Year;
            if (weeks.AsSpan().ContainsAny((week + 10 - January(year)) / 7, -((January(year + 1) - week + 3) / 7)))
                mask |= Run(month, week, 7);
        }
        return mask;
    }
}
