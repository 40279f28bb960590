namespace VirtualClock.Schedules;

/// <summary>Puts a cron string into English, by way of the pattern that says the same.</summary>
internal static class CronWords
{
    public static string Describe(CronFields fields)
    {
        if (fields[CronUnit.Minute] == 0 || fields[CronUnit.Hour] == 0 || fields[CronUnit.Month] == 0)
            return "never";
        var (rare, hasSeconds) = (fields.Rare ?? new(), fields.HasSeconds && fields[CronUnit.Second] != 1);
        PatternField Of(ulong mask, Field field) => Shortest([.. Enumerable.Range(0, 64).Where(value => (mask >> value & 1) != 0)], field);
        var pattern = new TimePattern
        {
            Second = hasSeconds ? Of(fields[CronUnit.Second], Field.Second) : null,
            Minute = Of(fields[CronUnit.Minute], Field.Minute),
            Hour = Of(fields[CronUnit.Hour], Field.Hour),
            Day = [Of(fields[CronUnit.Day], Field.Day), .. rare.LastDays ?? []],
            DayOfWeek = Of(fields.Weekdays << 1, Field.DayOfWeek),
            Month = Of(fields[CronUnit.Month], Field.Month),
            Year = rare.Years is { } years ? Shortest([.. years.Order()], Field.Year) : null,
            OwnZone = rare.Zone,
        };
        var days = Words(pattern.Day, Field.Day, rare.NearestWeekdays?.Select(Nearest));
        var weekdays = Words(pattern.DayOfWeek, Field.DayOfWeek, rare.NthWeekdays?.Select(
            nth => $"the {English.Ordinal(nth.N)} {English.Weekdays[nth.Weekday]}"));
        days += days is not null && pattern.Month.IsAll ? " of the month" : "";
        return PatternWords.Sentence(pattern, (days.Length > 0, weekdays is not null) switch
        {
            (true, true) => $"on {days} {(fields.Either ? "and on" : "if it is")} {weekdays}",
            (true, false) when !fields.Either => $"on {days}",
            (false, true) when !fields.Either => $"on {weekdays}",
            _ => "",
        });
    }

    private static string? Words(PatternField values, Field field, IEnumerable<string>? more) => values.IsAll
        ? null
        : English.List(values.Terms.Length == 0 ? more ?? ["no day"] : [PatternWords.Values(values, field), .. more ?? []]);

    private static string Nearest(NearestWeekday target) =>
        (target.Back > 0 ? $"{English.Count(target.Back, "day")} before " : "") + (target.Day == -1
            ? "the last weekday"
            : $"the weekday nearest the {English.Ordinal(target.Day)}{(target.Day < 0 ? " day" : "")}");

    // Sorted values as one stepped range if they are evenly spaced, and otherwise as runs.
    private static PatternField Shortest(int[] values, Field field)
    {
        var step = values.Length > 3 ? values[1] - values[0] : 0;
        if (step > 0 && values.Index().All(each => each.Item == values[0] + each.Index * step) && (step == 1 || field.Names is null))
            return values[0] == field.Min && values[^1] + step > field.Max ? $"*/{step}" : $"{values[0]}..{values[^1]}/{step}";
        var runs = values.Index().GroupBy(each => each.Item - each.Index, each => each.Item);
        return [.. runs.Select(run => run.Count() > 2 ? $"{run.First()}..{run.Last()}" : string.Join(',', run))];
    }
}
