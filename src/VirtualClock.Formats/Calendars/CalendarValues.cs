using System.Globalization;
using System.Text.RegularExpressions;
using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Reads the value types of RFC 5545.</summary>
internal static partial class CalendarValues
{
    /// <exception cref="FormatException">The text is no date or time.</exception>
    public static CalendarTime Time(string text) => CalendarTime.Parse(text) ?? throw new FormatException(
        $"'{text}' is not a valid date or time; write 20260304, 20260304T093000 or, in UTC, 20260304T083000Z");

    /// <summary>Calendar days and elapsed time, in ticks.</summary>
    /// <exception cref="FormatException">The text is no duration.</exception>
    public static (long Days, long Elapsed) Duration(string text)
    {
        if (DurationText().Match(text.Trim()) is not { Success: true } match)
            throw new FormatException($"'{text}' is not a duration; write weeks, days, hours, minutes and seconds, as in P1D or PT1H30M");
        return (Ticks("w", 7 * Tick.Day) + Ticks("d", Tick.Day), Ticks("h", Tick.Hour) + Ticks("m", Tick.Minute) + Ticks("s", Tick.Second));

        long Ticks(string group, long unit) => long.TryParse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture, out var count)
            ? Math.Min(count, Tick.End / unit / 4) * (match.Value[0] == '-' ? -unit : unit)
            : 0;
    }

    /// <summary>The text of a rule, or null if its mistake was logged at the part that has it.</summary>
    public static string? Rule(Property property, ErrorLog errors)
    {
        // Some programs write a count of -1 for none.
        var (text, at) = (NoCount().Replace(property.Raw, match => new string(' ', match.Length)), 0);
        try
        {
            var parts = RecurrenceParser.Parse(text, ref at);
            if (parts is { Frequency: Frequency.Yearly, MonthDays: not null, Months: null, YearDays: null, Weeks: null })
                errors.Warn(property.At, "BYMONTHDAY without BYMONTH is read as every month, which programs disagree on; add BYMONTH");
            if (parts is { Count: not null, Until: not null })
                errors.Warn(property.At, "the rule has both COUNT and UNTIL, which RFC 5545 forbids; the earlier end applies");
            if (text == property.Raw)
                return text.Trim();
            errors.Warn(property.At, "COUNT=-1 is read as no count; take it out");
            return RecurrenceParser.Tidy(text);
        }
        catch (FormatException error)
        {
            errors.Add(property.PositionOf(at), error.Message);
            return null;
        }
    }

    [GeneratedRegex(
        "^[+-]?P(?=.*[0-9])((?<w>[0-9]{1,15})W)?((?<d>[0-9]{1,15})D)?(T((?<h>[0-9]{1,15})H)?((?<m>[0-9]{1,15})M)?((?<s>[0-9]{1,15})S)?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex DurationText();

    [GeneratedRegex("COUNT=-1(?=;|$)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NoCount();
}
