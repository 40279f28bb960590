namespace VirtualClock;

/// <summary>The pieces that a thread is executing, innermost last. Only that thread changes them.</summary>
/// <remarks>There is one, unless its code resumes another run's inline, starts a plain run, or has an id that runs share.</remarks>
internal sealed partial class TrackedThread
{
    [ThreadStatic]
    private static TrackedThread? _current;

    private readonly Thread _thread = Thread.CurrentThread;
    private readonly List<Stint> _stints = [];

    // The pool items that it has queued and that are not in their pieces yet, and where those for its own queue go.
    private readonly List<Piece> _uncollected = [];
    private volatile PrivateQueue? _queue;

    private bool _isStartedByRun;

    /// <summary>What ends a thread's work on a piece.</summary>
    private enum Until
    {
        /// <summary>A call of <see cref="End"/>: on a runner, in a plain body and in a visit.</summary>
        Told,

        /// <summary>The pool clears the thread, or gives it another item.</summary>
        PoolItemEnds,

        /// <summary>The long-running task in <see cref="Stint.Mark"/> completes.</summary>
        TaskEnds,

        /// <summary>The thread leaves the run's context, or the async step at the depth in <see cref="Stint.Mark"/>.</summary>
        StepEnds,
    }

    public static TrackedThread Current => _current ??= new TrackedThread();

    /// <summary>The live run for which the calling thread certainly works.</summary>
    public static Turns? CurrentOwner =>
        _current is { _newWork.IsDisowned: false } thread ? thread.Innermost(static piece => piece.Doubt == 0)?.Turns : null;

    public bool IsPoolWorker { get; } = Thread.CurrentThread.IsThreadPoolThread;

    public Piece? PieceOf(Turns turns)
    {
        for (var i = _stints.Count - 1; i >= 0; i--)
        {
            if (_stints[i].Piece.Turns == turns)
                return _stints[i].Piece;
        }
        return null;
    }

    public bool WorksInOrderFor(Turns turns) => turns.IsOrdered && PieceOf(turns) is { Doubt: 0 };

    public void Begin(Piece piece)
    {
        (piece.Thread, _isStartedByRun) = (this, _isStartedByRun || piece.HasOwnThread);
        Push(piece, Until.Told);
    }

    /// <summary>Ends its work on a piece, and returns the piece that needs a runner next.</summary>
    public Piece? End(Piece piece)
    {
        var index = _stints.Count - 1;
        while (index >= 0 && _stints[index].Piece != piece)
            index--;
        if (index < 0)
            return null;
        _stints.RemoveAt(index);
        if (_stints.Count == 0)
            Locks.Clear();
        CollectQueued();
        _queue?.Uninstall();
        piece.Turns.Faults?.Story?.NoteEnd(piece);
        return piece.Turns.Finish(piece);
    }

    public void EndAll()
    {
        while (_stints.Count > 0)
            Runner.Start(End(_stints[^1].Piece));
    }

    /// <summary>Counts the thread as part of a run until the result is disposed. Null if it is already.</summary>
    public IDisposable? Visit(Turns turns)
    {
        if (PieceOf(turns) is not null)
            return null;
        var piece = new Piece(turns) { Doubt = 1 };
        Begin(piece);
        turns.Add(piece, isFromOutside: true);
        return System.Reactive.Disposables.Disposable.Create(() => Runner.Start(End(piece)));
    }

    /// <summary>Counts the rest of the current pool item or async step as a run's work, as when real I/O resumes its code.</summary>
    public void Join(Turns turns)
    {
        // A raw thread may stay in a run's context for ever, so it counts only within a step.
        if (PieceOf(turns) is not null || (!IsPoolWorker && _stints.Count == 0 && Depth == 0))
            return;
        var piece = new Piece(turns) { Doubt = 1, Thread = this };
        if (turns.Add(piece, isFromOutside: true))
            Push(piece, IsPoolWorker && _stints.Count == 0 ? Until.PoolItemEnds : Until.StepEnds, Depth);
    }

    /// <summary>Takes the items that it has queued out of the pool's reach, and puts each in its piece.</summary>
    public void CollectQueued()
    {
        if (_uncollected.Count == 0)
            return;
        using var kept = KeepTurn();
        _queue?.Collect();
        HashSet<long>? wanted = null;
        foreach (var piece in _uncollected)
        {
            if (piece is { Item: null, Thread: null, State: PieceState.Queued })
                (wanted ??= []).Add(piece.WorkId);
        }
        _uncollected.Clear();
        if (wanted is not null)
            PoolQueues.Collect(wanted);
    }

    /// <summary>Called from any thread when a run ends under it: what it still queues must stay within the pool's reach.</summary>
    public void Abandon()
    {
        if (this != _current)
            _queue?.Publish();
    }

    private Piece? Innermost(Func<Piece, bool> fits)
    {
        for (var i = _stints.Count - 1; i >= 0; i--)
        {
            if (_stints[i].Piece is { Turns.IsOver: false } piece && fits(piece))
                return piece;
        }
        return null;
    }

    private void Push(Piece piece, Until until, int mark = 0)
    {
        _stints.Add(new Stint(piece, until, mark));
        if (until != Until.Told)
            RunFlow.SetTripwire();
    }

    private readonly record struct Stint(Piece Piece, Until Until, int Mark);
}
