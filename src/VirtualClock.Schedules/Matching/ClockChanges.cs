namespace VirtualClock.Schedules;

/// <summary>When a rule fires for a wall-clock time that a change of offset skips.</summary>
internal enum MissingTime : byte
{
    Skipped,

    /// <summary>02:30 fires at 03:00.</summary>
    AtGapEnd,

    /// <summary>02:30 fires at 03:30, and the rule goes on from there.</summary>
    ByOldOffset,
}

/// <summary>What a rule does when the clocks change: a <see cref="DstPolicy"/> applied to it, or another system's habit.</summary>
/// <param name="Missing">What becomes of a time that is skipped.</param>
/// <param name="BothPasses">Whether a repeated time fires twice, and not just in its first pass.</param>
internal readonly record struct ClockChanges(MissingTime Missing, bool BothPasses)
{
    /// <param name="policy">The policy.</param>
    /// <param name="repeating">Whether the rule goes through the day.</param>
    public static ClockChanges Of(DstPolicy policy, bool repeating) =>
        policy == DstPolicy.Safe ? new(MissingTime.AtGapEnd, repeating) : new(MissingTime.Skipped, BothPasses: true);
}
