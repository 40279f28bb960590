namespace VirtualClock;

/// <summary>A test failed under one seed of a <see cref="FaultSweep"/>. Its own failure is the inner exception.</summary>
public sealed class FaultSweepException : Exception
{
    internal FaultSweepException(string message, ClockFaults faults, Exception inner)
        : base(message, inner) => Faults = faults;

    /// <summary>The faults that replay the failure with the fewest switches, as <see cref="VirtualTimeClock.Faults"/>.</summary>
    public ClockFaults Faults { get; }
}
