namespace VirtualClock.Schedules;

/// <summary>Explains a time at which the clocks change. There the fields mislead: the hour is 3 only because 2 was skipped.</summary>
internal static class ClockMismatch
{
    /// <summary>A line for each due rule with a time that is skipped or repeated in [from, to).</summary>
    public static IEnumerable<(string Line, bool IsGap)> Of(VirtualDate entry, long from, long to) =>
        entry.On is { Happens: false } ? [] : Of(entry.Compiled, from, to).Distinct();

    /// <summary>What to say of a wall-clock time that a zone skips, in place of the fields of the instant that stands for it.</summary>
    public static IEnumerable<string> OfSkipped(VirtualDate entry, Zone zone, long reading)
    {
        var span = zone.SpanOfWall(reading);
        var time = TimeText.Clock(new TimeOnly(reading % Tick.Day));

        // Had the clocks not changed, these fields would fail.
        var unchanged = entry.ResolvedZone.SpanAt(span.Start - 1).Offset;
        var fields = (entry with { ResolvedZone = Zone.Fixed(entry.Zone, unchanged) })
            .Explain(Zone.WithOffset(reading - span.Before, span.Before)).Mismatches(TimePart.Both).ToList();
        var traps = fields.Count > 0 ? [] : Of(entry, span.Start, span.Start + 1).Select(each => each.Line).ToList();
        return traps.Count > 0 ? traps : [Change(zone, span, time), .. fields];
    }

    private static IEnumerable<(string, bool)> Of(CompiledEntry entry, long from, long to)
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
                    var change = Change(matcher.Zone, trap.Span, trap.Time);
                    yield return ($"{change}; {Policy(entry.Source, index)}, {trap.Outcome}", trap.IsGap);
                }
            }
        }
    }

    private static string Change(Zone zone, ZoneSpan span, string time) =>
        $"{OffsetChanges.Describe(span)} in {zone} for daylight saving, so {time} "
        + (span.Offset > span.Before ? "does not exist" : "comes twice");

    private static string Policy(VirtualDate entry, int index) => (entry.Dst, entry.Due.ElementAtOrDefault(index)) switch
    {
        (null, CronRule cron) => $"in the {cron.Dialect.Name()} dialect",
        (null, RecurrenceRule) => "in iCalendar",
        (DstPolicy.Literal, _) => "under the literal policy",
        _ => "under the safe policy",
    };
}
