namespace VirtualClock;

/// <summary>A random walk in which a timer that is due is put off for some choices. What it starts then has a lead.</summary>
internal sealed class LateTimers(SeededDraws draws) : IStrategy
{
    private const int LongestLead = 64;

    private readonly RandomWalk _walk = new(draws);
    private readonly List<Piece> _others = [];
    private (Strand? Strand, int Choices) _lead;
    private int _delay;

    public void NoteQueued(Piece piece)
    {
        if (piece.IsTick)
            _delay = draws.Below(2 << draws.Below(5));
    }

    public Piece Choose(in Choice choice)
    {
        if (choice.Current is { } current && current.Strand == _lead.Strand && _lead.Choices-- > 0)
            return current;
        if (choice.Offered.Find(static piece => piece is { IsTick: true, Thread: null }) is not { } tick)
            return _walk.Choose(choice);
        if (_delay-- <= 0)
        {
            _lead = (tick.Strand, draws.Below(2) == 0 ? LongestLead : draws.Below(8));
            return tick;
        }
        _others.Clear();
        _others.AddRange(choice.Offered);
        _others.Remove(tick);
        return _others.Count == 1 ? _others[0] : _walk.Choose(choice with { Offered = _others });
    }
}
