namespace VirtualClock;

/// <summary>How a run learns that a <see cref="Wait"/> is over.</summary>
internal enum WaitKind
{
    /// <summary>Only its timeout ends it.</summary>
    Sleep,

    /// <summary>Whoever changes its resource calls <see cref="Waiters.Signal"/>.</summary>
    Signalled,

    /// <summary>Nobody tells, so its thread gets the turn to look whenever other work has run.</summary>
    Asked,

    /// <summary>The same, for something that takes real time. Virtual time stands still for it.</summary>
    Real,

    /// <summary>It ends when other work has run, or when nothing else can happen.</summary>
    Poll,

    /// <summary>It ends when all other work is idle.</summary>
    Settle,

    /// <summary>It ends when the work that was queued before it has had the turn.</summary>
    Yield,
}

/// <summary>What ended a <see cref="Wait"/>.</summary>
internal enum WaitEnd
{
    None,
    Met,
    TimedOut,
    Cancelled,
    Interrupted,
    Released,
}

/// <summary>Unwinds a thread that was blocked when its run failed.</summary>
internal sealed class RunEndedException() : OperationCanceledException("The run that this wait was part of has ended.");
