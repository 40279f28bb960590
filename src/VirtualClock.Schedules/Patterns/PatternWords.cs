namespace VirtualClock.Schedules;

/// <summary>Puts a pattern into English.</summary>
internal static class PatternWords
{
    public static string Describe(TimePattern pattern)
    {
        if (Array.Exists(Field.All, field => (pattern[field] ?? pattern.DefaultMatch) is { Terms: [], Predicate: null }))
            return "never";
        var day = Part(pattern, Field.Day, "on", pattern.Month is null ? " of the month" : "");
        var dayOfYear = Part(pattern, Field.DayOfYear, day.Length == 0 ? "on" : "if it is", " of the year");
        return Sentence(
            pattern, Join(day, dayOfYear, Part(pattern, Field.DayOfWeek, day.Length + dayOfYear.Length == 0 ? "on" : "if it is")));
    }

    /// <summary>The pattern's times, then the given words for its days, then its weeks, months, years and zone.</summary>
    public static string Sentence(TimePattern pattern, string days)
    {
        var dates = Join(days, Part(pattern, Field.Week, "in"), Part(pattern, Field.Month, "in"), Part(pattern, Field.Year, "in"));
        var words = Join(Times(pattern), dates);
        if (dates.Length == 0 && (words.Length == 0 || pattern.Hour is { IsAll: false }))
            words = $"{words} every day".TrimStart();
        return pattern.Zone is null ? words : $"{words} in {pattern.Zone}";
    }

    /// <summary>The words for an omit rule or a bound, where <c>hour: 12</c> means the whole hour.</summary>
    public static string DescribeSpan(ScheduleRule rule) =>
        rule is TimePattern { Minute: null, Second: null, Millisecond: null, Nanosecond: null, DefaultMatch: true } pattern
        && pattern.Hour is { IsAll: false } hours
            ? $"during {Values(hours, Field.Hour)} {Describe(pattern.WithoutTime())}"
            : rule.Describe();

    private static string Times(TimePattern pattern)
    {
        var fields = Field.Times[..(Array.FindLastIndex(Field.Times, field => pattern[field] is not null) + 1)];
        if (fields.Length == 0)
            return "";
        if (fields.Length <= 3 && Array.TrueForAll(fields, field => pattern[field] is { IsListed: true }))
        {
            var (fires, times) = (pattern.Masks.Times.Fires, new List<string>());
            for (var time = fires.Next(0); time >= 0 && times.Count <= 8; time = fires.Next(time + 1))
                times.Add(TimeText.Clock(new TimeOnly(time)));
            if (times.Count <= 8)
                return $"at {English.List(times)}";
        }
        var parts = new List<string>();
        foreach (var field in Enumerable.Reverse(fields))
        {
            if (pattern[field] is { IsAll: false } value)
                parts.Add(Values(value, field));
            else if (parts.Count == 0 || !parts[^1].StartsWith("every", StringComparison.Ordinal))
                parts.Add($"every {field.Key}");
        }
        return (parts[0].StartsWith("every", StringComparison.Ordinal) ? "" : "at ") + string.Join(" of ", parts);
    }

    private static string Part(TimePattern pattern, Field field, string before, string after = "") =>
        pattern[field] is { IsAll: false } value ? $"{before} {Values(value, field)}{after}" : "";

    private static string Join(params string[] parts) => string.Join(' ', parts.Where(part => part.Length > 0));

    public static string Values(PatternField value, Field field)
    {
        var unit = field == Field.DayOfYear || field == Field.DayOfWeek ? "day" : field.Key;
        if (value.Predicate is not null)
            return $"each {unit} that a predicate accepts";
        var ordinals = field == Field.Day || field == Field.DayOfYear;
        string Name(int number) => number < 0 && field.Varies ? $"the {English.Ordinal(number)} {unit}"
            : number < 0 ? Name(field.Max + 1 + number)
            : field.Names is { } names ? names[number - 1]
            : ordinals ? $"the {English.Ordinal(number)}"
            : English.Number(number);
        var words = English.List(value.Terms.Select(term =>
        {
            var range = term.Kind == TermKind.All
                ? ""
                : $"{Name(term.From)} to {Name(term.Kind == TermKind.RangeWithoutEnd ? term.To - 1 : term.To)}";
            var step = term.Step == 1 ? $"every {unit}" : $"every {English.Ordinal(term.Step)} {unit}";
            return term.Kind == TermKind.Value ? Name(term.From)
                : range.Length == 0 ? step
                : term.Step == 1 ? range
                : $"{step} from {range}";
        }));
        return field == Field.Year || ordinals || !char.IsAsciiDigit(words[0])
            ? words
            : $"{unit}{(value.Terms is [{ Kind: TermKind.Value }] ? "" : "s")} {words}";
    }
}
