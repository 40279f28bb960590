namespace VirtualClock;

/// <summary>The pieces of a run that wait for the turn. All calls come under the lock of its <see cref="Turns"/>.</summary>
internal interface ILineup
{
    /// <summary>At least as many as wait. A piece whose task was run inline or cancelled is dropped only when it comes up.</summary>
    int Count { get; }

    bool Any { get; }

    void Add(Piece piece);

    /// <summary>Takes out the piece that goes next. There must be <see cref="Any"/>.</summary>
    Piece Take();
}

/// <summary>The order of a run without faults.</summary>
internal sealed class OldestFirst : ILineup
{
    private readonly Queue<Piece> _pieces = [];

    public int Count => _pieces.Count;

    public bool Any
    {
        get
        {
            while (_pieces.TryPeek(out var first) && first.State != PieceState.Queued)
                _pieces.Dequeue();
            return _pieces.Count > 0;
        }
    }

    public void Add(Piece piece) => _pieces.Enqueue(piece);

    public Piece Take() => _pieces.Dequeue();
}
