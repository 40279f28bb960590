using System.Numerics;

namespace VirtualClock.Schedules;

/// <summary>Turns a pattern into one time near a hint.</summary>
internal static class Materializer
{
    public static DateTimeOffset? Materialize(TimePattern pattern, DateTimeOffset hint)
    {
        var (zone, days, times) = (pattern.ZoneFor(hint), pattern.Masks.Days, pattern.Masks.Times.Matches);
        if (times.IsEmpty || days.Months == 0)
            return null;
        hint = zone.At(hint.UtcTicks);
        var carry = false;
        var time = Fraction(times, hint.Ticks % Tick.Second, ref carry);
        time += Choose(times.Seconds, hint.Second, ref carry) * Tick.Second;
        time += Choose(times.Minutes, hint.Minute, ref carry) * Tick.Minute;
        time += Choose(times.Hours, hint.Hour, ref carry) * Tick.Hour;
        var start = FirstDate(days, hint, carry);
        // Moving on by days can run past the last allowed year; then the dates wrap like any field.
        return Walk(days, zone, start, time, hint.Offset) ?? Walk(days, zone, 0, time, hint.Offset)
            ?? pattern.FirstMatch(hint) ?? pattern.FirstMatch(zone.At(Tick.Day));
    }

    private static long Fraction(in TimeSet times, long hint, ref bool carry)
    {
        if (times.Fractions is not { } fractions)
            return hint;
        var part = fractions.Next((int)(hint / times.Unit));
        carry = part == BitSet.None;
        return (long)(carry ? fractions.Next(0) : part) * times.Unit + hint % times.Unit;
    }

    private static int Choose(ulong allowed, int hint, ref bool carry)
    {
        var from = carry ? hint + 1 : hint;
        carry = allowed >> from == 0;
        return carry ? BitOperations.TrailingZeroCount(allowed) : from + BitOperations.TrailingZeroCount(allowed >> from);
    }

    // The day is left to the walk, because what "the last day" means depends on the month that is chosen after it.
    private static int FirstDate(FieldDays days, DateTimeOffset hint, bool carry)
    {
        var length = DateTime.DaysInMonth(hint.Year, hint.Month);
        var day = carry ? hint.Day + 1 : hint.Day;
        carry = day > length || (days.Days[length - 28] & uint.MaxValue >> (32 - length)) >> (day - 1) == 0;
        day = carry ? 1 : day;
        var month = Choose(days.Months, hint.Month, ref carry);
        var year = carry ? hint.Year + 1 : hint.Year;
        year = days.Years?.Next(year) ?? year;
        if (year > 9999)
            year = Math.Min(days.Years?.Next(1) ?? 1, 9999);
        return new DateOnly(year, month, Math.Min(day, DateTime.DaysInMonth(year, month))).DayNumber;
    }

    private static DateTimeOffset? Walk(DaySet days, Zone zone, int start, long time, TimeSpan preferred)
    {
        var cursor = default(Cursor);
        for (var day = days.Next(start, Tick.Days, ref cursor); day < Tick.Days; day = days.Next(day + 1, Tick.Days, ref cursor))
        {
            var wall = day * Tick.Day + time;
            foreach (var utc in (ReadOnlySpan<long>)[wall - preferred.Ticks, zone.ToUtc(wall)])
            {
                if (utc is >= 0 and < Tick.End && zone.ToLocal(utc) == wall)
                    return zone.At(utc);
            }
        }
        return null;
    }
}
