namespace VirtualClock.Schedules;

/// <summary>Puts a recurrence rule into English.</summary>
internal static class RecurrenceWords
{
    private const int MostListed = 6;

    private static readonly string[] Units = ["second", "minute", "hour", "day", "week", "month", "year"];

    public static string Describe(RecurrenceRule rule)
    {
        var parts = rule.Parts.Complete(rule.Origin);
        var unit = Units[(int)parts.Frequency];
        string?[] pattern =
        [
            $"every {(parts.Interval == 1 ? unit : English.Count(parts.Interval, unit))}",
            parts.Weekdays is { } days ? $"on {English.List(days.Select(Day))}" : null,
            Listed(parts.MonthDays, n => English.Ordinal(n) + (n < 0 ? " day" : ""), parts.Weekdays is null ? "on the" : "if it is the"),
            Listed(parts.YearDays, English.Ordinal, "on the", " day of the year"),
            Listed(parts.Weeks, English.Ordinal, "in the", " week"),
            Listed(parts.Months, month => English.Months[month - 1], "in"),
            rule.IsAllDay && parts.Frequency >= Frequency.Daily ? null : Times(parts) + (rule.Origin.Form == TimeForm.Utc ? " UTC" : ""),
        ];
        string?[] clauses =
        [
            string.Join(' ', pattern.Where(words => !string.IsNullOrEmpty(words)).Select(words => words!.Trim())),
            Listed(parts.Positions, English.Ordinal, "only the", $" of those in each {unit}"),
            parts.WeekStart != 0 && (parts.Weeks is not null || (parts.Frequency == Frequency.Weekly && parts.Interval > 1))
                ? $"with weeks that start on {English.Weekdays[parts.WeekStart]}"
                : null,
            $"from {(parts.Frequency < Frequency.Daily ? rule.Origin : rule.Origin.Date)}",
            parts.Count is { } count ? English.Count(count, "time") : null,
            parts.Until is { } until ? $"until {until}" : null,
            rule.Exceptions.Count > 0 ? $"except on {English.List(Some(rule.Exceptions))}" : null,
            rule.Offset == TimeSpan.Zero ? null : $"all moved by {TimeText.Span(rule.Offset)}",
        ];
        return string.Join(", ", clauses.OfType<string>());
    }

    /// <summary>The times or, if there are many, the first few and the number of the rest.</summary>
    public static IEnumerable<string> Some(IReadOnlyList<CalendarTime> times) => times.Count <= MostListed
        ? times.Select(time => time.ToString())
        : times.Take(MostListed / 2).Select(time => time.ToString()).Append($"{English.Number(times.Count - MostListed / 2)} more");

    private static string Day(NthDay day) => (day.N == 0 ? "" : $"the {English.Ordinal(day.N)} ") + English.Weekdays[day.Weekday];

    private static string? Listed(int[]? values, Func<int, string> word, string before, string after = "") =>
        values is null ? null : $"{before} {English.List(values.Select(word))}{after}";

    private static string Times(RecurrenceParts parts)
    {
        if (parts is { Frequency: >= Frequency.Daily, Hours: { } hours, Minutes: { } minutes, Seconds: [< 60 and var second] }
            && hours.Length * minutes.Length <= MostListed)
        {
            var times = from hour in hours from minute in minutes select new TimeOnly(hour, minute, second);
            return $"at {English.List(times.Select(TimeText.Clock))}";
        }
        string?[] fields =
        [
            Listed(parts is { Seconds: [0], Frequency: > Frequency.Secondly } ? null : parts.Seconds, n => English.Number(n), "second"),
            Listed(parts.Minutes, n => English.Number(n), "minute"),
            Listed(parts.Hours, n => English.Number(n), "hour"),
        ];
        return string.Join(" of ", fields.OfType<string>()) is { Length: > 0 } text ? $"at {text}" : "";
    }
}
