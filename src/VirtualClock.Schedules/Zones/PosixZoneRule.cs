using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace VirtualClock.Schedules;

/// <summary>The yearly rule at the end of a TZif file, such as <c>CET-1CEST,M3.5.0,M10.5.0/3</c>.</summary>
internal sealed partial class PosixZoneRule
{
    private readonly long _standard;
    private readonly long _daylight;

    // For a year, the wall-clock readings at which daylight time starts and ends; empty if there is none.
    private readonly Func<int, long>[] _changes;

    private PosixZoneRule(Match match)
    {
        // POSIX counts offsets westward.
        _standard = -Time(match.Groups["standard"].Value);
        _daylight = match.Groups["daylight"].Success ? -Time(match.Groups["daylight"].Value) : _standard + Tick.Hour;
        _changes = [.. match.Groups["change"].Captures.Select(change => Change(change.Value))];
    }

    /// <summary>The rule, or null if the text is not one.</summary>
    public static PosixZoneRule? Parse(string text) => Syntax().Match(text) is { Success: true } match ? new PosixZoneRule(match) : null;

    public (long Start, long End, long Offset) SpanAt(long utc)
    {
        var (start, end, offset) = (-ZoneSpan.Forever, ZoneSpan.Forever, _standard);
        var middle = new DateTime(utc).Year;
        for (var year = Math.Max(middle - 2, 1); year <= Math.Min(middle + 2, 9999) && _changes.Length > 0; year++)
        {
            ReadOnlySpan<(long, long)> changes = [(_changes[0](year) - _standard, _daylight), (_changes[1](year) - _daylight, _standard)];
            foreach (var (at, after) in changes)
            {
                if (at > utc)
                    end = Math.Min(end, at);
                else if (at >= start)
                    (start, offset) = (at, after);
            }
        }
        return (start, end, offset);
    }

    private static Func<int, long> Change(string text)
    {
        var parts = text.Split('/');
        var time = parts.Length > 1 ? Time(parts[1]) : 2 * Tick.Hour;
        var numbers = Numbers(parts[0].TrimStart('M', 'J'), '.');
        return year => time + text[0] switch
        {
            'M' => NthWeekday(CalendarMonth.Of(year, numbers[0]), numbers[1], numbers[2]) * Tick.Day,
            'J' => Tick.OfYear(year) + (numbers[0] - (numbers[0] >= 60 && DateTime.IsLeapYear(year) ? 0 : 1)) * Tick.Day,
            _ => Tick.OfYear(year) + numbers[0] * Tick.Day,
        };
    }

    private static int NthWeekday(CalendarMonth month, int n, int fromSunday) =>
        month.First + BitOperations.TrailingZeroCount(month.Nth(n == 5 ? -1 : n, (fromSunday + 6) % 7));

    private static long Time(string text) => (text[0] == '-' ? -1 : 1)
        * Numbers(text.TrimStart('+', '-'), ':').Zip((long[])[Tick.Hour, Tick.Minute, Tick.Second], (number, unit) => number * unit).Sum();

    private static int[] Numbers(string text, char separator) =>
        Array.ConvertAll(text.Split(separator), part => int.Parse(part, CultureInfo.InvariantCulture));

    [GeneratedRegex(
        """
        ^(?:[A-Za-z]+|<[^>]+>) (?<standard>[+-]?[0-9]{1,2}(?::[0-5][0-9]){0,2})
        (?: (?:[A-Za-z]+|<[^>]+>) (?<daylight>[+-]?[0-9]{1,2}(?::[0-5][0-9]){0,2})?
            (?:,(?<change>(?:M(?:1[0-2]|[1-9])\.[1-5]\.[0-6]|J?[0-3]?[0-9]{1,2})(?:/[+-]?[0-9]{1,3}(?::[0-5][0-9]){0,2})?)){2}
        )?$
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Syntax();
}
