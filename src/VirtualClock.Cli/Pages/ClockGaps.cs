using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>
/// The runs of an entry that are due at a time which the clocks skip. To the engine, such a run is due when it fires, or not at all.
/// </summary>
internal sealed class ClockGaps
{
    private readonly Dictionary<long, string> _delayed = [];
    private readonly SortedDictionary<long, string> _skipped = [];

    public ClockGaps(CompiledEntry entry, PageWindow window)
    {
        var rules = Rules(entry).ToList();
        foreach (var rule in rules)
        {
            foreach (var span in OffsetChanges.In(rule.Zone, Math.Max(window.From - Tick.Day, 0), window.To))
            {
                if (span.Offset < span.Before || InChange(rule, span) is not var (reading, firings))
                    continue;
                if (firings == 0 && span.Start >= window.From && !KeepsItsPace(rule, span)
                    && entry.InBounds(span.Start) && Judge.Match(entry.Obstacles, span.Start) < 0)
                {
                    _skipped.TryAdd(span.Start, Text(rule, span, reading));
                }
                foreach (var due in firings > 0 ? Absence.DueTimes(entry.Source, span.Start, span.Start + span.Offset - span.Before) : [])
                {
                    if (!rules.Exists(each => IsOwnTime(each, due)))
                        _delayed.TryAdd(due, Text(rule, span, Math.Max(reading, due + span.Before)));
                }
            }
        }
    }

    /// <summary>A mark at the end of each gap that cost a run.</summary>
    public IEnumerable<Happening> Skipped => _skipped.Select(each => new Happening(Fate.Skipped, each.Key, each.Key, Gap: each.Value));

    /// <summary>The same marks, with those that fire after a gap instead of in it told as such.</summary>
    public IEnumerable<Happening> Delaying(IEnumerable<Happening> marks) => _delayed.Count == 0 ? marks : marks.Select(mark =>
        _delayed.TryGetValue(mark.Due, out var gap)
            ? mark with { Fate = mark.Fate == Fate.OnTime ? Fate.Delayed : mark.Fate, Gap = gap }
            : mark);

    private static IEnumerable<Matcher> Rules(CompiledEntry entry) =>
        entry.Due.SelectMany(rule => rule is NestedMatcher nested ? Rules(nested.Entry) : [rule]);

    private static (long Reading, int Firings)? InChange(Matcher rule, ZoneSpan span) => rule is RecurrenceMatcher recurrence
        ? recurrence.InChange(span) is var (reading, firings, _) ? (reading, firings) : null
        : (rule as WallMatcher)?.InChange(span);

    // A rule that fires in the hour before the gap and in the hour after it misses nothing.
    private static bool KeepsItsPace(Matcher rule, ZoneSpan span)
    {
        var (before, after) = (default(Cursor), default(Cursor));
        return rule.Next(span.Start - Tick.Hour, span.Start, ref before) < span.Start
            && rule.Next(span.Start, span.Start + Tick.Hour, ref after) < span.Start + Tick.Hour;
    }

    // A rule of the wall clock is asked about the reading itself, as if that one tick were skipped.
    private static bool IsOwnTime(Matcher rule, long time) => rule is WallMatcher or RecurrenceMatcher
        ? rule.Zone.SpanAt(time) is var span && InChange(rule, new(time, span.End, span.Offset + 1, span.Offset)) is not null
        : rule.Matches(time);

    private static string Text(Matcher rule, ZoneSpan span, long reading) =>
        $"it is due at {TimeText.Clock(new TimeOnly(reading % Tick.Day))} in {rule.Zone}, but {OffsetChanges.Describe(span)}";
}
