using System.Globalization;
using System.Text.RegularExpressions;

namespace VirtualClock.Schedules;

/// <summary>Reads lists of dates and ranges. It takes no form in which day and month could be swapped unnoticed.</summary>
internal sealed partial class DatesText(string text)
{
    /// <summary>The text of an empty list.</summary>
    public const string None = "none";

    private const string Forms =
        "write month-day (12-24), year-month-day (2026-12-24) or a month's name (Dec 24), and ranges as 12-24..12-31";
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace;

    public static ValueList<DateSpan> Parse(string text)
    {
        var (reader, spans) = (new DatesText(text), new List<DateSpan>());
        if (!text.AsSpan().Trim().Equals(None, StringComparison.OrdinalIgnoreCase))
        {
            foreach (var item in text.AsSpan().Split(','))
                spans.Add(reader.Item(item));
        }
        return new ValueList<DateSpan>([.. spans]);
    }

    private DateSpan Item(Range item)
    {
        var dots = text.AsSpan(item).IndexOf("..", StringComparison.Ordinal);
        if (dots < 0)
            return Date(item);
        dots += item.Start.Value;
        var (first, last) = (Date(item.Start..dots), Date((dots + 2)..item.End));
        if (first.Yearly != last.Yearly)
            throw Error(item, "has a year at one end only; write it at both ends, or at neither for every year");
        if (!first.Yearly && last.Last < first.First)
            throw Error(item, $"ends before it starts; write {last}..{first}");
        return first with { Last = last.Last };
    }

    // A month's name alone stands for the whole month.
    private DateSpan Date(Range place)
    {
        var word = text[place].Trim();
        var match = Syntax().Match(word);
        if (!match.Success)
            throw Error(place, Unreadable(word));
        var (year, day, name) = (Number(match, "year"), Number(match, "day"), match.Groups["name"]);
        var month = Number(match, "month") ?? English.Find(English.Months, name.ValueSpan);
        if (name.Success && month == 0)
            throw Error(place, $"names no month; {(Spelling.Nearest(name.Value, English.Months) is { } near ? $"write {near}" : Forms)}");
        if (month is < 1 or > 12)
            throw Error(place, $"has month {month}, which is out of range (1 to 12); the month comes before the day, as in 12-24");
        if (year == 0)
            throw Error(place, "has year 0, which is out of range; write 0001 to 9999");
        var length = DateTime.DaysInMonth(year ?? DateSpan.LeapYear, month);
        if (day < 1 || day > length)
            throw Error(place, $"has day {day}, which is out of range; write 1 to {length} for {English.Months[month - 1]} {year}".Trim());
        var first = new DateOnly(year ?? DateSpan.LeapYear, month, day ?? 1);
        return new DateSpan(first, day is null ? first.AddDays(length - 1) : first, Yearly: year is null);
    }

    private static string Unreadable(string word)
    {
        if (LocalOrder().Match(word) is not { Success: true } match)
            return $"is not a date; {Forms}";
        var (a, b, year) = (Number(match, "a"), Number(match, "b"), match.Groups["year"].Value);
        var prefix = year.Length == 0 ? "" : year.Length == 4 ? $"{year}-" : "YYYY-";
        var readings = new[] { (Month: a, Day: b), (Month: b, Day: a) }.Distinct()
            .Where(date => date is { Month: >= 1 and <= 12, Day: >= 1 }
                && date.Day <= DateTime.DaysInMonth(DateSpan.LeapYear, date.Month.Value))
            .Select(date => $"{prefix}{date.Month:00}-{date.Day:00} for {date.Day} {English.Months[date.Month!.Value - 1]}")
            .ToList();
        return readings.Count == 0
            ? $"is not a date; {Forms}"
            : $"is {(readings.Count > 1 ? "ambiguous" : "in a form that can be ambiguous")}; write {English.List(readings, "or")}";
    }

    private static int? Number(Match match, string group) =>
        match.Groups[group] is { Success: true } digits ? int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : null;

    private FormatException Error(Range place, string problem)
    {
        var found = text[place].Trim();
        var position = place.Start.Value + text.AsSpan(place).Length - text.AsSpan(place).TrimStart().Length + 1;
        return new FormatException(found.Length == 0
            ? $"dates: a date is missing at character {position}; {Forms}"
            : $"dates: '{(found.Length > 40 ? $"{found[..40]}..." : found)}' at character {position} {problem}");
    }

    [GeneratedRegex(
        """
        ^(?:
            (?<month>[0-9]{2})-(?<day>[0-9]{2})
          | (?<year>[0-9]{4})(?<mark>[-/.])(?<month>[0-9]{1,2})\k<mark>(?<day>[0-9]{1,2})
          | (?<name>[a-z]{1,20})(?:[-\s]{1,9}(?<day>[0-9]{1,2})(?:[-\s]{1,9}(?<year>[0-9]{4}))?)?
          | (?<day>[0-9]{1,2})[-\s]{1,9}(?<name>[a-z]{1,20})(?:[-\s]{1,9}(?<year>[0-9]{4}))?
        )$
        """,
        Options)]
    private static partial Regex Syntax();

    [GeneratedRegex(@"^(?<a>[0-9]{1,2})[-/.](?<b>[0-9]{1,2})(?:[-/.](?<year>[0-9]{4}|[0-9]{2})?)?$", Options)]
    private static partial Regex LocalOrder();
}
