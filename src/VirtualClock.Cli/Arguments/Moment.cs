using System.Globalization;
using System.Text.RegularExpressions;
using VirtualClock.Formats;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>A time on the command line: as in a schedule file, or in words, or as a span from another time.</summary>
/// <param name="At">The instant.</param>
/// <param name="IsDay">Whether the text names a day and no time in it.</param>
internal readonly partial record struct Moment(DateTimeOffset At, bool IsDay = false)
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    /// <param name="text">What was typed.</param>
    /// <param name="zone">The zone of the wall clock.</param>
    /// <param name="now">The present.</param>
    /// <param name="start">For a window's end, its start, from which spans, weekdays and times of day then count.</param>
    public static Moment Parse(string text, Zone zone, DateTimeOffset now, DateTimeOffset? start)
    {
        if (text.Equals("now", StringComparison.OrdinalIgnoreCase))
            return new(now);
        if (InWords(text, zone, now, start) is { } named)
            return named;
        if (Relative().Match(text) is { Success: true } span)
            return new(Move(span, span.Groups["now"].Success ? now : start ?? now, zone));
        if (YearOrMonth().Match(text) is { Success: true } period)
            return new(InstantText.Parse(text + (period.Groups["month"].Success ? "-01" : "-01-01"), zone, wholeDay: false));
        try
        {
            var date = DayWithoutYear().IsMatch(text) ? $"{text} {English.Number((start ?? now).Year)}" : text;
            var at = InstantText.Parse(date, zone, wholeDay: false);
            return new(zone.At(at.UtcTicks), IsDay: InstantText.Parse(date, zone, wholeDay: true) != at);
        }
        catch (FormatException error) when (error.Message.Contains("is not a valid", StringComparison.Ordinal))
        {
            throw new FormatException($"{error.Message}; 09:30, tomorrow, friday and +3d work too", error);
        }
    }

    /// <summary>Whether the text is a word such as <c>now</c> or <c>friday</c>.</summary>
    public static bool IsWord(string text) => text == "now" || InWords(text, Zone.Utc, DateTimeOffset.UnixEpoch, null) is not null;

    /// <summary>The instant of a wall-clock reading, kept within the calendar.</summary>
    public static DateTimeOffset Local(long wall, Zone zone) => Clamped(zone.ToUtc(Math.Clamp(wall, 0, Tick.End + Tick.Day)), zone);

    // A day, a time of day, or both in either order.
    private static Moment? InWords(string text, Zone zone, DateTimeOffset now, DateTimeOffset? start)
    {
        var words = text.ToLowerInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries).Where(word => word != "at").ToArray();
        if (Day(words, now, start) is { } whole)
            return new(Local(whole, zone), IsDay: true);
        if (Time(words) is { } time)
        {
            var wall = (start ?? now).Date.Ticks + time;
            return new(Local(Local(wall, zone) <= start ? wall + Tick.Day : wall, zone));
        }
        for (var split = 1; split < Math.Min(words.Length, 3); split++)
        {
            var (first, second) = (words[..split], words[split..]);
            if ((Day(first, now, start) + Time(second) ?? Time(first) + Day(second, now, start)) is { } wall)
                return new(Local(wall, zone));
        }
        return null;
    }

    private static long? Time(string[] words) => words switch
    {
        ["noon"] => 12 * Tick.Hour,
        ["midnight"] => 0,
        _ => InstantText.AsTime(string.Join(' ', words))?.Ticks,
    };

    // The wall-clock reading of the day's midnight.
    private static long? Day(string[] words, DateTimeOffset now, DateTimeOffset? start)
    {
        var (today, way) = (now.Date, words is ["next", _] ? 1 : words is ["last", _] ? -1 : 0);
        static long Weekday(DateTime from, int weekday, int skip) =>
            from.Ticks + (skip + (weekday - (int)from.DayOfWeek - skip + 14) % 7) * Tick.Day;
        return words switch
        {
            ["today"] => today.Ticks,
            ["tomorrow"] => today.Ticks + Tick.Day,
            ["yesterday"] => today.Ticks - Tick.Day,
            ["this" or "next" or "last", "week"] => Weekday(today, 1, -6) + way * 7 * Tick.Day,
            ["this" or "next" or "last", "month"] => new DateTime(today.Year, today.Month, 1).AddMonths(way).Ticks,
            ["this" or "next" or "last", "year"] => new DateTime(today.Year + way, 1, 1).Ticks,
            ["this" or "next" or "last", _] or [_] when English.Find(English.Weekdays, words[^1]) is > 0 and var weekday =>
                way != 0 ? Weekday(today, weekday, way > 0 ? 1 : -7) : Weekday((start ?? now).Date, weekday, start is null ? 0 : 1),
            _ => null,
        };
    }

    private static DateTimeOffset Move(Match match, DateTimeOffset origin, Zone zone)
    {
        int Count(string unit) => match.Groups[unit].Success ? int.Parse(match.Groups[unit].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var (sign, rest) = (match.Groups["back"].Success ? -1 : 1, match.Groups["rest"].Value.Trim());
        var (span, inDays, hasMonths) = (TimeSpan.Zero, true, match.Groups["years"].Success || match.Groups["months"].Success);
        if ((rest.Length > 0 || !hasMonths) && (rest is ['+' or '-', ..] || !SpanText.TryParse(rest, out span, out inDays)))
        {
            throw new FormatException($"'{match}' is not a span; "
                + (SpanText.Advice(rest, months => $"{months}mo") ?? "write +90m, +3d, +2w, +3mo or +1y"));
        }
        var month = origin.Year * 12 + origin.Month - 1 + sign * (Count("years") * 12 + Count("months"));
        if (month is < 12 or >= 10_000 * 12)
            return Clamped(sign * Tick.End, zone);
        var wall = origin.DateTime.AddMonths(month - (origin.Year * 12 + origin.Month - 1)).Ticks;
        return inDays
            ? Local(wall + sign * Tick.Of(span), zone)
            : Clamped((hasMonths ? Local(wall, zone) : origin).UtcTicks + sign * Tick.Of(span), zone);
    }

    private static DateTimeOffset Clamped(long utc, Zone zone) => zone.At(Math.Clamp(utc, 0, Tick.End - 1));

    // Without a sign or a word, it is a span only if it is all numbers with units, which no date is.
    [GeneratedRegex(
        """
        ^( ((?<now>now)\s*)?(\+|(?<back>-)) | (?<now>in)\s | (?=.*\sago$)(?<now>)(?<back>)
         | (?=([0-9.]+\s*(y|yrs?|years?|mos?|months?|w|weeks?|d|days?|h|hrs?|hours?|m|mins?|minutes?|s|secs?|seconds?)\s*)+$) )\s*
        ((?<years>[0-9]{1,6})\s*(y|yrs?|years?)(?![a-z])\s*)?
        ((?<months>[0-9]{1,6})\s*(mos?|months?)(?![a-z])\s*)?
        (?<rest>.*?)((?<=^[^+-]*)\s*ago)?$
        """,
        Options | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Relative();

    [GeneratedRegex("^(19|20|21)[0-9]{2}(?<month>-[0-9]{1,2})?$", Options)]
    private static partial Regex YearOrMonth();

    [GeneratedRegex("^([0-9]{1,2} [a-z]{3,9}|[a-z]{3,9} [0-9]{1,2})$", Options)]
    private static partial Regex DayWithoutYear();
}
