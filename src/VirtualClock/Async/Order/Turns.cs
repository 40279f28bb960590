namespace VirtualClock;

/// <summary>
/// Keeps a run's unfinished pieces and gives the turn to one at a time: first to queued work, then to a wait for idleness,
/// then to the clock. Contexts that outlive the run keep this object, so it lets go of the run when that is over. Thread-safe.
/// </summary>
/// <param name="run">The run.</param>
/// <param name="isOrdered">If false, new work is only counted, and runs in parallel on the pool.</param>
/// <param name="faults">Draws the order; without it, the oldest piece goes first.</param>
internal sealed partial class Turns(AsyncRun run, bool isOrdered, FaultInjector? faults)
{
    // Waits are asked whether they are over when nothing is queued, or after this many turns, lest a polling loop keep them out.
    private const int MostTurnsBetweenAsking = 1000;

    // Loops that poll around an await look like work to each other, and must not keep the clock out for ever.
    private const int MostPollsPerStep = 4;

    private readonly object _gate = new();
    private readonly ILineup _queued = faults?.Interleaver ?? (ILineup)new OldestFirst();
    private readonly HashSet<Piece> _loose = [];
    private volatile AsyncRun? _run = run;
    private Piece? _holder;
    private Piece? _queuedTick;
    private long _turn;
    private long _askedAt;
    private long _lastTurn = long.MaxValue;
    private bool _waitsMayBeOver;
    private bool _pollsMayBeOver;
    private (long Step, int Count) _polls;

    public Leftovers Leftovers { get; } = run.Clock.Leftovers;

    /// <summary>Whether the run has failed. Time then stands still while its threads unwind.</summary>
    public bool IsStopping => _lastTurn != long.MaxValue;

    /// <summary>Whether a failed run has had its last turns, so that the work which is still queued is never started.</summary>
    public bool DropsWork => _turn > _lastTurn;

    public AsyncRun? Run => _run;

    public bool IsOver => _run is null;

    public bool IsOrdered => isOrdered;

    /// <summary>How many pieces have ended or begun to wait. Only its change matters.</summary>
    public int Finished { get; private set; }

    private bool HasQueued => _queued.Any;

    /// <summary>Adds new work. False if the run is over.</summary>
    /// <param name="piece">The work.</param>
    /// <param name="isFromOutside">Whether real time decides when it comes.</param>
    public bool Add(Piece piece, bool isFromOutside)
    {
        Piece? next;
        using (Gate.Enter(_gate))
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
        using var locked = Gate.Enter(_gate);
        (_holder = piece).State = PieceState.Running;
        faults?.Interleaver.Open(piece);
    }

    /// <summary>Hands a piece its item. False if it no longer waits for one.</summary>
    public bool TryFill(Piece piece, object item)
    {
        using (Gate.Enter(_gate))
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
        using (Gate.Enter(_gate))
            piece.Thread = thread;
        thread.AwaitTurn(piece);
    }

    /// <summary>Ends a piece, in whatever state. Returns the next if that needs a runner, which the caller must be or start.</summary>
    public Piece? Finish(Piece piece)
    {
        using (Gate.Enter(_gate))
        {
            if (piece.State == PieceState.Done)
                return null;
            Move(piece, PieceState.Done);
            NoteProgress(isWork: true);
            return Pass();
        }
    }

    /// <summary>Lets a piece that has the turn go on without it, so that others can run beside it.</summary>
    public void Loosen(Piece piece)
    {
        Piece? next;
        using (Gate.Enter(_gate))
        {
            if (_holder != piece)
                return;
            Move(piece, PieceState.Loose);
            NoteProgress(isWork: false);
            next = Pass();
        }
        Runner.Start(next);
    }

    /// <summary>Looks again for something to do, after a change that may have come from outside the run.</summary>
    public void Wake() => Wake(null);

    /// <inheritdoc cref="Wake()"/>
    /// <param name="signalled">A wait whose signal has come. If nothing has the turn, that came from outside.</param>
    public void Wake(Wait? signalled)
    {
        Piece? next;
        using (Gate.Enter(_gate))
        {
            _waitsMayBeOver = true;
            if (signalled is { Kind: WaitKind.Asked, Node: not null } && _holder is null)
                _run?.NoteDisorder(Disorder.OutsideWork);
            next = Pass();
        }
        Runner.Start(next);
    }

