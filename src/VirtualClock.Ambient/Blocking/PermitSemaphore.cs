namespace VirtualClock.Ambient;

/// <summary>A semaphore that starts with permits, and so may serve as a lock. It knows which pieces have taken them.</summary>
internal sealed class PermitSemaphore(int permits, int most) : SemaphoreSlim(permits, most)
{
    private readonly bool _isMadeInRun = CurrentRun.Clock is not null;
    private List<Piece>? _holders;

    // What stands for the clock of the code that took a permit last, or this object for code of no run. Null if that was not seen.
    private volatile object? _lastTaker;
    private bool _isSignal;

    /// <summary>How many it started with.</summary>
    public int Permits { get; } = permits;

    public bool WasAwaited { get; set; }

    /// <summary>Whether the caller is in a run, and code outside it has taken the last permit, as it would a lock.</summary>
    public bool IsTakenOutside =>
        CurrentCount == 0 && _lastTaker is { } taker && CurrentRun.Clock is { } clock && taker != clock.Leftovers;

    private List<Piece> Holders => _holders ?? Interlocked.CompareExchange(ref _holders, [], null) ?? _holders;

    public void NoteTaker(Turns? run) => _lastTaker = (object?)run?.Leftovers ?? this;

    /// <summary>Always true, so that it can end a condition.</summary>
    public bool NoteTaken(Piece piece)
    {
        NoteTaker(piece.Turns);
        using var locked = Gate.Enter(Holders);
        if (!(_isSignal |= Holders.Count == Permits))
            Holders.Add(piece);
        return true;
    }

    public void NoteReleased(TrackedThread? thread, int count)
    {
        _lastTaker = null;
        if (_holders is null)
            return;
        var piece = thread?.Yielding;
        using var locked = Gate.Enter(_holders);
        for (; count > 0 && _holders.Count > 0 && !_isSignal; count--)
            _isSignal = !_holders.Remove(_holders.Find(each => each == piece) ?? _holders.Find(each => each.State == PieceState.Done)!);
    }

    /// <summary>Nobody, unless the run has all its permits and each has so far been given back by whoever took it.</summary>
    public Ownership OwnersFor(Piece waiter)
    {
        using var locked = Gate.Enter(Holders);
        var isOwned = !_isSignal && Holders.Count == Permits && (_isMadeInRun || !Holders.Contains(waiter));
        return new(isOwned ? [.. Holders] : [], IsBinding: false);
    }
}
