using System.Globalization;
using System.Text.RegularExpressions;

namespace VirtualClock.Schedules;

/// <summary>Reads spans of time as people write them. <see cref="TimeText.Span"/> prints them.</summary>
internal static partial class SpanText
{
    /// <summary>How to write a span, for the end of an error message.</summary>
    public const string Forms = "write seconds (5400), units (90m, 1h30m, 2d), PT90M or 01:30:00";

    /// <summary>
    /// Reads plain seconds, <c>1h30m</c>, <c>2 days</c>, <c>PT90M</c> or <c>[1.]01:30:00</c>, with a sign. A day is 24 hours.
    /// It refuses <c>6M</c>; see <see cref="Advice"/>.
    /// </summary>
    public static bool TryParse(string text, out TimeSpan span) => TryParse(text, out span, out _);

    /// <summary>As the other overload, and tells whether the text counts whole days or weeks only, which can mean calendar days.</summary>
    public static bool TryParse(string text, out TimeSpan span, out bool inDays)
    {
        (span, inDays) = (default, false);
        var match = Syntax().Match(text.Trim());
        if (!match.Success || LoneM(match) is not null)
            return false;
        var (numbers, units) = (match.Groups["number"].Captures, match.Groups["unit"].Captures);
        var (ticks, days) = (0m, units.Count > 0);
        for (var i = 0; i < numbers.Count; i++)
        {
            var unit = units.Count > 0 ? Unit(units[i].Value) : (numbers.Count - i) switch
            {
                1 => Tick.Second,
                2 => Tick.Minute,
                3 => Tick.Hour,
                _ => Tick.Day,
            };
            if (unit == 0 || !decimal.TryParse(numbers[i].ValueSpan, CultureInfo.InvariantCulture, out var number)
                || number > long.MaxValue / unit + 1)
                return false;
            ticks += number * unit;
            days &= unit >= Tick.Day && decimal.IsInteger(number);
        }
        ticks = match.Groups["minus"].Success ? -ticks : ticks;
        if (ticks is > long.MaxValue or < long.MinValue)
            return false;
        (span, inDays) = (new TimeSpan((long)ticks), days);
        return true;
    }

    /// <summary>
    /// What to say of a refused span that may mean months or years, for the end of an error message; null for any other text.
    /// </summary>
    /// <param name="text">The text that was refused.</param>
    /// <param name="months">How to write some months, where that is possible. It is given their number.</param>
    public static string? Advice(string? text, Func<string, string>? months = null)
    {
        const string NoLength = "months and years have no fixed length, so write days (30d), or a rule such as day: 1";
        text = text?.Trim() ?? "";
        return LoneM(Syntax().Match(text)) is { } count
            ? $"a capital M could mean minutes or months; for minutes write {count}m"
                + (months is null ? $"; {NoLength}" : $", and for months {months(count)}")
            : months is null && CalendarUnits().IsMatch(text) ? NoLength : null;
    }

    // The number before an M that nothing marks as minutes, as the H of 1H30M, the S of 5M30S and the T of PT6M do.
    private static string? LoneM(Match match) =>
        match.Groups["unit"].Captures is [{ Value: "M" }, ..] units && !match.Groups["iso"].Success
        && (units.Count == 1 || Unit(units[1].Value) > Tick.Second)
            ? match.Groups["number"].Captures[0].Value
            : null;

    private static decimal Unit(string name) => name.ToUpperInvariant() switch
    {
        "W" or "WEEK" or "WEEKS" => 7 * Tick.Day,
        "D" or "DAY" or "DAYS" => Tick.Day,
        "H" or "HR" or "HRS" or "HOUR" or "HOURS" => Tick.Hour,
        "M" or "MIN" or "MINS" or "MINUTE" or "MINUTES" => Tick.Minute,
        "S" or "SEC" or "SECS" or "SECOND" or "SECONDS" => Tick.Second,
        "MS" or "MILLISECOND" or "MILLISECONDS" => TimeSpan.TicksPerMillisecond,
        "US" => TimeSpan.TicksPerMicrosecond,
        "NS" => 0.01m,
        _ => 0,
    };

    // In the ISO form, M before T would be months, which have no fixed length.
    [GeneratedRegex(
        """
        ^(?:(?<minus>-)|\+)?\s*(?:
            (?<number>[0-9]+(?:\.[0-9]+)?)
          | (?:(?<number>[0-9]+(?:\.[0-9]+)?)\s*(?<unit>(?>[a-z]+))\s*)+
          | (?<iso>P)(?=.)(?:(?<number>[0-9]+)(?<unit>[WD]))*(?:T(?:(?<number>[0-9]+(?:\.[0-9]+)?)(?<unit>[HMS]))+)?
          | (?:(?<number>[0-9]+)\.)?(?<number>[0-9]+):(?<number>[0-5][0-9]):(?<number>[0-5][0-9](?:\.[0-9]+)?)
        )$
        """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Syntax();

    [GeneratedRegex(
        @"^[+-]?\s*(?:P[0-9]+[YM]|[0-9.]+\s*(?:mos?|months?|y|yrs?|years?)(?![a-z]))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex CalendarUnits();
}
