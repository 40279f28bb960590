namespace VirtualClock;

/// <summary>
/// Keeps a run's unfinished pieces and gives the turn to one at a time: first to queued work, then to a thread that waits for idleness,
/// then to the clock. Contexts that outlive the run keep this object, so it lets go of the run when that is over. Thread-safe.
/// </summary>
/// <param name="run">The run.</param>
/// <param name="isOrdered">If false, new work is only counted, and runs in parallel on the pool.</param>
/// <param name="faults">Draws the order; without it, the oldest piece goes first.</param>
internal sealed partial class Turns(AsyncRun run, bool isOrdered, FaultInjector? faults)
{
    // Sleepers are asked whether they woke when nothing is queued, or after this many turns, lest a polling loop keep them out.
    private const int MostTurnsBetweenProbes = 1000;

    private readonly Lock _gate = new();
    private readonly PriorityQueue<Piece, long> _queued = new();
    private readonly HashSet<Piece> _loose = [];
    private readonly List<Piece> _settlers = [];
    private readonly List<Piece> _sleepers = [];
    private volatile AsyncRun? _run = run;
    private Piece? _holder;
    private Piece? _queuedTick;
    private long _arrivals;
    private long _turn;
    private long _probedAt;
    private bool _sleepersMayHaveWoken;

    public AsyncRun? Run => _run;

    public bool IsOver => _run is null;

    public bool IsOrdered => isOrdered;

    /// <summary>How many pieces have ended. Only its change matters.</summary>
    public int Finished { get; private set; }

    private bool HasQueued
    {
        get
        {
            while (_queued.TryPeek(out var first, out _) && first.State != PieceState.Queued)
                _queued.Dequeue();
            return _queued.Count > 0;
        }
    }

    /// <summary>Adds new work. False if the run is over.</summary>
    /// <param name="piece">The work.</param>
    /// <param name="isFromOutside">Whether real time decides when it comes.</param>
    public bool Add(Piece piece, bool isFromOutside)
    {
        Piece? next;
        lock (_gate)
        {
            if (_run is not { } live)
            {
                piece.State = PieceState.Done;
                return false;
            }
            if (isFromOutside || piece.Doubt > 0)
                live.NoteDisorder(Disorder.OutsideWork);
            Enqueue(piece);
            next = Pass();
        }
        Runner.Start(next);
        return true;
    }

    /// <summary>Gives the first turn to a piece that its thread is already executing.</summary>
    public void Begin(Piece piece)
    {
        lock (_gate)
            (_holder = piece).State = PieceState.Running;
    }

    /// <summary>Hands a piece its item. False if it no longer waits for one.</summary>
    public bool TryFill(Piece piece, object item)
    {
        lock (_gate)
        {
            if (piece.State is not (PieceState.Queued or PieceState.Running))
                return false;
            piece.Item = item;
            return true;
        }
    }

    /// <summary>For a thread that the runtime gave a piece to: blocks until the piece's turn.</summary>
    public void Arrive(Piece piece, TrackedThread thread)
    {
        lock (_gate)
            piece.Thread = thread;
        thread.Park(piece);
    }

    /// <summary>Ends a piece, in whatever state. Returns the next if that needs a runner, which the caller must be or start.</summary>
    public Piece? Finish(Piece piece)
    {
        lock (_gate)
        {
            if (piece.State == PieceState.Done)
                return null;
            Move(piece, PieceState.Done);
            (Finished, _sleepersMayHaveWoken) = (unchecked(Finished + 1), true);
            return Pass();
        }
    }

    /// <summary>Lets a piece that has the turn go on without it, so that others can run beside it.</summary>
    public void Loosen(Piece piece)
    {
        Piece? next;
        lock (_gate)
        {
            if (_holder != piece)
                return;
            Move(piece, PieceState.Loose);
            _sleepersMayHaveWoken = true;
            next = Pass();
        }
        Runner.Start(next);
    }

