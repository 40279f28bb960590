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

    /// <summary>Due at a time that the clocks skipped, and run after it.</summary>
    Delayed,

    /// <summary>Due at a time that the clocks skipped, and not run.</summary>
    Skipped,
}

/// <summary>One mark in an entry's lane.</summary>
/// <param name="Fate">What it says.</param>
/// <param name="Due">When it was due.</param>
/// <param name="Lands">When it happens or asked to; its due time if it does neither.</param>
/// <param name="Planned">The planner's decision, if it is one.</param>
/// <param name="Gap">What the clocks did to it, if anything.</param>
internal readonly record struct Happening(Fate Fate, long Due, long Lands, PlannedOccurrence? Planned = null, string? Gap = null)
{
    /// <summary>Where it stands.</summary>
    public long At => Fate == Fate.Vacated ? Due : Lands;

    public bool Occurs => Fate is Fate.OnTime or Fate.Shifted or Fate.Moved or Fate.Delayed;

    /// <summary>An entry's marks in a window, in order of time, after the occurrences that started earlier and last into it.</summary>
    public static IEnumerable<Happening> Of(VirtualDate entry, PageWindow window)
    {
        var earliest = Math.Max(window.From - Math.Clamp(entry.Duration.Ticks - 1, 0, PageWindow.Margin), 0);
        return WithAbsences(entry, window, Occurrences(entry, earliest, window.To));
    }

    /// <summary>An entry's marks in a plan. A staggered copy can be rejected for a start after the window.</summary>
    public static IEnumerable<Happening> Of(VirtualDate entry, PageWindow window, IEnumerable<PlannedOccurrence> planned) =>
        WithAbsences(entry, window, planned.Select(Of).OrderBy(each => each.At));

    public static Happening Of(PlannedOccurrence planned)
    {
        bool Has(PlanReasonKind kind) => planned.Reasons.Any(reason => reason.Kind == kind);
        var fate = !planned.IsPlaced ? Fate.Rejected
            : Has(PlanReasonKind.Moved) ? Fate.Moved
            : Has(PlanReasonKind.Shifted) ? Fate.Shifted
            : Fate.OnTime;
        return new(fate, planned.Occurrence.DueAt.UtcTicks, planned.Occurrence.At.UtcTicks, planned);
    }

    /// <summary>The lines that <c>why</c> or <c>plan</c> has for it, the first without the id, and how many shifts were tried.</summary>
    public (List<string> Lines, int Attempts) Explain(VirtualDate entry)
    {
        string[] gap = Gap is null ? [] : [Gap];
        if (Fate == Fate.Skipped)
            return ([$" before {TimeText.Readable(entry.ResolvedZone.At(Due))}: skipped", .. gap], 0);
        if (Planned is not null)
        {
            var reasons = gap.Concat(Planned.Reasons.Select(reason => reason.ToString())).DefaultIfEmpty("it starts when it is due");
            return ([$" {(Planned.IsPlaced ? "placed" : "rejected")} at {TimeText.Readable(Planned.Occurrence.At)}", .. reasons], 0);
        }
        var explanation = entry.Explain(entry.ResolvedZone.At(Due));
        return ([explanation.Headline[entry.Id.Length..], .. explanation.Details, .. gap], explanation.Attempts.Count);
    }

    private static IEnumerable<Happening> Occurrences(VirtualDate entry, long from, long to)
    {
        for (var source = entry.Compiled.Open(from, to, readAhead: true); source.MoveNext();)
            yield return new(source.At == source.DueAt ? Fate.OnTime : Fate.Shifted, source.DueAt, source.At);
    }

    private static IEnumerable<Happening> WithAbsences(VirtualDate entry, PageWindow window, IEnumerable<Happening> present)
    {
        var (compiled, gaps) = (entry.Compiled, new ClockGaps(entry.Compiled, window));
        var marks = Merge(gaps.Delaying(present), gaps.Skipped);
        if (compiled.Obstacles.Length == 0 && entry.On is not { Happens: false })
            return marks;
        var jitter = new Jitter(compiled);
        return Merge(marks, Absence.Of(entry, window.From, window.To).Select(each => each.Landing is { } landing
            ? new Happening(Fate.Vacated, each.Due, landing + jitter.Of(each.Due))
            : new Happening(Fate.Omitted, each.Due, each.Due)));
    }

    private static IEnumerable<Happening> Merge(IEnumerable<Happening> first, IEnumerable<Happening> second)
    {
        using var rest = second.GetEnumerator();
        var hasMore = rest.MoveNext();
        foreach (var each in first)
        {
            for (; hasMore && rest.Current.At <= each.At; hasMore = rest.MoveNext())
                yield return rest.Current;
            yield return each;
        }
        for (; hasMore; hasMore = rest.MoveNext())
            yield return rest.Current;
    }
}
