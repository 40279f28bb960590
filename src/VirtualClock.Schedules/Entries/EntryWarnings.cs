using System.Globalization;

namespace VirtualClock.Schedules;

/// <summary>Finds what is allowed in an entry but seldom meant: it never occurs, or is due where the clocks change.</summary>
internal static class EntryWarnings
{
    // Every date falls on every weekday within this time.
    private const long Horizon = 28 * 366 * Tick.Day;

    /// <summary>The warnings for the years after an instant or, for an entry that has ended by then, for its last years.</summary>
    public static List<string> Of(VirtualDate entry, DateTimeOffset from)
    {
        try
        {
            var start = entry.Compiled.Next(from.UtcTicks) is { } next ? Math.Max(from.UtcTicks, next.DueAt.UtcTicks - Horizon / 2)
                : entry.Previous(from) is { } last ? Math.Max(last.DueAt.UtcTicks - Horizon / 2, 0)
                : Tick.Never;
            return start == Tick.Never
                ? [$"'{entry.Id}' never occurs: {WhyNever(entry, from)}"]
                : [.. Changes(entry.Compiled, start).DistinctBy(change => change.IsGap).Select(change => $"'{entry.Id}' {change.Text}")];
        }
        catch (InvalidOperationException error)
        {
            return [$"'{entry.Id}' could not be checked to the end: {error.Message}"];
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
            if (rule is not WallMatcher wall)
                continue;
            for (var span = wall.Zone.SpanAt(Math.Max(from, entry.Begin)); span.End < to;)
            {
                span = wall.Zone.SpanAt(span.End);
                if (wall.InChange(span) is var (reading, firings) && Counts(entry, wall.Zone.ToUtc(reading)))
                    yield return (span.Offset > span.Before, Describe(wall.Zone, span, reading, firings));
            }
        }
    }

    private static bool Counts(CompiledEntry entry, long due) =>
        entry.InBounds(due) && (entry.Steps.Max > 0 || Judge.Match(entry.Obstacles, due) < 0);

    private static string Describe(Zone zone, ZoneSpan span, long reading, int firings)
    {
        var when = string.Create(
            CultureInfo.InvariantCulture,
            $"is due on {new DateTime(reading):ddd yyyy-MM-dd} at {TimeText.Clock(new TimeOnly(reading % Tick.Day))}");
        var gapEnd = TimeText.Clock(TimeOnly.FromTimeSpan(zone.At(span.Start).TimeOfDay));
        return span.Offset > span.Before
            ? $"{when}, in a daylight-saving gap of {zone}; "
                + (firings == 0 ? "that time is skipped" : $"it fires at {gapEnd} instead")
            : $"{when}, in a daylight-saving overlap of {zone}; it fires {(firings == 1 ? "once, in the first pass" : "in both passes")}";
    }
}
