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

    /// <summary>It has given up the turn, in a <see cref="VirtualClock.Wait"/>.</summary>
    Waiting,

    /// <summary>It has ended, or its run has.</summary>
    Done,
}

/// <summary>One piece of a run's work: a pool item, a posted callback, a thread, a step of the clock, or a plain test's body.</summary>
internal sealed class Piece(Turns turns)
{
    /// <summary>Written under the lock of its <see cref="Turns"/>, as are <see cref="Item"/> and <see cref="Thread"/>.</summary>
    public volatile PieceState State;

    /// <summary>What a runner is to execute. Null while the item is still in one of the pool's queues.</summary>
    public volatile object? Item;

    /// <summary>The thread that executes it, or that waits for its turn to do so.</summary>
    public volatile TrackedThread? Thread;

    /// <summary>Its run. It changes only when a clock's next run takes the piece back.</summary>
    public volatile Turns Turns = turns;

    /// <summary>The wait that its thread is in.</summary>
    public volatile Wait? Wait;

    /// <summary>Whether its present or next wait ends with a <see cref="ThreadInterruptedException"/>.</summary>
    public volatile bool IsInterrupted;

    /// <summary>How many waits it has begun, other than those of a loop that polls. Only its change matters.</summary>
    public int Waits { get; set; }

    /// <summary>Whether it is a thread of a fixture that tests share, and so outlasts a test that fails.</summary>
    public bool IsFixtures { get; set; }

    /// <summary>Whether its run has failed and taken it along.</summary>
    public bool IsStopped => Turns.IsStopping && !IsFixtures;

    /// <summary>The pool's name for its item.</summary>
    public long WorkId { get; init; }

    /// <summary>The task that its item is, or zero.</summary>
    public int TaskId { get; init; }

    /// <summary>The queue that its item goes to, if it was queued for the same thread.</summary>
    public PrivateQueue? Source { get; init; }

    /// <summary>Whether it is a thread or a long-running task, and so needs no runner.</summary>
    public bool HasOwnThread { get; init; }

    /// <summary>
    /// Zero for the run's own work. One for work that may be foreign, such as the outside code around a resumed await, and one more
    /// for each generation that such work queues. Doubtful work is waited for, but never ordered or blamed.
    /// </summary>
    public int Doubt { get; init; }

    /// <summary>For the story of a sweep: the step that queued it.</summary>
    public string? QueuedBy { get; init; }
}
