using System.Globalization;
using System.Numerics;

namespace VirtualClock.Schedules;

/// <summary>The date fields of a pattern, a cron string or a Temporal calendar, as masks. An absent field allows everything.</summary>
internal sealed class FieldDays : DaySet
{
    public static readonly FieldDays Every = new FieldDays().Seal();

    private int _repeatsFromYear = 1;

    public FieldDays()
    {
        Plain.SetDays(uint.MaxValue);
        Weekdays = AllWeekdays;
    }

    public FieldDays(in PlainDays plain) => (Plain, Months) = (plain, plain.Months);

    /// <inheritdoc cref="PlainDays.Days"/>
    public ref PlainDays.ByMonthLength Days => ref Plain.Days;

    /// <inheritdoc cref="PlainDays.Weekdays"/>
    public uint Weekdays { get => Plain.Weekdays; init => Plain.Weekdays = (byte)value; }

    /// <inheritdoc cref="PlainDays.Either"/>
    public bool Either => Plain.Either;

    public BitSet? Years { get; init; }

    /// <summary>For common years and for leap years.</summary>
    public (BitSet Common, BitSet Leap)? DaysOfYear { get; init; }

    /// <summary>ISO weeks, for years of 52 and of 53 weeks.</summary>
    public (ulong Short, ulong Long)? Weeks { get; init; }

    /// <summary>Cron's <c>15W</c>: more days of the month.</summary>
    public IReadOnlyList<NearestWeekday>? NearestWeekdays { get; init; }

    /// <summary>Cron's <c>5#3</c> and <c>5L</c>: more weekdays, each on one turn of the month.</summary>
    public IReadOnlyList<(int N, int Weekday)>? NthWeekdays { get; init; }

    public override int RepeatsFromYear => _repeatsFromYear;

    /// <summary>Derives the shortcuts, once every field is set.</summary>
    public FieldDays Seal()
    {
        Plain.Months = (ushort)Months;
        IsPlain = Months != 0 && Years is null && DaysOfYear is null && Weeks is null && NthWeekdays is null && NearestWeekdays is null;
        Weekly = IsPlain ? Plain.Weekly : 0;
        if (Years is not null)
        {
            _repeatsFromYear = Math.Max(Years.Last + 1, 1);
            while (Years.Last == 9999 && Years.Contains(_repeatsFromYear - 1))
                _repeatsFromYear--;
        }
        return this;
    }

    public override uint Mask(in CalendarMonth month) => IsPlain ? Plain.Mask(month) : FullMask(month);

    protected override int NextYear(int year) => Years?.Next(year) ?? year;

    private uint FullMask(in CalendarMonth month)
    {
        if (Years is not null && !Years.Contains(month.Year))
            return 0;
        var (days, weekdays) = (Days[(month.Length - 28) & 3], month.On(Weekdays));
        for (var i = 0; i < NearestWeekdays?.Count; i++)
            days |= NearestWeekdays[i].Mask(month);
        for (var i = 0; i < NthWeekdays?.Count; i++)
            weekdays |= month.Nth(NthWeekdays[i].N, NthWeekdays[i].Weekday);
        days = (Either ? days | weekdays : days & weekdays) & month.AllDays;
        return DaysOfYear is null && Weeks is null ? days : days & YearlyMask(month);
    }

    private uint YearlyMask(in CalendarMonth month)
    {
        var mask = month.AllDays;
        if (DaysOfYear is var (common, leap))
            mask &= (DateTime.IsLeapYear(month.Year) ? leap : common).Slice(DateOnly.FromDayNumber(month.First).DayOfYear);
        if (Weeks is not var (shortYear, longYear))
            return mask;
        for (var rest = mask; rest != 0;)
        {
            var index = BitOperations.TrailingZeroCount(rest);
            var date = DateOnly.FromDayNumber(month.First + index);
            var week = (uint)(0x7FUL << index >> (date.DayNumber % 7));
            var isoYear = ISOWeek.GetYear(date);
            var names = 1UL << ISOWeek.GetWeekOfYear(date) | (isoYear < month.Year ? 1UL : 0);
            if (((ISOWeek.GetWeeksInYear(isoYear) == 53 ? longYear : shortYear) & names) == 0)
                mask &= ~week;
            rest &= ~week;
        }
        return mask;
    }
}
