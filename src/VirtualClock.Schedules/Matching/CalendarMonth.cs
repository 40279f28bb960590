using System.Runtime.CompilerServices;

namespace VirtualClock.Schedules;

/// <summary>A month of one year. First is the day number of its first day. In a mask of its days, bit 0 is the 1st.</summary>
internal readonly record struct CalendarMonth(int Year, int Number, int First, int Length)
{
    private const int MarchToJanuary = 306;

    public uint AllDays => uint.MaxValue >> (32 - Length);

    // Both count in years that start on 1 March, so that the leap day comes last and month lengths follow a straight line.
    // DateOnly gives the same answers, but checks its arguments at a cost that shows in a search.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static CalendarMonth Of(int dayNumber)
    {
        var (century, inCentury) = Math.DivRem(4 * (uint)(dayNumber + MarchToJanuary) + 3, 146_097);
        var (inHundred, inYear) = Math.DivRem(inCentury | 3, 1461);
        var (fromMarch, inMonth) = Math.DivRem(5 * (inYear / 4) + 2, 153);
        var carry = fromMarch >= 10 ? 1 : 0;
        var (year, month) = ((int)(100 * century + inHundred) + carry, (int)fromMarch + 3 - 12 * carry);
        return new CalendarMonth(year, month, dayNumber - (int)(inMonth / 5), LengthOf(year, month));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static CalendarMonth Of(int year, int month)
    {
        var carry = month <= 2 ? 1 : 0;
        var (years, fromMarch) = ((uint)(year - carry), (uint)(month - 3 + 12 * carry));
        var first = 365 * years + years / 4 - years / 100 + years / 400 + (153 * fromMarch + 2) / 5;
        return new CalendarMonth(year, month, (int)first - MarchToJanuary, LengthOf(year, month));
    }

    /// <summary>The days that fall on the given weekdays, where bit 0 is Monday.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint On(uint weekdays) => ((weekdays | weekdays << 7) >> (int)((uint)First % 7) & 0x7F) * 0x1020_4081 & AllDays;

    /// <summary>The n-th such weekday (0 is Monday), counted from the end if n is negative; no day if there are too few.</summary>
    public uint Nth(int n, int weekday) =>
        On(1u << weekday) & (uint)(n > 0 ? 0x7FUL << (7 * (n - 1)) : 0x7FUL << Length >> (7 * -n));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LengthOf(int year, int month) => month != 2 ? 30 | (month ^ month >> 3) & 1 : DateTime.IsLeapYear(year) ? 29 : 28;
}
