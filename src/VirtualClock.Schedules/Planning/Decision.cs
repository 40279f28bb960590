namespace VirtualClock.Schedules;

/// <summary>
/// What a plan keeps of a <see cref="PlannedOccurrence"/>. As objects, a large plan's would cost the collector more than the planning.
/// </summary>
/// <param name="Entry">Its entry.</param>
/// <param name="Start">The planned start or, if rejected, the one asked for.</param>
/// <param name="DueAt">The due time.</param>
/// <param name="Copy">Which staggered copy.</param>
/// <param name="Causes">Its part of the plan's list of causes.</param>
internal readonly record struct Decision(VirtualDate Entry, long Start, long DueAt, int Copy, Range Causes) : IComparable<Decision>
{
    public long Finish => Start + Tick.Of(Entry.Duration);

    public Occurrence Occurrence => Entry.Compiled.Stamp.On(Entry.ResolvedZone.At(Start), Entry.ResolvedZone.At(DueAt));

    /// <summary>The order of <see cref="Occurrence.Compare"/>, then by copy.</summary>
    public int CompareTo(Decision other) =>
        Start != other.Start ? Start.CompareTo(other.Start)
        : DueAt != other.DueAt ? DueAt.CompareTo(other.DueAt)
        : string.CompareOrdinal(Entry.Id, other.Entry.Id) is not 0 and var order ? order
        : Copy.CompareTo(other.Copy);
}

/// <summary>What a plan keeps of a <see cref="PlanReason"/>.</summary>
/// <param name="Kind">What happened.</param>
/// <param name="Time">The instant that the kind names.</param>
/// <param name="OtherId">The dependency, or the entry in the way.</param>
/// <param name="Subject">The flag or the omit rule.</param>
/// <param name="Running">How many were running in a conflict.</param>
internal readonly record struct Cause(PlanReasonKind Kind, long Time, string? OtherId = null, object? Subject = null, int Running = 0);
