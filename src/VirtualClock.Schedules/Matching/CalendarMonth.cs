using System.Runtime.CompilerServices;

namespace VirtualClock.Schedules;

/// <summary>A month of one year. First is the day number of its first day. In a mask of its days, bit 0 is the 1st.</summary>
internal readonly record struct CalendarMonth(int Year, int Number, int First, int Length)
{
    public const int CycleDays = 146_097;

    private const int CycleMonths = 400 * 12;

    private static readonly CalendarMonth[] Table = Tabulate();

    /// <summary>The months of the first 400 years, after which dates and weekdays repeat, and of 42 more.</summary>
    public static ReadOnlySpan<CalendarMonth> Cycle => Table;

    public uint AllDays => uint.MaxValue >> (32 - Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static CalendarMonth Of(int dayNumber)
    {
        var (cycles, day) = Math.DivRem((uint)(dayNumber + CycleDays), CycleDays);
        return Table[IndexOf((int)day)].After((int)cycles - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static CalendarMonth Of(int year, int month)
    {
        var (cycles, index) = Math.DivRem((uint)((year + 399) * 12 + month - 1), CycleMonths);
        return Table[index].After((int)cycles - 1);
    }

    /// <summary>Where in the <see cref="Cycle"/> the month of one of its days is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int IndexOf(int day)
    {
        // No month starts more than a few days from where months of the mean length would, so this is right or one too many.
        var guess = (int)((uint)(day + 8) * (((ulong)CycleMonths << 32) / CycleDays) >> 32);
        return guess + (day - Table[guess].First >> 31);
    }

    /// <summary>The days that fall on the given weekdays, where bit 0 is Monday.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint On(uint weekdays) => ((weekdays | weekdays << 7) >> (int)((uint)First % 7) & 0x7F) * 0x1020_4081 & AllDays;

    /// <summary>The n-th such weekday (0 is Monday), counted from the end if n is negative; no day if there are too few.</summary>
    public uint Nth(int n, int weekday) =>
        On(1u << weekday) & (uint)(n > 0 ? 0x7FUL << (7 * (n - 1)) : 0x7FUL << Length >> (7 * -n));

    private static CalendarMonth[] Tabulate()
    {
        var months = new CalendarMonth[CycleMonths + 42 * 12];
        for (int i = 0, first = 0; i < months.Length; i++)
        {
            var length = DateTime.DaysInMonth(i / 12 + 1, i % 12 + 1);
            months[i] = new CalendarMonth(i / 12 + 1, i % 12 + 1, first, length);
            first += length;
        }
        return months;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CalendarMonth After(int cycles) => new(Year + 400 * cycles, Number, First + CycleDays * cycles, Length);
}
