using System.Globalization;

namespace VirtualClock.Schedules;

/// <summary>Reads the text of an RRULE (RFC 5545, section 3.3.10), in any letter case and with stray spaces and semicolons.</summary>
internal static class RecurrenceParser
{
    private const string Prefix = "RRULE:";

    private static readonly string[] Weekdays = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"];
    private static readonly string[] Frequencies = ["SECONDLY", "MINUTELY", "HOURLY", "DAILY", "WEEKLY", "MONTHLY", "YEARLY"];

    private static readonly string[] Names =
    [
        "FREQ", "INTERVAL", "COUNT", "UNTIL", "BYSECOND", "BYMINUTE", "BYHOUR", "BYDAY", "BYMONTHDAY", "BYYEARDAY", "BYWEEKNO", "BYMONTH",
        "BYSETPOS", "WKST",
    ];

    /// <param name="text">The rule.</param>
    /// <param name="at">After a refusal, the index of the part at fault.</param>
    /// <exception cref="FormatException">The text is no rule. The message names the part.</exception>
    public static RecurrenceParts Parse(string text, ref int at)
    {
        var (parts, places) = (new RecurrenceParts(), new Dictionary<string, int>());
        foreach (var (name, value, index) in Split(text))
        {
            at = index;
            if (IsExtension(name))
                continue;
            parts = Set(parts, name, value);
            if (!places.TryAdd(name, index))
                throw new FormatException($"the rule gives {name} twice; keep one, and separate several values with commas");
        }
        if (Conflict(parts, places) is not var (part, message))
            return parts;
        at = places.GetValueOrDefault(part);
        throw new FormatException(message);
    }

    /// <summary>The rule with a part replaced or added or, for null, taken out.</summary>
    public static string With(string text, string name, string? value) => string.Join(
        ';',
        Split(text).Where(part => part.Name != name && !IsExtension(part.Name)).Append((Name: name, Value: value!, Index: 0))
            .Where(part => part.Value is not null).Select(part => $"{part.Name}={part.Value}"));

    /// <summary>The rule in capitals, without stray characters or extensions.</summary>
    public static string Tidy(string text) => With(text, "", null);

    /// <summary>The value of a part in capitals, or null.</summary>
    public static string? Find(string text, string name) => Split(text).FirstOrDefault(part => part.Name == name).Value;

    private static bool IsExtension(string name) => name.StartsWith("X-", StringComparison.Ordinal);