    /// <summary>Begins the wind-down of a failed run, in which each piece gets a few more turns. False if that has begun.</summary>
    public bool TryStop()
    {
        using var locked = Gate.Enter(_gate);
        if (IsOver || IsStopping)
            return false;
        _lastTurn = _turn + 3 * (_queued.Count + _waits.Sum(line => line?.Count ?? 0)) + 16;
        return true;
    }

    public void DropQueued() => _lastTurn = -1;

    /// <summary>Lets all go: waits go on in real time, and items that have left the pool's queues go back there.</summary>
    public void End()
    {
        List<object> items = [];
        List<TrackedThread> threads = [];
        Wait[] waits;
        using (Gate.Enter(_gate))
        {
            _run = null;
            faults?.Interleaver.Close();
            while (HasQueued)
            {
                var piece = _queued.Take();
                if (piece.Item is { } item && piece != _queuedTick && !IsStopping)
                    items.Add(item);
                Release(piece);
            }
            waits = Waits();
            Array.ForEach(waits, wait => Release(Unlist(wait)));
            foreach (var piece in _holder is null ? _loose : _loose.Append(_holder))
            {
                piece.State = PieceState.Done;
                if (piece.Thread is { } thread)
                    threads.Add(thread);
            }
            (_holder, _queuedTick) = (null, null);
            _loose.Clear();
        }
        items.ForEach(PoolQueues.GiveBack);
        threads.ForEach(thread => thread.Abandon());
        Array.ForEach(waits, wait => wait.Outlive());

        void Release(Piece piece)
        {
            piece.State = PieceState.Done;
            if (piece.Thread is not { } thread)
                return;
            threads.Add(thread);
            thread.Unpark();
        }
    }

    // The rest is called under the lock.
    private void NoteProgress(bool isWork)
    {
        (_waitsMayBeOver, _pollsMayBeOver) = (true, true);
        if (isWork)
            Finished = unchecked(Finished + 1);
    }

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
            _queued.Add(piece);
            return;
        }
        var wasWaiting = piece.State == PieceState.Waiting;
        Move(piece, PieceState.Loose);
        if (wasWaiting)
            piece.Thread!.Unpark();
    }

    private Piece? Pass()
    {
        if (_holder is not null || _run is not { } live || Next(live) is not { } next)
            return null;
        if (_loose.Count + Count(WaitKind.Real) > 0)
            live.NoteDisorder(Disorder.Blocking);
        (_holder = next).State = PieceState.Running;
        _turn++;
        faults?.Interleaver.NoteTurn(next);
        if (next.Thread is null)
            return next.HasOwnThread ? null : next;
        next.Thread.Unpark();
        return null;
    }

    private Piece? Next(AsyncRun live)
    {
        if (_waitsMayBeOver && HasAskedWaits && (!HasQueued || _turn - _askedAt > MostTurnsBetweenAsking))
        {
            (_waitsMayBeOver, _askedAt) = (false, _turn);
            Ask(WaitKind.Asked);
            Ask(WaitKind.Real);
        }
        if (_pollsMayBeOver && Count(WaitKind.Poll) > 0 && !HasQueued)
        {
            (_pollsMayBeOver, _polls) = (false, (live.Steps, _polls.Step == live.Steps ? _polls.Count + 1 : 1));
            if (_polls.Count <= MostPollsPerStep)
                Ask(WaitKind.Poll);
        }

        if (faults is not null && HasQueued)
            QueueDueTimer(live);
        while (HasQueued)
        {
            var first = _queued.Take();
            if (first != _queuedTick)
                return first;
            _queuedTick = null;
            if (_loose.Count == 0)
                return first;
        }
        if (_loose.Count > 0)
            return null;
        return NextSettler(live)
            ?? (IsStopping || (Count(WaitKind.Real) == 0 && live.NeedsStep) ? new Piece(this) { Item = live.Step }
                : _waits[(int)WaitKind.Poll]?.First is { } poll ? Unlist(poll.Value)
                : null);
    }
}
