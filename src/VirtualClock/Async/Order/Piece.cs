namespace VirtualClock;

/// <summary>Where a <see cref="Piece"/> stands. The architecture guide has the table of moves.</summary>
internal enum PieceState
{
    /// <summary>It waits for the turn.</summary>
    Queued,

    /// <summary>It has the turn.</summary>
    Running,

    /// <summary>It goes on out of turn, or waits in the pool to do so. Time stands still for it all the same.</summary>
    Loose,

    /// <summary>Its thread waits for the clock, for the rest of the run or for a signal, and counts as idle.</summary>
    Waiting,

    /// <summary>It has ended, or its run has.</summary>
    Done,
}

/// <summary>One piece of a run's work: a pool item, a posted callback, a step of the clock, or a plain test's body.</summary>
internal sealed class Piece(Turns turns)
{
    /// <summary>Written under the lock of its <see cref="Turns"/>, as are <see cref="Item"/> and <see cref="Thread"/>.</summary>
    public volatile PieceState State;

    /// <summary>What a runner is to execute. Null while the item is still in one of the pool's queues.</summary>
    public volatile object? Item;

    /// <summary>The thread that executes it, or that waits for its turn to do so.</summary>
    public volatile TrackedThread? Thread;

    public Turns Turns => turns;

    /// <summary>The pool's name for its item.</summary>
    public long WorkId { get; init; }

    /// <summary>The task that its item is, or zero.</summary>
    public int TaskId { get; init; }

    /// <summary>The queue that its item goes to, if it was queued for the same thread.</summary>
    public PrivateQueue? Source { get; init; }

    /// <summary>Whether it is a long-running task, for which the runtime starts a thread.</summary>
    public bool HasOwnThread { get; init; }

    /// <summary>
    /// Zero for the run's own work. One for work that may be foreign, such as the outside code around a resumed await, and one more
    /// for each generation that such work queues. Doubtful work is waited for, but never ordered or blamed.
    /// </summary>
    public int Doubt { get; init; }

    /// <summary>For the story of a sweep: the step that queued it.</summary>
    public string? QueuedBy { get; init; }

    /// <summary>While it settles: what must hold, besides idleness, before it goes on.</summary>
    public Func<bool>? ResumesWhen { get; set; }

    /// <summary>While a long-running task waits for a signal: how its thread learns that the turn has come.</summary>
    public AutoResetEvent? Probe { get; set; }

    public void Resume()
    {
        if (Probe is { } probe)
            probe.Set();
        else
            Thread?.Unpark();
    }
}