    /// <summary>Looks again for something to do, after a change that may have come from outside the run.</summary>
    public void Wake()
    {
        Piece? next;
        lock (_gate)
        {
            _sleepersMayHaveWoken = true;
            next = Pass();
        }
        Runner.Start(next);
    }

    /// <summary>Lets all go: threads that wait go on, and items that have left the pool's queues go back there.</summary>
    public void End()
    {
        List<object> items = [];
        List<TrackedThread> threads = [];
        lock (_gate)
        {
            _run = null;
            for (; HasQueued; _queued.Dequeue())
            {
                var piece = _queued.Peek();
                if (piece.Item is { } item && piece != _queuedTick)
                    items.Add(item);
                Release(piece);
            }
            foreach (var piece in _settlers.Concat(_sleepers).Concat(_nappers))
                Release(piece);
            foreach (var piece in _holder is null ? _loose : _loose.Append(_holder))
            {
                piece.State = PieceState.Done;
                if (piece.Thread is { } thread)
                    threads.Add(thread);
            }
            (_holder, _queuedTick) = (null, null);
            _loose.Clear();
            _settlers.Clear();
            _sleepers.Clear();
            _nappers.Clear();
        }
        items.ForEach(PoolQueues.GiveBack);
        threads.ForEach(thread => thread.Abandon());

        static void Release(Piece piece)
        {
            piece.State = PieceState.Done;
            piece.Resume();
        }
    }

    // The rest is called under the lock.
    private void Move(Piece piece, PieceState state)
    {
        if (_holder == piece)
            _holder = null;
        else if (piece.State == PieceState.Loose)
            _loose.Remove(piece);
        piece.State = state;
        if (state == PieceState.Loose)
            _loose.Add(piece);
    }

    private void Enqueue(Piece piece)
    {
        if (isOrdered && piece.Doubt == 0)
        {
            piece.State = PieceState.Queued;
            _queued.Enqueue(piece, (long)(faults?.NextPlace() ?? 0) << 48 | _arrivals++);
            return;
        }
        var wasWaiting = piece.State == PieceState.Waiting;
        Move(piece, PieceState.Loose);
        if (wasWaiting)
            piece.Resume();
    }

    private Piece? Pass()
    {
        if (_holder is not null || _run is not { } live || Next(live) is not { } next)
            return null;
        if (_loose.Count > 0)
            live.NoteDisorder(Disorder.Blocking);
        (_holder = next).State = PieceState.Running;
        _turn++;
        if (next.Thread is null)
            return next.HasOwnThread ? null : next;
        next.Resume();
        return null;
    }

    private Piece? Next(AsyncRun live)
    {
        if (_sleepers.Count > 0 && _sleepersMayHaveWoken && (!HasQueued || _turn - _probedAt > MostTurnsBetweenProbes))
        {
            (_sleepersMayHaveWoken, _probedAt) = (false, _turn);
            _sleepers.ForEach(Enqueue);
            _sleepers.Clear();
        }

        // Under faults a timer that is due now races with the queued work, as it would on a real machine.
        if (faults is not null && _queuedTick is null && _loose.Count == 0 && HasQueued && live.HasWorkDueNow)
            Enqueue(_queuedTick = new Piece(this) { Item = live.FireDueWork });
        while (HasQueued)
        {
            var first = _queued.Dequeue();
            if (first != _queuedTick)
                return first;
            _queuedTick = null;
            if (_loose.Count == 0)
                return first;
        }
        if (_loose.Count > 0)
            return null;
        for (var i = 0; i < _settlers.Count && !live.HasFailed; i++)
        {
            if (_settlers[i] is var settler && settler.ResumesWhen?.Invoke() != false)
            {
                _settlers.RemoveAt(i);
                return settler;
            }
        }
        return live.NeedsStep ? new Piece(this) { Item = live.Step } : null;
    }
}
