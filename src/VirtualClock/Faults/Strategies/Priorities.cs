namespace VirtualClock;

/// <summary>
/// Probabilistic concurrency testing (Burckhardt, Kothari, Musuvathi and Nagarakatte, 2010). The strand with the highest priority runs,
/// and at a few choices that are drawn beforehand it drops to the lowest. A bug that needs few switches is then likely in a long test too.
/// </summary>
internal sealed class Priorities : IStrategy
{
    private const int ShortTest = 32;

    private readonly SeededDraws _draws;
    private readonly long[] _drops;
    private readonly int _patience;
    private (Strand? Strand, int Length) _streak;
    private long _choices;
    private long _lowest;

    /// <param name="draws">The seed's draws.</param>
    /// <param name="expectedChoices">How many choices the test is likely to have, or zero.</param>
    public Priorities(SeededDraws draws, int expectedChoices)
    {
        var span = expectedChoices == 0 ? 4 << draws.Below(5)
            : draws.Below(4) == 0 ? Math.Min(expectedChoices, ShortTest)
            : expectedChoices;
        _drops = new long[1 + draws.Below(7) / 2];
        for (var i = 0; i < _drops.Length; i++)
            _drops[i] = draws.Between(1, span + 1);
        (_draws, _patience) = (draws, Math.Clamp(2 * span, 64, 2000));
    }

    // A task that yields or polls says that it needs the others to go on.
    public void NoteQueued(Piece piece)
    {
        if (piece.Wait is { Kind: WaitKind.Yield or WaitKind.Poll or WaitKind.Asked or WaitKind.Real } and not Interruption)
            piece.Strand?.Priority = --_lowest;
    }

    public Piece Choose(in Choice choice)
    {
        var first = Highest(choice.Offered);
        _streak = (first.Strand, first.Strand == _streak.Strand ? _streak.Length + 1 : 1);
        var isDrop = Array.IndexOf(_drops, ++_choices) >= 0;

        // Tasks that poll through ever new tasks have no streak, so now and then the oldest work goes, whatever its priority.
        if (_choices % _patience == 0)
            return choice.Offered[0];
        if (!isDrop && _streak.Length < _patience)
            return first;
        first.Strand!.Priority = --_lowest;
        return Highest(choice.Offered);
    }

    private Piece Highest(List<Piece> offered)
    {
        var highest = offered[0];
        foreach (var piece in offered)
        {
            if (piece.Strand!.Priority == 0)
                piece.Strand.Priority = 1L + _draws.Bits(31);
            highest = piece.Strand.Priority > highest.Strand!.Priority ? piece : highest;
        }
        return highest;
    }
}
