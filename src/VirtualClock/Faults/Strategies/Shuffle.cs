namespace VirtualClock;

/// <summary>Each piece draws its place when it is queued. Users have pinned its seeds in tests, so its draws must never change.</summary>
internal sealed class Shuffle(SeededDraws draws) : IStrategy
{
    // A piece waits behind all that draw a lower place, so it can be put off for long. Few places keep that finite.
    private const int PlaceBits = 10;

    private readonly PriorityQueue<LinkedListNode<Piece>, long> _places = new();
    private long _arrivals;

    public void NoteQueued(Piece piece)
    {
        DropTaken();
        _places.Enqueue(piece.PlaceInLine!, (long)draws.Bits(PlaceBits) << 48 | _arrivals++);
    }

    public Piece Choose(in Choice choice)
    {
        DropTaken();
        return _places.Dequeue().Value;
    }

    private void DropTaken()
    {
        while (_places.TryPeek(out var first, out _) && (first.List is null || first.Value.State != PieceState.Queued))
            _places.Dequeue();
    }
}

/// <summary>Keeps the order of a run without faults, but lets a timer that is due queue up like other work.</summary>
internal sealed class InOrder : IStrategy
{
    public Piece Choose(in Choice choice) => choice.Offered[0].PlaceInLine!.List!.First!.Value;
}
