using System.Numerics;
using System.Runtime.CompilerServices;

namespace VirtualClock.Schedules;

/// <summary>A set of dates, given as one mask per month and searched by day number. Immutable and thread-safe.</summary>
internal abstract class DaySet
{
    public const int None = int.MaxValue;
    public const uint AllMonths = 0x1FFE;
    public const uint AllWeekdays = 0x7F;

    private protected PlainDays Plain;

    /// <summary>The months that can have a day; bit 1 is January.</summary>
    public uint Months { get; init; } = AllMonths;

    /// <summary>The year from which the set repeats every 400 years, or 10000. It ends a search that finds nothing.</summary>
    public virtual int RepeatsFromYear => 10_000;

    /// <summary>Whether the set is just months, days of the month and weekdays, so that looking ahead is cheap and safe.</summary>
    public bool IsPlain { get; protected set; }

    /// <summary>If not zero, the set is just these weekdays (bit 0 is Monday), and the search needs no calendar.</summary>
    protected uint Weekly { get; set; }

    /// <summary>The set's days in one of <see cref="Months"/>.</summary>
    public abstract uint Mask(in CalendarMonth month);

    public bool Contains(int day)
    {
        var cursor = default(Cursor);
        return Probe(day, out _, ref cursor);
    }

    /// <summary>The first day of the set from <paramref name="day"/> on. <see cref="None"/> if there is none up to the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int day, int limit, ref Cursor cursor) =>
        Weekly != 0 ? PlainDays.NextWeekday(Weekly, day) : IsPlain ? Plain.Next(day) : NextByMonths(day, limit, ref cursor);

    /// <summary>Whether a day is in the set. The answer is the same for every day before <paramref name="until"/>.</summary>
    public bool Probe(int day, out int until, ref Cursor cursor)
    {
        if (Weekly == AllWeekdays)
        {
            until = Tick.Days;
            return true;
        }
        var days = Weekly != 0 ? WeekFrom(day) : MonthFrom(day, ref cursor);
        var contains = (days & 1) != 0;
        until = day + BitOperations.TrailingZeroCount(contains ? ~days : days);
        if (Weekly == 0)
            until = Math.Min(until, cursor.Month.First + cursor.Month.Length);
        return contains;
    }

    /// <summary>The first year from this one on that can have a day; more than 9999 if there is none.</summary>
    protected virtual int NextYear(int year) => year;

    private uint WeekFrom(int day) => (Weekly | Weekly << 7) >> (int)((uint)day % 7);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint MonthFrom(int day, ref Cursor cursor)
    {
        if ((uint)(day - cursor.Month.First) >= (uint)cursor.Month.Length)
        {
            cursor.Month = CalendarMonth.Of(day);
            cursor.Days = (Months >> cursor.Month.Number & 1) != 0 ? Mask(cursor.Month) : 0;
        }
        return cursor.Days >> (day - cursor.Month.First);
    }

    private int NextByMonths(int day, int limit, ref Cursor cursor)
    {
        if (day >= Tick.Days || Months == 0)
            return None;
        var days = MonthFrom(day, ref cursor);
        if (days != 0)
            return day + BitOperations.TrailingZeroCount(days);
        var (firstYear, year, number) = (cursor.Month.Year, cursor.Month.Year, cursor.Month.Number);
        while (true)
        {
            var later = Months >> (number + 1);
            if (later != 0)
            {
                number += 1 + BitOperations.TrailingZeroCount(later);
            }
            else
            {
                (year, number) = (NextYear(year + 1), BitOperations.TrailingZeroCount(Months));
                if (year > 9999 || (year > firstYear + 400 && year > RepeatsFromYear + 400))
                    return None;
            }
            var month = CalendarMonth.Of(year, number);
            if (month.First > limit)
                return None;
            days = Mask(month);
            if (days == 0)
                continue;
            (cursor.Month, cursor.Days) = (month, days);
            return month.First + BitOperations.TrailingZeroCount(days);
        }
    }
}
