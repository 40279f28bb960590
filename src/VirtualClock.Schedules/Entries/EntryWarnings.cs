namespace VirtualClock.Schedules;

/// <summary>Something doubtful about an entry.</summary>
/// <param name="Kind">A name for its kind, by which a script can pick it.</param>
/// <param name="Message">The sentence.</param>
/// <param name="IsHarmless">Whether it is only good to know.</param>
internal readonly record struct EntryWarning(string Kind, string Message, bool IsHarmless = false);

/// <summary>Finds what is allowed in an entry but seldom meant: a part left out, no occurrences, or a trap of the clock.</summary>
internal static class EntryWarnings
{
    private const long Horizon = Tick.WeekdayYears * 366 * Tick.Day;
    private const string NoDue = "has no due rule, so it fires every midnight; if that is meant, write due: { hour: 0 }";

    /// <summary>The warnings for the years after an instant or, for an entry that has ended by then, for its last years.</summary>
    public static IEnumerable<EntryWarning> Of(VirtualDate entry, DateTimeOffset from)
    {
        if (string.IsNullOrWhiteSpace(entry.Id))
            yield return new("id", "this entry has a blank id, so no report can name it; write one, as in id: backup");
        if (entry.Due.Count == 0 && entry.On is not { Happens: false })
            yield return new("no-due", $"'{entry.Id}' {NoDue}");
        foreach (var step in entry.Due.Concat(entry.Omit).OfType<TimePattern>().SelectMany(LargeSteps))
            yield return new("step", $"in '{entry.Id}', {step}");
        foreach (var warning in ElapsedDays(entry.Compiled, from.UtcTicks))
            yield return new("elapsed-days", $"'{entry.Id}' {warning}");
        foreach (var warning in Timing(entry, from))
            yield return warning with { Message = $"'{entry.Id}' {warning.Message}" };
    }

    private static IEnumerable<string> LargeSteps(TimePattern pattern) =>
        from field in Field.All
        from term in pattern[field]?.Terms ?? []
        where term.Step > field.Max - field.First + 1
        select CronRarities.LargeStep(term.Step, field.Key, field.Max - field.First + 1);

    // Whole days of elapsed time count from midnight in UTC. A phase shows that the writer knows, but cannot follow a change of offset.
    private static IEnumerable<string> ElapsedDays(CompiledEntry entry, long from)
    {
        foreach (var (rule, matcher) in entry.Source.Due.Zip(entry.Due))
        {
            foreach (var warning in matcher is NestedMatcher nested ? ElapsedDays(nested.Entry, from) : [])
                yield return warning;
            var interval = rule as IntervalRule ?? (rule as CronRule)?.Fields.Rare?.Interval;
            if (interval is null || interval.Every.Ticks % Tick.Day != 0)
                continue;
            var (zone, time) = (matcher.Zone, (interval.Phase.Ticks % Tick.Day + Tick.Day) % Tick.Day);
            var times = Enumerable.Range(0, 53).Select(week => zone.SpanAt(Math.Min(from + week * 7 * Tick.Day, Tick.End - 1)).Offset)
                .Distinct().Order().Select(offset => new TimeOnly((time + offset + Tick.Day) % Tick.Day)).ToList();
            if (times.Count == 1 && (time != 0 || times[0].Ticks == 0))
                continue;
            var (days, today) = (interval.Every.Days, TimeText.Iso(DateOnly.FromDateTime(zone.At(from).Date)));
            yield return $"is due every {(days == 1 ? "day" : English.Count(days, "day"))} of elapsed time, counted from 1970 in UTC, "
                + $"so in {zone} it fires at {English.List(times.Select(TimeText.Clock), "or")}; for a local time, write "
                + (days == 1 ? "hour: 0" : $"from: {today} beside every: {English.Number(days)}d");
        }
    }

    private static List<EntryWarning> Timing(VirtualDate entry, DateTimeOffset from)
    {
        try
        {
            var start = entry.Compiled.Next(from.UtcTicks) is { } next ? Math.Max(from.UtcTicks, next.DueAt.UtcTicks - Horizon / 2)
                : entry.Previous(from) is { } last ? Math.Max(last.DueAt.UtcTicks - Horizon / 2, 0)
                : Tick.Never;
            return start == Tick.Never
                ? [new("never", $"never occurs: {WhyNever(entry, from)}")]
                : [.. Traps(entry.Compiled, start).GroupBy(trap => trap.IsGap).Select(same => same.MaxBy(trap => trap.Harm).Warning)
                    .OfType<EntryWarning>()];
        }
        catch (InvalidOperationException error)
        {
            return [new("unchecked", $"could not be checked to the end: {error.Message}")];
        }
    }

    private static string WhyNever(VirtualDate entry, DateTimeOffset from) =>
        Absence.Reasons(entry, from, DateTimeOffset.MaxValue).Concat(Absence.Reasons(entry, DateTimeOffset.MinValue, from)).FirstOrDefault()
        is { } reason ? $"its due times are {reason}" : "no time matches its due rules";

    // The first gap and the first overlap of each rule.
    private static IEnumerable<ClockTrap> Traps(CompiledEntry entry, long from)
    {
        var to = Math.Min(from + Horizon, entry.End);
        foreach (var rule in entry.Due)
        {
            var traps = rule is NestedMatcher nested
                ? Traps(nested.Entry, from)
                : ClockTrap.In(rule, Math.Max(from, entry.Begin) + 1, to).Where(trap => trap.Touches(entry))
                    .DistinctBy(trap => trap.IsGap).Take(2);
            foreach (var trap in traps)
                yield return trap;
        }
    }
}
