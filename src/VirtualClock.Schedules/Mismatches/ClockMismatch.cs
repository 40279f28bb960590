namespace VirtualClock.Schedules;

/// <summary>Explains a time at which the clocks change. There the fields mislead: the hour is 3 only because 2 was skipped.</summary>
internal static class ClockMismatch
{
    /// <summary>A line for each due rule with a time that is skipped or repeated in [from, to), and its trap.</summary>
    public static IEnumerable<(string Line, ClockTrap Trap)> Of(VirtualDate entry, long from, long to) =>
        entry.On is { Happens: false } ? [] : Of(entry.Compiled, from, to).DistinctBy(each => each.Line);

    /// <summary>The fields that a skipped wall-clock time would fail, had the clocks not changed.</summary>
    public static IEnumerable<string> OfSkipped(VirtualDate entry, ZoneSpan span, long reading) =>
        (entry with { ResolvedZone = Zone.Fixed(entry.Zone, span.Before) })
        .Explain(Zone.WithOffset(reading - span.Before, span.Before)).Mismatches(TimePart.Both);

    private static IEnumerable<(string Line, ClockTrap Trap)> Of(CompiledEntry entry, long from, long to)
    {
        foreach (var (index, matcher) in entry.Due.Index())
        {
            foreach (var inner in matcher is NestedMatcher nested ? Of(nested.Entry, from, to) : [])
                yield return inner;
            foreach (var trap in ClockTrap.In(matcher, Math.Max(from - Tick.Day, 0), Math.Min(to + Tick.Day, Tick.End)))
            {
                var (start, size) = (trap.Span.Start, Math.Abs(trap.Span.Offset - trap.Span.Before));
                if (from < start + size && to > (trap.IsGap ? start : start - size) && entry.InBounds(trap.At))
                {
                    yield return ($"{OffsetChanges.Describe(trap.Span)} in {matcher.Zone} for daylight saving, so {trap.Time} "
                        + $"{(trap.IsGap ? "does not exist" : "comes twice")}; {Policy(entry.Source, index)}, {trap.Outcome}", trap);
                }
            }
        }
    }

    private static string Policy(VirtualDate entry, int index) => (entry.Dst, entry.Due.ElementAtOrDefault(index)) switch
    {
        (null, CronRule cron) => $"in the {cron.Dialect.Name()} dialect",
        (null, RecurrenceRule) => "in iCalendar",
        (DstPolicy.Literal, _) => "under the literal policy",
        _ => "under the safe policy",
    };
}
