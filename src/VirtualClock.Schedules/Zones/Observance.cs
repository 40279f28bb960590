using System.Globalization;

namespace VirtualClock.Schedules;

/// <summary>A change of offset, as a STANDARD or DAYLIGHT part of an iCalendar VTIMEZONE gives it.</summary>
/// <param name="Start">The wall-clock reading just before the change, or before the first one.</param>
/// <param name="From">The offset before it.</param>
/// <param name="To">The offset after it.</param>
/// <param name="Rule">The RRULE by which it recurs, or null.</param>
internal sealed record Observance(CalendarTime Start, long From, long To, string? Rule)
{
    /// <summary>Reads what <see cref="ToString"/> writes.</summary>
    /// <exception cref="FormatException">The text is something else.</exception>
    public static Observance Parse(string text) =>
        text.Trim().Split(' ', 4, StringSplitOptions.RemoveEmptyEntries) is [var start, var from, var to, .. var rest]
        && CalendarTime.Parse(start) is { Form: TimeForm.Local } time
            ? new Observance(time, ParseOffset(from), ParseOffset(to), rest.FirstOrDefault())
            : throw new FormatException($"'{text.Trim()}' is no change of offset; write as in 19701025T030000 +0200 +0100, then any RRULE");

    /// <summary>Reads <c>+0100</c> or <c>+005328</c>, and also <c>+01:00</c> and <c>+01</c>.</summary>
    /// <exception cref="FormatException">The text is something else.</exception>
    public static long ParseOffset(string text) =>
        text.Trim().Replace(":", "", StringComparison.Ordinal) is [var sign and ('+' or '-'), .. { Length: 2 or 4 or 6 } digits]
        && TimeSpan.TryParseExact(digits.PadRight(6, '0'), "hhmmss", CultureInfo.InvariantCulture, out var span)
            ? (sign == '-' ? -span.Ticks : span.Ticks)
            : throw new FormatException($"'{text}' is not an offset; write a sign, hours and minutes, as in +0100");

    /// <summary><c>19701025T030000 +0200 +0100 FREQ=YEARLY;BYMONTH=10;BYDAY=-1SU</c>.</summary>
    public override string ToString() => $"{Start.ToCompact()} {Offset(From)} {Offset(To)} {Rule}".TrimEnd();

    private static string Offset(long ticks) =>
        (ticks < 0 ? "-" : "+") + new TimeSpan(ticks).ToString(ticks % Tick.Minute == 0 ? "hhmm" : "hhmmss", CultureInfo.InvariantCulture);
}
