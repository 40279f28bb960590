using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>What a mark on the page says. The script's list of kinds has the same order.</summary>
internal enum Fate
{
    OnTime,
    Shifted,

    /// <summary>Moved by the planner.</summary>
    Moved,

    /// <summary>The due time of something that a rule shifted.</summary>
    Vacated,
    Omitted,
    Rejected,
}

/// <summary>One mark in an entry's lane.</summary>
/// <param name="Fate">What it says.</param>
/// <param name="At">Where it stands.</param>
/// <param name="Other">The due time of an occurrence, or the time to which a vacated one went.</param>
/// <param name="Planned">The planner's decision, if it is one.</param>
internal readonly record struct Happening(Fate Fate, long At, long Other, PlannedOccurrence? Planned = null)
{
    /// <summary>An entry's marks in [from, to), in order of time.</summary>
    public delegate IEnumerable<Happening> Source(long from, long to);

    public static Source Of(VirtualDate entry) => (from, to) => WithAbsences(entry, from, to, Occurrences(entry, from, to));

    public static Source Of(VirtualDate entry, IEnumerable<PlannedOccurrence> planned, long end)
    {
        // A staggered copy can ask for a start after the end of the plan, and its rejection must still be seen.
        Happening[] all = [.. planned.Select(Of).Select(each => each with { At = Math.Min(each.At, end - 1) }).OrderBy(each => each.At)];
        int Before(long time) => Sorted.CountWhile<Happening>(all, time, static (each, time) => each.At < time);
        return (from, to) => WithAbsences(entry, from, to, new ArraySegment<Happening>(all)[Before(from)..Before(to)]);
    }

    public static Happening Of(PlannedOccurrence planned)
    {
        bool Has(PlanReasonKind kind) => planned.Reasons.Any(reason => reason.Kind == kind);
        var fate = !planned.IsPlaced ? Fate.Rejected
            : Has(PlanReasonKind.Moved) ? Fate.Moved
            : Has(PlanReasonKind.Shifted) ? Fate.Shifted
            : Fate.OnTime;
        return new(fate, planned.Occurrence.At.UtcTicks, planned.Occurrence.DueAt.UtcTicks, planned);
    }

    /// <summary>The lines that <c>why</c> or <c>plan</c> has for it. The first starts with the entry's id.</summary>
    public IEnumerable<string> Explain(VirtualDate entry)
    {
        if (Planned is not null)
        {
            return Planned.Reasons.Select(reason => reason.ToString()).DefaultIfEmpty("it starts when it is due")
                .Prepend($"{entry.Id} {(Planned.IsPlaced ? "placed" : "rejected")} at {TimeText.Readable(Planned.Occurrence.At)}");
        }
        var explanation = entry.Explain(entry.ResolvedZone.At(Fate == Fate.Shifted ? Other : At));
        return explanation.Details.Prepend(explanation.Headline);
    }

    private static IEnumerable<Happening> Occurrences(VirtualDate entry, long from, long to)
    {
        for (var source = entry.Compiled.Open(from, to, readAhead: true); source.MoveNext();)
            yield return new(source.At == source.DueAt ? Fate.OnTime : Fate.Shifted, source.At, source.DueAt);
    }

    private static IEnumerable<Happening> WithAbsences(VirtualDate entry, long from, long to, IEnumerable<Happening> present)
    {
        var absent = Absence.Of(entry, from, to)
            .Select(each => new Happening(each.Landing is null ? Fate.Omitted : Fate.Vacated, each.Due, each.Landing ?? each.Due));
        return entry.Compiled.Obstacles.Length == 0 && entry.On is not { Happens: false } ? present : Merge(present, absent);
    }

    private static IEnumerable<Happening> Merge(IEnumerable<Happening> first, IEnumerable<Happening> second)
    {
        using var rest = second.GetEnumerator();
        var hasMore = rest.MoveNext();
        foreach (var each in first)
        {
            for (; hasMore && rest.Current.At < each.At; hasMore = rest.MoveNext())
                yield return rest.Current;
            yield return each;
        }
        for (; hasMore; hasMore = rest.MoveNext())
            yield return rest.Current;
    }
}
