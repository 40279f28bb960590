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
    /// </summary>
    public static bool TryParse(string text, out TimeSpan span) => TryParse(text, out span, out _);

    /// <summary>As the other overload, and tells whether the text counts whole days or weeks only, which can mean calendar days.</summary>
    public static bool TryParse(string text, out TimeSpan span, out bool inDays)
    {
        (span, inDays) = (default, false);
        var match = Syntax().Match(text.Trim());
        if (!match.Success)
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
          | P(?=.)(?:(?<number>[0-9]+)(?<unit>[WD]))*(?:T(?:(?<number>[0-9]+(?:\.[0-9]+)?)(?<unit>[HMS]))+)?
          | (?:(?<number>[0-9]+)\.)?(?<number>[0-9]+):(?<number>[0-5][0-9]):(?<number>[0-5][0-9](?:\.[0-9]+)?)
        )$
        """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Syntax();
}
