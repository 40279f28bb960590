using System.Runtime.CompilerServices;

namespace VirtualClock.Schedules;

/// <summary>A month of one year. First is the day number of its first day. In a mask of its days, bit 0 is the 1st.</summary>
internal readonly record struct CalendarMonth(int Year, int Number, int First, int Length)
{
    public uint AllDays => uint.MaxValue >> (32 - Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static CalendarMonth Of(int dayNumber)
    {
        var (year, month, day) = DateOnly.FromDayNumber(dayNumber);
        return new CalendarMonth(year, month, dayNumber - day + 1, DateTime.DaysInMonth(year, month));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static CalendarMonth Of(int year, int month) =>
        new(year, month, new DateOnly(year, month, 1).DayNumber, DateTime.DaysInMonth(year, month));

    /// <summary>The days that fall on the given weekdays, where bit 0 is Monday.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint On(uint weekdays) => ((weekdays | weekdays << 7) >> (int)((uint)First % 7) & 0x7F) * 0x1020_4081 & AllDays;

    /// <summary>The n-th such weekday (0 is Monday), counted from the end if n is negative; no day if there are too few.</summary>
    public uint Nth(int n, int weekday) =>
        On(1u << weekday) & (uint)(n > 0 ? 0x7FUL << (7 * (n - 1)) : 0x7FUL << Length >> (7 * -n));
}
