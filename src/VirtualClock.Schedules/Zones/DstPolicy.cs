namespace VirtualClock.Schedules;

/// <summary>What becomes of a local time that a change of offset skips or repeats.</summary>
public enum DstPolicy
{
    /// <summary>
    /// A missing time fires at the end of the gap. In a repeated hour a fixed time fires in the first pass, and a rule that goes
    /// through the day (with an unset field, <c>*</c>, a range, a step or a predicate among its time fields) fires in both.
    /// </summary>
    Safe,

    /// <summary>The wall clock decides: a missing time does not fire, and a repeated one fires twice.</summary>
    Literal,
}
