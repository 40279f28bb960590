using System.Runtime.CompilerServices;
using static System.Numerics.BitOperations;

namespace VirtualClock.Schedules;

/// <summary>
/// Months, days of the month and weekdays: all that most rules say about dates. It is a value, so that a cron string can be asked
/// without building anything. The default has no month, and so no day.
/// </summary>
internal struct PlainDays
{
    /// <summary>Days of the month, for months of 28, 29, 30 and 31 days. Bit 0 is the 1st.</summary>
    public ByMonthLength Days;

    /// <summary>Bit 1 is January.</summary>
    public ushort Months;

    /// <summary>Bit 0 is Monday.</summary>
    public byte Weekdays;

    /// <summary>Whether the day of the month or the weekday alone is enough, as in Unix cron.</summary>
    public bool Either;

    /// <summary>If the set is the same in every week, its weekdays; else zero.</summary>
    public readonly uint Weekly
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Months != DaySet.AllMonths || (~Days[0] << 4 | ~Days[1] << 3 | ~Days[2] << 2 | ~Days[3] << 1) != 0 ? 0
            : Either ? DaySet.AllWeekdays
            : Weekdays;
    }

    /// <summary>Sets the same days for every month, as far as it has them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetDays(uint days) =>
        (Days[0], Days[1], Days[2], Days[3]) = (days & ~0u >> 4, days & ~0u >> 3, days & ~0u >> 2, days & ~0u >> 1);

    /// <summary>The first of some weekdays from a day on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int NextWeekday(uint weekdays, int day) => day + TrailingZeroCount((weekdays | weekdays << 7) >> (int)((uint)day % 7));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly uint Mask(in CalendarMonth month)
    {
        var days = Days[(month.Length - 28) & 3];
        return Either ? days | month.On(Weekdays) : Weekdays == DaySet.AllWeekdays ? days : days & month.On(Weekdays);
    }

    /// <summary>The first day of the set from <paramref name="day"/> on, or <see cref="DaySet.None"/>. There must be a month.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Next(int day)
    {
        var cycle = CalendarMonth.Cycle;
        var start = (int)((uint)day / CalendarMonth.CycleDays) * CalendarMonth.CycleDays;
        var index = CalendarMonth.IndexOf(day -= start);
        var months = TwoYears >> cycle[index].Number;
        var left = Mask(cycle[index]) >> (day - cycle[index].First) & (0 - (months & 1));
        // Whether this month has a day left is a toss-up for the processor, so the next is worked out too and one of them chosen.
        index += 1 + TrailingZeroCount(months >> 1);
        var days = Mask(cycle[index]);
        return (left | days) == 0
            ? FirstAfter(index, start)
            : start + TrailingZeroCount(Branchless.Choose(left != 0, (int)left, (int)days))
                + Branchless.Choose(left != 0, day, cycle[index].First);
    }

    private readonly uint TwoYears => Months * 0x1001u;

    // Any date falls on any weekday within 40 years, even 29 February across the end of a century.
    private readonly int FirstAfter(int index, int start)
    {
        var cycle = CalendarMonth.Cycle;
        for (var end = index + 40 * 12; index < end;)
        {
            index += 1 + TrailingZeroCount(TwoYears >> (cycle[index].Number + 1));
            if (Mask(cycle[index]) is not 0 and var days)
                return start + cycle[index].First + TrailingZeroCount(days);
        }
        return DaySet.None;
    }

    [InlineArray(4)]
    public struct ByMonthLength
    {
        private uint _first;
    }
}
