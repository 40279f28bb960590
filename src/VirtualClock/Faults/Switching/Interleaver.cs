namespace VirtualClock;

/// <summary>
/// The order of a clock's runs under faults. It asks the strategy at each choice, and logs where that departs from the usual order: the
/// task that has the turn keeps it, then the oldest work goes, and a timer last.
/// </summary>
internal sealed class Interleaver(FaultInjector faults, IStrategy strategy) : ILineup
{
    // A strategy sees only the oldest pieces, so that a choice costs the same however many wait.
    private const int MostOffered = 32;

    // Each holds a thread.
    private const int MostInterrupted = 32;

    // A task that keeps the turn for this many choices may be polling. The limit grows, since it may also just be long.
    private const int FirstPatience = 200;
    private const int MorePatience = 10;

    private static int _watching;

    private readonly LinkedList<Piece> _ready = [];
    private readonly List<Piece> _offered = [];
    private Piece? _last;
    private Piece? _heir;
    private Piece? _chosen;
    private int _strands;
    private int _interrupted;
    private int _streak;
    private int _patience = FirstPatience;
    private bool _isOpen;
    private bool _isWatching;

    /// <summary>False if no run of the process cares for switch points.</summary>
    public static bool AnyWatches => _watching > 0;

    public int Count => _ready.Count;

    public bool Any
    {
        get
        {
            while (_ready.First is { Value.State: not PieceState.Queued })
                _ready.RemoveFirst();
            return _ready.Count > 0;
        }
    }

    /// <summary>Called when a run begins with this piece.</summary>
    public void Open(Piece first)
    {
        (_isOpen, _isWatching, _interrupted) = (true, faults.Interrupts || faults.Story is not null, 0);
        if (_isWatching)
            Interlocked.Increment(ref _watching);
        faults.Story?.NoteBody(first);
        NoteTurn(first);
    }

    public void Close()
    {
        if (_isWatching)
            Interlocked.Decrement(ref _watching);
        (_isOpen, _isWatching, _last, _heir, _chosen) = (false, false, null, null, null);
    }

    public void NoteTurn(Piece piece)
    {
        if (piece.Wait is Interruption)
            _interrupted--;
        (_last, _heir) = (piece, null);
        faults.Log.Progress++;
    }

    public void Add(Piece piece)
    {
        faults.WasUsed = faults.HasOrderedTasks = true;
        piece.PlaceInLine = _ready.AddLast(piece);
        if (piece is { Wait: null, IsTick: false })
        {
            _heir = piece is { TaskId: 0, HasOwnThread: false } ? piece : _heir;
            faults.Story?.NoteQueued(piece);
        }
        strategy.NoteQueued(piece);
    }

    public Piece Take()
    {
        var next = _chosen is { State: PieceState.Queued } ? _chosen : _isOpen ? ChooseSuccessor() : _ready.First!.Value;
        _ready.Remove(next.PlaceInLine!);
        (_chosen, next.PlaceInLine) = (null, null);
        return next;
    }

    /// <summary>Whether the piece that has the turn is to give it up. The next <see cref="Take"/> then gives its successor.</summary>
    public bool Interrupts(Piece running, bool isMinor)
    {
        if (_interrupted >= MostInterrupted || !Any || Choose(running, isMinor) is var next && next == running)
            return false;
        (_chosen, _interrupted) = (next, _interrupted + 1);
        return true;
    }

    private Piece ChooseSuccessor()
    {
        if (_last!.State != PieceState.Done || _heir is not { Strand: null, State: PieceState.Queued } heir)
            return Choose(null, isMinor: false);
        heir.Strand = StrandOf(_last);
        return Choose(heir, isMinor: false);
    }

    private Piece Choose(Piece? current, bool isMinor)
    {
        var from = StrandOf(_last!);
        Offer(current);
        if (_offered.Count == 1)
            return _offered[0];
        var choice = new Choice(_offered, current, Usual(current), from, ++from.Choices);
        var next = strategy.Choose(choice);
        StrandOf(next);
        if (_streak > _patience)
            (_streak, _patience) = (0, _patience + MorePatience);
        _streak = next == _ready.First!.Value ? 0 : _streak + 1;
        faults.Log.NoteChoice(choice, next, isMinor);
        if (next != choice.Usual && current?.State != PieceState.Running)
            faults.Story?.NotePassedOver();
        return next;
    }

    private void Offer(Piece? current)
    {
        _offered.Clear();
        for (var node = _ready.First; node is not null && _offered.Count < MostOffered;)
        {
            (var piece, node) = (node.Value, node.Next);
            if (piece.State != PieceState.Queued)
                _ready.Remove(piece.PlaceInLine!);
            else if (piece != current)
                _offered.Add(piece);
        }
        foreach (var piece in _offered)
            StrandOf(piece);
        if (current is not null)
            _offered.Add(current);
    }

    private Piece Usual(Piece? current) => _streak > _patience ? _offered[0]
        : current ?? (_offered[0].IsTick && _offered[1] != _last ? _offered[1] : _offered[0]);

    private Strand StrandOf(Piece piece) => piece.Strand ??= new(++_strands);
}
