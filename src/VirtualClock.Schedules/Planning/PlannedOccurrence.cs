namespace VirtualClock.Schedules;

/// <summary>One occurrence, or one staggered copy of it, with what the planner decided and why. Immutable.</summary>
public sealed class PlannedOccurrence
{
    internal PlannedOccurrence(Decision decision, CauseLog causes, bool isPlaced)
    {
        (Decision, IsPlaced) = (decision, isPlaced);
        Reasons = causes[decision.Causes].Select(cause => new PlanReason(this, cause)).ToList().AsReadOnly();
    }

    /// <summary>The occurrence. Its <see cref="Occurrence.At"/> is the planned start or, if rejected, the one asked for.</summary>
    public Occurrence Occurrence => Decision.Occurrence;

    /// <summary>Which staggered copy this is, from 0.</summary>
    public int Copy => Decision.Copy;

    /// <summary>Whether it got a place.</summary>
    public bool IsPlaced { get; }

    /// <summary>
    /// What happened to it, in order; empty if it starts when it was due. If it was rejected, the last reason is the one that
    /// decided. Of the conflicts and omissions that a move passed, the first three are listed.
    /// </summary>
    public IReadOnlyList<PlanReason> Reasons { get; }

    internal Decision Decision { get; }

    internal VirtualDate Entry => Decision.Entry;

    /// <summary>One line with the id, the start and the reasons.</summary>
    public override string ToString() =>
        $"{Entry.Id} {(IsPlaced ? "placed" : "rejected")} at {TimeText.Readable(Occurrence.At)}"
        + (Reasons.Count > 0 ? $": {string.Join("; ", Reasons)}" : "");
}
