namespace VirtualClock.Schedules;

/// <summary>What a <see cref="PlanReason"/> says, and so what its <see cref="PlanReason.Time"/> means.</summary>
public enum PlanReasonKind
{
    /// <summary>The entry's own shift, override or jitter moved it before planning. The time is the due time.</summary>
    Shifted,

    /// <summary>It is a later copy. The time is the copy's staggered start.</summary>
    Staggered,

    /// <summary>A dependency had not finished. The time is when the last one does.</summary>
    Dependency,

    /// <summary>A flag had no room. The time is when the occurrence in the way finishes.</summary>
    Conflict,

    /// <summary>An omit rule matches a copy's start, which rejects it, or a start that a move passed. The time is that start.</summary>
    Omitted,

    /// <summary>A move passed a start that the begin or end pattern does not match. The time is that start.</summary>
    OutOfBounds,

    /// <summary>The planner moved it to the first start that fits. The time is the start that it asked for.</summary>
    Moved,

    /// <summary>Rejected: a dependency is not due on that day, nor earlier in the window. The time is this one's due time.</summary>
    DependencyMissing,

    /// <summary>Rejected: the occurrence that it depends on, or a copy of that, was rejected. The time is when that was due.</summary>
    DependencyRejected,

    /// <summary>Rejected: it would have to move, and is fixed. The time is its start.</summary>
    Fixed,

    /// <summary>Rejected: no start fits within <see cref="VirtualDate.MaxShifts"/>. The time is the last start allowed.</summary>
    MaxShifts,

    /// <summary>Rejected: no start fits within <see cref="VirtualDate.MaxShift"/>. The time is the last start allowed.</summary>
    MaxShift,

    /// <summary>Rejected: no start fits by the entry's <see cref="VirtualDate.End"/>, which is the time.</summary>
    End,

    /// <summary>Rejected: it cannot finish by its deadline, which is the time.</summary>
    Deadline,

    /// <summary>Rejected: it cannot finish by the end of the plan's window, which is the time.</summary>
    WindowEnd,
}
