using System.Globalization;

namespace VirtualClock.Schedules;

/// <summary>Finds what is allowed in an entry but seldom meant: a part left out, no occurrences, or a trap of the clock.</summary>
internal static class EntryWarnings
{
    // Every date falls on every weekday within this time.
    private const long Horizon = 28 * 366 * Tick.Day;

    /// <summary>The warnings for the years after an instant or, for an entry that has ended by then, for its last years.</summary>
    public static IEnumerable<string> Of(VirtualDate entry, DateTimeOffset from)
    {
        if (string.IsNullOrWhiteSpace(entry.Id))
            yield return "this entry has a blank id, so no report can name it; write one, as in id: backup";
        if (entry.Due.Count == 0 && entry.On is not { Happens: false })
            yield return $"'{entry.Id}' has no due rule, so it fires every midnight; if that is meant, write due: {{ hour: 0 }}";
        foreach (var warning in ElapsedDays(entry.Compiled, from.UtcTicks).Concat(Timing(entry, from)))
            yield return $"'{entry.Id}' {warning}";
    }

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

    private static List<string> Timing(VirtualDate entry, DateTimeOffset from)
    {
        try
        {
            var start = entry.Compiled.Next(from.UtcTicks) is { } next ? Math.Max(from.UtcTicks, next.DueAt.UtcTicks - Horizon / 2)
                : entry.Previous(from) is { } last ? Math.Max(last.DueAt.UtcTicks - Horizon / 2, 0)
                : Tick.Never;
            return start == Tick.Never
                ? [$"never occurs: {WhyNever(entry, from)}"]
                : [.. Changes(entry.Compiled, start).DistinctBy(change => change.IsGap).Select(change => change.Text)];
        }
        catch (InvalidOperationException error)
        {
            return [$"could not be checked to the end: {error.Message}"];
        }
    }

    private static string WhyNever(VirtualDate entry, DateTimeOffset from) =>
        Absence.Reasons(entry, from, DateTimeOffset.MaxValue).Concat(Absence.Reasons(entry, DateTimeOffset.MinValue, from)).FirstOrDefault()
        is { } reason ? $"its due times are {reason}" : "no time matches its due rules";

    private static IEnumerable<(bool IsGap, string Text)> Changes(CompiledEntry entry, long from)
    {
        var to = Math.Min(from + Horizon, entry.End);
        foreach (var rule in entry.Due)
        {
            if (rule is NestedMatcher nested)
            {
                foreach (var change in Changes(nested.Entry, from))
                    yield return change;
            }
            if (rule is not (WallMatcher or RecurrenceMatcher))
                continue;
            for (var span = rule.Zone.SpanAt(Math.Max(from, entry.Begin)); span.End < to;)
            {
                span = rule.Zone.SpanAt(span.End);
                if (InChange(rule, span) is var (reading, firings, at) && Counts(entry, at))
                    yield return (span.Offset > span.Before, Describe(rule.Zone, span, reading, firings, at));
            }
        }
    }

    // Where a missing time goes depends on the rule's dialect, so the rule is asked.
    private static (long Reading, int Firings, long At)? InChange(Matcher rule, ZoneSpan span)
    {
        if (rule is RecurrenceMatcher recurrence)
            return recurrence.InChange(span);
        if (((WallMatcher)rule).InChange(span) is not var (reading, firings))
            return null;
        var (isMoved, cursor) = (span.Offset > span.Before && firings > 0, default(Cursor));
        return (reading, firings, isMoved ? rule.Next(span.Start, Tick.End, ref cursor) : rule.Zone.ToUtc(reading));
    }

    private static bool Counts(CompiledEntry entry, long due) =>
        entry.InBounds(due) && (entry.Steps.Max > 0 || Judge.Match(entry.Obstacles, due) < 0);

    private static string Describe(Zone zone, ZoneSpan span, long reading, int firings, long at)
    {
        var when = string.Create(
            CultureInfo.InvariantCulture,
            $"is due on {new DateTime(reading):ddd yyyy-MM-dd} at {TimeText.Clock(new TimeOnly(reading % Tick.Day))}");
        var instead = TimeText.Clock(TimeOnly.FromTimeSpan(zone.At(at).TimeOfDay));
        return span.Offset > span.Before
            ? $"{when}, in a daylight-saving gap of {zone}; "
                + (firings == 0 ? "that time is skipped" : $"it fires at {instead} instead")
            : $"{when}, in a daylight-saving overlap of {zone}; it fires {(firings == 1 ? "once, in the first pass" : "in both passes")}";
    }
}
