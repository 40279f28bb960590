namespace VirtualClock.Schedules;

/// <summary>One occurrence, or one staggered copy of it, with what the planner decided and why. Immutable.</summary>
public sealed class PlannedOccurrence
{
    private readonly long _due;
    private readonly PlanReason[] _reasons;

    internal PlannedOccurrence(VirtualDate entry, long start, long due, int copy, bool isPlaced, PlanReason[] reasons)
    {
        (Entry, Start, _due, Copy, IsPlaced, _reasons) = (entry, start, due, copy, isPlaced, reasons);
        foreach (var reason in reasons)
            reason.Owner = this;
    }

    /// <summary>The occurrence. Its <see cref="Occurrence.At"/> is the planned start or, if rejected, the start that it asked for.</summary>
    public Occurrence Occurrence => Entry.Compiled.Create(Entry.ResolvedZone.At(Start), Entry.ResolvedZone.At(_due));

    /// <summary>Which staggered copy this is, from 0.</summary>
    public int Copy { get; }

    /// <summary>Whether it got a place.</summary>
    public bool IsPlaced { get; }

    /// <summary>
    /// What happened to it, in order; empty if it starts when it was due. If it was rejected, the last reason is the one that
    /// decided. Of the conflicts and omissions that a move passed, the first three are listed.
    /// </summary>
    public IReadOnlyList<PlanReason> Reasons => _reasons.AsReadOnly();

    internal VirtualDate Entry { get; }

    internal long Start { get; }

    internal long Finish => Start + Tick.Of(Entry.Duration);

    /// <summary>One line with the id, the start and the reasons.</summary>
    public override string ToString() =>
        $"{Entry.Id} {(IsPlaced ? "placed" : "rejected")} at {TimeText.Readable(Occurrence.At)}"
        + (_reasons.Length > 0 ? $": {string.Join("; ", Reasons)}" : "");

    /// <summary>The order of <see cref="Occurrence.Compare"/> for equal starts, then by copy.</summary>
    internal static int Compare(PlannedOccurrence a, PlannedOccurrence b) =>
        a._due != b._due ? a._due.CompareTo(b._due)
        : string.CompareOrdinal(a.Entry.Id, b.Entry.Id) is not 0 and var order ? order
        : a.Copy.CompareTo(b.Copy);
}
