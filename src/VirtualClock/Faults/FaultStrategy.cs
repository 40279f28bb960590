namespace VirtualClock;

/// <summary>How <see cref="ClockFaults"/> choose the work that goes next. A sweep takes turns with all of them.</summary>
/// <remarks>With VirtualClock.Ambient, all but <see cref="Shuffle"/> also interrupt work at its locks, signals and atomic calls.</remarks>
public enum FaultStrategy
{
    /// <summary>Each piece of work draws its place in the queue, and runs until it ends or waits.</summary>
    Shuffle,

    /// <summary>At each chance, a coin decides whether another task goes on.</summary>
    RandomWalk,

    /// <summary>The task with the highest priority runs, and at a few random steps it drops to the lowest.</summary>
    Priorities,

    /// <summary>A timer that is due is put off, and then fires in the middle of other work. Skew only makes timers late.</summary>
    LateTimers,

    /// <summary>Each task runs for as long as it can, but for the switches that a sweep has listed in the value.</summary>
    Systematic,
}
