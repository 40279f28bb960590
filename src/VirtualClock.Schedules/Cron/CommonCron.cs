using System.Runtime.CompilerServices;

namespace VirtualClock.Schedules;

/// <summary>
/// Reads the strings that most people write in the Unix and Cronos dialects: values, short names, ranges, steps and lists, with single
/// spaces. It keeps its state in registers, which <see cref="CronFieldReader"/> cannot, and leaves all else, mistakes too, to that.
/// </summary>
internal static class CommonCron
{
    private const int Spread = 1;
    private const int Starred = 2;

    private const string MonthNames = "janfebmaraprmayjunjulaugsepoctnovdec";
    private const string WeekdayNames = "sunmontuewedthufrisat";

    // Nothing changes the rare parts of a string once it is read, so one will do for all.
    private static readonly CronRarities LastDay = new() { LastDays = [-1] };

    /// <summary>Fills in the fields, or changes nothing and returns false.</summary>
    public static bool TryRead(string text, CronDialect? dialect, ref CronFields fields)
    {
        if (dialect is not (null or CronDialect.Unix or CronDialect.Cronos))
            return false;
        var (at, time, date, other) = (0, 0, 0, 0);
        var (hasSeconds, seconds, days) = (dialect == CronDialect.Cronos && text.AsSpan().Count(' ') == 5, 0UL, 0UL);
        bool isLast;
        if ((hasSeconds && (seconds = Field(text, ref at, 0, 59, null, ref time)) == 0)
            || Field(text, ref at, 0, 59, null, ref time) is not (not 0 and var minutes)
            || Field(text, ref at, 0, 23, null, ref time) is not (not 0 and var hours)
            || (!(isLast = TakeLast(text, ref at)) && (days = Field(text, ref at, 1, 31, null, ref date)) == 0)
            || Field(text, ref at, 1, 12, MonthNames, ref other) is not (not 0 and var months)
            || Field(text, ref at, 0, 7, WeekdayNames, ref date) is not (not 0 and var weekdays)
            || at <= text.Length)
        {
            return false;
        }
        ref var masks = ref fields.Masks;
        (masks[0], masks[1], masks[2], masks[3], masks[4]) = (seconds, minutes, hours, days, months);
        masks[5] = (weekdays | weekdays >> 7) & DaySet.AllWeekdays;
        (fields.HasSeconds, fields.Repeating) = (hasSeconds, time != 0);
        fields.Either = dialect != CronDialect.Cronos && (date & Starred) == 0;
        if (isLast)
            fields.Rare = LastDay;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TakeLast(string text, ref int at)
    {
        var isLast = at + 1 < text.Length && text[at] == 'L' && text[at + 1] == ' ';
        at += isLast ? 2 : 0;
        return isLast;
    }

    /// <summary>A field's mask, or zero. It passes the space after the field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Field(string text, ref int at, int min, int max, string? names, ref int shape)
    {
        var mask = 0UL;
        var next = Take(text, ref at);
        while (true)
        {
            int from = min, to = max;
            if (next == '*')
            {
                shape |= mask == 0 ? Starred : Spread;
                next = Take(text, ref at);
            }
            else
            {
                from = Value(text, ref at, ref next, min, names);
                if ((uint)(from - min) > (uint)(max - min))
                    return 0;
                if (next == '-')
                {
                    next = Take(text, ref at);
                    to = Value(text, ref at, ref next, min, names);
                    if (to < from || to > max)
                        return 0;
                }
                else if (next != '/')
                {
                    mask |= 1UL << from;
                    if (next != ',')
                        return next == ' ' ? mask : 0;
                    next = Take(text, ref at);
                    continue;
                }
                shape |= Spread;
            }
            var step = 1;
            if (next == '/')
            {
                next = Take(text, ref at);
                step = Value(text, ref at, ref next, min, null);
                if ((uint)(step - 1) >= (uint)max)
                    return 0;
            }
            mask |= CronFields.Range(from, to, step);
            if (next != ',')
                return next == ' ' ? mask : 0;
            next = Take(text, ref at);
        }
    }

    /// <summary>One or two digits or three letters, the first of which was taken; else -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Value(string text, ref int at, ref int next, int min, string? names)
    {
        var value = next - '0';
        if ((uint)value > 9)
        {
            value = names is null ? -1 : Name(text, at - 1, names, min);
            at += 2;
        }
        else if ((uint)((next = Take(text, ref at)) - '0') > 9)
        {
            return value;
        }
        else
        {
            value = value * 10 + next - '0';
        }
        next = Take(text, ref at);
        return value;
    }

    private static int Name(string text, int start, string names, int first)
    {
        if (text.AsSpan(Math.Min(start, text.Length)) is not [var a, var b, var c, ..])
            return -1;
        for (var i = 0; i + 2 < names.Length; i += 3)
        {
            if (names[i] == (a | ' ') && names[i + 1] == (b | ' ') && names[i + 2] == (c | ' '))
                return first + i / 3;
        }
        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Take(string text, ref int at)
    {
        var index = at++;
        return (uint)index < (uint)text.Length ? text[index] : ' ';
    }
}