    private static IEnumerable<(string Name, string Value, int Index)> Split(string text)
    {
        var index = text.Length - text.AsSpan().TrimStart().Length;
        index += text.AsSpan(index).StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) ? Prefix.Length : 0;
        for (int end; index < text.Length; index = end + 1)
        {
            end = text.IndexOf(';', index) is >= 0 and var found ? found : text.Length;
            var pair = text[index..end].ToUpperInvariant().Split('=', 2, StringSplitOptions.TrimEntries);
            if (pair is not [""])
                yield return (pair[0], pair.Length > 1 ? pair[1] : "", index);
        }
    }

    private static RecurrenceParts Set(RecurrenceParts parts, string name, string value) => name switch
    {
        "FREQ" => parts with { Frequency = (Frequency)Choice(name, value, Frequencies) },
        "INTERVAL" => parts with { Interval = Number(name, value, 1, int.MaxValue) },
        "COUNT" => parts with { Count = Number(name, value, 1, int.MaxValue) },
        "UNTIL" => parts with
        {
            Until = CalendarTime.Parse(value) ?? throw new FormatException(
                $"UNTIL '{value}' is not a valid date or time; write 20260304, 20260304T093000 or 20260304T083000Z"),
        },
        "WKST" => parts with { WeekStart = Choice(name, value, Weekdays) },
        "BYSECOND" => parts with { Seconds = Numbers(name, value, 0, 60) },
        "BYMINUTE" => parts with { Minutes = Numbers(name, value, 0, 59) },
        "BYHOUR" => parts with { Hours = Numbers(name, value, 0, 23) },
        "BYDAY" => parts with { Weekdays = [.. Items(value).Select(Day).Distinct().OrderBy(day => (day.Weekday, (uint)day.N))] },
        "BYMONTHDAY" => parts with { MonthDays = Numbers(name, value, -31, 31) },
        "BYYEARDAY" => parts with { YearDays = Numbers(name, value, -366, 366) },
        "BYWEEKNO" => parts with { Weeks = Numbers(name, value, -53, 53) },
        "BYMONTH" => parts with { Months = Numbers(name, value, 1, 12) },
        "BYSETPOS" => parts with { Positions = Numbers(name, value, -366, 366) },
        "RSCALE" when value == "GREGORIAN" => parts,
        "SKIP" when value == "OMIT" => parts,
        "RSCALE" => throw new FormatException($"RSCALE={value} is not supported; write the rule for the Gregorian calendar"),
        "SKIP" => throw new FormatException($"SKIP={value} is not supported; for the last day of a month write BYMONTHDAY=-1"),
        _ when name.StartsWith("DTSTART", StringComparison.Ordinal) =>
            throw new FormatException("DTSTART is no part of the rule; give the start on its own, beside the rule"),
        _ => throw new FormatException($"the rule has the unknown part '{name}'; " + (Spelling.Nearest(name, Names) is { } nearest
            ? $"did you mean '{nearest}'?"
            : "write parts such as FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,WE")),
    };

    // RFC 5545 forbids these, and programs that take them disagree on what they mean.
    private static (string Part, string Message)? Conflict(RecurrenceParts parts, Dictionary<string, int> places)
    {
        var frequency = $"FREQ={Frequencies[(int)parts.Frequency]}";
        var isNumbered = parts.Weekdays?.Any(day => day.N != 0) == true;
        return parts switch
        {
            _ when !places.ContainsKey("FREQ") => ("FREQ", "the rule has no FREQ; start it with one, as in FREQ=WEEKLY;BYDAY=MO"),
            { Weeks: not null, Frequency: not Frequency.Yearly } =>
                ("BYWEEKNO", $"BYWEEKNO does not go with {frequency}; write FREQ=YEARLY"),
            { YearDays: not null, Frequency: >= Frequency.Daily and < Frequency.Yearly } =>
                ("BYYEARDAY", $"BYYEARDAY does not go with {frequency}; write FREQ=YEARLY"),
            { MonthDays: not null, Frequency: Frequency.Weekly } =>
                ("BYMONTHDAY", $"BYMONTHDAY does not go with {frequency}; write FREQ=MONTHLY"),
            { Frequency: < Frequency.Monthly } when isNumbered =>
                ("BYDAY", $"a number in BYDAY does not go with {frequency}; write FREQ=MONTHLY or FREQ=YEARLY, or take the number out"),
            { Weeks: not null } when isNumbered => ("BYDAY", "a number in BYDAY does not go with BYWEEKNO; take the number out"),
            _ => null,
        };
    }

    private static string[] Items(string value) => value.TrimEnd(',').Split(',', StringSplitOptions.TrimEntries);

    private static NthDay Day(string item) =>
        item.Length >= 2 && Array.IndexOf(Weekdays, item[^2..]) is >= 0 and var weekday
            ? new NthDay(item.Length == 2 ? 0 : Number("the number in BYDAY", item[..^2], -53, 53), weekday)
            : throw new FormatException($"BYDAY '{item}' is not a weekday; write {English.List(Weekdays, "or")}, or as in 2TU and -1FR");

    private static int Choice(string name, string value, string[] choices) => Array.IndexOf(choices, value) is >= 0 and var index
        ? index
        : throw new FormatException($"{name} '{value}' is unknown; write {English.List(choices, "or")}");

    // Those that count from the end come last.
    private static int[] Numbers(string name, string value, int least, int most) =>
        [.. Items(value).Select(item => Number(name, item, least, most)).Distinct().OrderBy(number => (uint)number)];

    private static int Number(string name, string text, int least, int most)
    {
        if (int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number)
            && number >= least && number <= most && (number != 0 || least == 0))
        {
            return number;
        }
        var range = least < 0 ? $"1 to {English.Number(most)}, or from -1 to {English.Number(least)} to count from the end"
            : $"{English.Number(least)} to {English.Number(most)}";
        throw new FormatException($"{name} '{text}' is not allowed; write a whole number from {range}");
    }
}
