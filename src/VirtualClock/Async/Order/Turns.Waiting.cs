namespace VirtualClock;

/// <summary>What a run is doing at one moment.</summary>
/// <param name="Holder">The piece that has the turn.</param>
/// <param name="Turn">Which turn that is.</param>
/// <param name="IsWanted">Whether other work could run now, but for the holder.</param>
/// <param name="IsIdle">Whether no piece is queued, at work or in a real wait.</param>
internal readonly record struct Activity(Piece? Holder, long Turn, bool IsWanted, bool IsIdle);

// The pieces that have given up the turn.
internal sealed partial class Turns
{
    // A signal from code without shims is not told. So each step looks at a few waits in turn, which is all of them in most runs.
    private const int MostRechecked = 8;

    private readonly LinkedList<Wait>?[] _waits = new LinkedList<Wait>[(int)WaitKind.Yield + 1];
    private readonly Dictionary<int, Piece> _byTask = [];

    private bool HasAskedWaits => Count(WaitKind.Asked) + Count(WaitKind.Real) > 0;

    /// <summary>Blocks the piece's thread until all other work is idle, and a condition holds. It then has the turn.</summary>
    public void Settle(Piece piece, Func<bool>? condition = null)
    {
        do
        {
            piece.Thread!.CollectQueued();
            if (!IsAlone(piece) || condition?.Invoke() == false)
                new Wait(piece, WaitKind.Settle, "the rest of the run") { Condition = condition }.Block();
        }
        while (Recheck());
    }

    /// <summary>Takes the turn from a piece whose wait has not ended.</summary>
    /// <param name="wait">The wait.</param>
    /// <param name="hasWorked">False if the piece has only looked whether its wait is over.</param>
    public void Suspend(Wait wait, bool hasWorked)
    {
        if (IsStopping && !wait.CanBeInterrupted)
            wait.End(WaitEnd.Released);
        Piece? next;
        using (Gate.Enter(_gate))
        {
            if (IsOver || wait.HasEnded || wait.Node is not null)
                return;
            _pollsMayBeOver &= Count(WaitKind.Poll) > 0;
            _polls.Count = wait.Kind == WaitKind.Settle ? 0 : _polls.Count;
            Move(wait.Piece, PieceState.Waiting);
            wait.Node = (_waits[(int)wait.Kind] ??= []).AddLast(wait);
            if (wait.Piece.TaskId != 0)
                _byTask[wait.Piece.TaskId] = wait.Piece;
            if (hasWorked)
                NoteProgress(isWork: wait.Kind != WaitKind.Settle);
            Ask(WaitKind.Yield);
            next = Pass();
        }
        Runner.Start(next);
    }

    /// <summary>Queues the piece of a wait that has ended.</summary>
    public void Resume(Wait wait)
    {
        Piece? next = null;
        using (Gate.Enter(_gate))
        {
            if (wait.Node is not null && _run is { } live && Unlist(wait) is var piece)
            {
                if (isOrdered && !TrackedThread.Current.WorksInOrderFor(this) && !IsStopping)
                    live.NoteDisorder(Disorder.OutsideWork);
                Enqueue(piece);
                next = Pass();
            }
            else if (IsOver)
            {
                wait.Piece.Thread?.Unpark();
            }
        }
        Runner.Start(next);
    }

    /// <summary>Ends the waits whose conditions came true without a signal, among the next few. False if there is none.</summary>
    public bool Recheck(int most = MostRechecked)
    {
        if (Count(WaitKind.Signalled) == 0)
            return false;
        Wait[] some;
        using (Gate.Enter(_gate))
        {
            var line = _waits[(int)WaitKind.Signalled]!;
            some = [.. line.Take(most)];
            foreach (var wait in some)
            {
                line.Remove(wait.Node!);
                line.AddLast(wait.Node!);
            }
        }
        return Array.FindAll(some, wait => wait.Condition is not null && wait.TryEnd()).Length > 0;
    }

    public int Count(WaitKind kind) => _waits[(int)kind]?.Count ?? 0;

    public Wait[] Waits()
    {
        using var locked = Gate.Enter(_gate);
        return [.. _waits.SelectMany(line => line ?? [])];
    }

    /// <summary>The suspended piece that is executing a task.</summary>
    public Ownership Executing(int taskId)
    {
        using var locked = Gate.Enter(_gate);
        return new(_byTask.TryGetValue(taskId, out var piece) || (piece = _holder)?.TaskId == taskId ? [piece] : []);
    }

    /// <summary>The pieces that threads are executing.</summary>
    public Piece[] AtWork()
    {
        using var locked = Gate.Enter(_gate);
        return [.. (_holder is null ? _loose : _loose.Append(_holder)).Where(piece => piece.Thread is not null)];
    }

    public Activity Look()
    {
        using var locked = Gate.Enter(_gate);
        var isWanted = HasQueued || HasAskedWaits;
        return new(_holder, _turn, isWanted, _holder is null && _loose.Count + Count(WaitKind.Real) == 0);
    }

    private bool IsAlone(Piece piece)
    {
        using var locked = Gate.Enter(_gate);
        return _holder == piece && !IsStopping && !HasQueued && !HasAskedWaits
            && _loose.Count + Count(WaitKind.Poll) + Count(WaitKind.Settle) == 0;
    }

    // The rest is called under the lock.
    private Piece Unlist(Wait wait)
    {
        wait.Node!.List!.Remove(wait.Node);
        wait.Node = null;
        _byTask.Remove(wait.Piece.TaskId);
        return wait.Piece;
    }

    // Queues the pieces, each to look whether its wait is over.
    private void Ask(WaitKind kind)
    {
        while (_waits[(int)kind]?.First is { } first)
            Enqueue(Unlist(first.Value));
    }

    // A plain body may wait in real time for a thread that advances the clock.
    private Piece? NextSettler(AsyncRun live) =>
        Count(WaitKind.Settle) > 0 && _waits[(int)WaitKind.Real]?.All(wait => wait.Piece == live.PlainBody) != false
        && _waits[(int)WaitKind.Settle]!.FirstOrDefault(wait => wait.Condition?.Invoke() != false) is { } settler
            ? Unlist(settler)
            : null;
}
