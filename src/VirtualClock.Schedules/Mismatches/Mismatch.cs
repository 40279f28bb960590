using System.Globalization;

namespace VirtualClock.Schedules;

/// <summary>Names the fields in which a time fails an entry's due rules: <c>hour is 10, not 9</c>.</summary>
internal static class Mismatch
{
    private const int LongestRule = 60;

    /// <summary>A line for each due rule. With <see cref="TimePart.Date"/>, the time of day is left out where the date fails.</summary>
    public static List<string> Of(VirtualDate entry, long time, TimePart part) =>
    [
        .. entry.Due.Zip(entry.Compiled.Due, (rule, matcher) =>
        {
            var asked = part == TimePart.Date && !matcher.MatchesDate(time) ? TimePart.Date : TimePart.Both;
            var fields = Fields(rule, matcher, time, asked).DefaultIfEmpty(Whole(rule, matcher, time));
            var name = entry.Due.Count == 1 ? ""
                : rule.ToString() is { Length: > LongestRule } text ? $"for {{ {text[..LongestRule]}... }}, "
                : $"for {{ {rule} }}, ";
            return name + (matcher.Zone == entry.ResolvedZone ? "" : $"in {matcher.Zone}, ") + string.Join("; ", fields);
        }),
    ];

    private static IEnumerable<string> Fields(ScheduleRule rule, Matcher matcher, long time, TimePart part) => (rule, matcher) switch
    {
        (TimePattern pattern, _) => Fields(pattern, matcher.Zone.At(time), part),
        (CronRule { Fields.Rare.Interval: not null }, _) => [],
        (CronRule cron, _) => CronMismatch.Of(cron.Fields, matcher.Zone.At(time), part).OfType<string>(),
        (RecurrenceRule recurrence, _) => RecurrenceMismatch.Of(recurrence, matcher.Zone, time, part),
        (_, NestedMatcher { Entry: var inner }) when Judge.Match(inner.Due, time) < 0 => Of(inner.Source, time, part),
        (_, NestedMatcher { Entry: var inner }) => inner.Source.Explain(inner.Zone.At(time)).Details,
        _ => [],
    };

    // For a rule that has no fields.
    private static string Whole(ScheduleRule rule, Matcher matcher, long time)
    {
        var (at, cursor) = (matcher.Zone.At(time), default(Cursor));
        if (!matcher.MatchesDate(time))
            return $"the date is {TimeText.Iso(DateOnly.FromDateTime(at.Date))}, and the rule is due only {rule.Describe()}";
        var midnight = Math.Max(matcher.Zone.ToUtc(at.Date.Ticks), 0);
        var end = Math.Min(matcher.Zone.ToUtc(at.Date.Ticks + Tick.Day), Tick.End);
        var due = matcher.Next(time, end, ref cursor) is var later && later < end ? later : matcher.Next(midnight, end, ref cursor);
        return $"the time of day is {Clock(at)}" + (due < end ? $", not {Clock(matcher.Zone.At(due))}" : "");

        static string Clock(DateTimeOffset at) => TimeText.Clock(TimeOnly.FromTimeSpan(at.TimeOfDay));
    }

    private static IEnumerable<string> Fields(TimePattern pattern, DateTimeOffset at, TimePart part)
    {
        foreach (var field in part == TimePart.Date ? Field.Dates : Field.All)
        {
            if (pattern[field] is { } allowed && !new TimePattern().With(field, allowed).Matches(at))
                yield return $"{field.Key} is {Value(field, at)}, {Wanted(allowed)}";
            else if (pattern[field] is null && !pattern.DefaultMatch)
                yield return $"{field.Key} is not set, and default_match is false";
        }

        static string Wanted(PatternField allowed) => allowed.Predicate is null ? $"not {allowed}" : "which its predicate refuses";
    }

    private static string Value(Field field, DateTimeOffset at)
    {
        var value = field.Key switch
        {
            "year" => at.Year,
            "month" => at.Month,
            "day" => at.Day,
            "week" => ISOWeek.GetWeekOfYear(at.Date),
            "day_of_week" => ((int)at.DayOfWeek + 6) % 7 + 1,
            "day_of_year" => at.DayOfYear,
            "hour" => at.Hour,
            "minute" => at.Minute,
            "second" => at.Second,
            "millisecond" => at.Millisecond,
            _ => (int)(at.Ticks % Tick.Second) * 100,
        };
        return English.Number(value) + (field.Names is { } names ? $" ({names[value - 1]})" : "");
    }

    /// <summary>A line for a field whose value is not among the allowed ones, which are sorted; else null.</summary>
    public static string? Fails(string field, int value, IEnumerable<int>? allowed, Func<int, string>? name = null) =>
        allowed?.Contains(value) ?? true ? null : Line(field, name?.Invoke(value) ?? English.Number(value), Runs(allowed, name));

    public static string Line(string field, string value, IEnumerable<string> allowed) =>
        English.List(allowed, "or") is { Length: > 0 } list
            ? $"{field} is {value}, not {list}"
            : $"{field} is {value}, and the rule allows none";

    /// <summary>Sorted values as <c>1 to 5</c>, <c>7</c>, <c>9</c>.</summary>
    public static IEnumerable<string> Runs(IEnumerable<int> values, Func<int, string>? name = null)
    {
        name ??= value => English.Number(value);
        return values.Select((value, index) => (Value: value, Run: value - index)).GroupBy(each => each.Run, each => each.Value)
            .SelectMany(run => run.Count() > 2 ? [$"{name(run.First())} to {name(run.Last())}"] : run.Select(name));
    }

    public static string Month(int number) => English.Months[number - 1];

    /// <summary>A weekday from 0 for Monday, with its turn in the month or year unless that is 0.</summary>
    public static string Weekday(int index, int turn = 0) => (turn == 0 ? "" : $"the {English.Ordinal(turn)} ") + English.Weekdays[index];
}
