namespace VirtualClock;

/// <summary>Leaves the current task by the toss of a coin, whose bias the seed decides, for any other.</summary>
internal sealed class RandomWalk(SeededDraws draws) : IStrategy
{
    // An interruption costs a change of threads, so a long test gets ever fewer.
    private const int InterruptionsAtFullRate = 50;

    private readonly int _odds = Math.Max(2, 1 << draws.Below(4));
    private int _interruptions;

    public Piece Choose(in Choice choice)
    {
        if (choice.Current is not { } current)
            return choice.Offered[draws.Below(choice.Offered.Count)];
        var isRunning = current.State == PieceState.Running;
        var damping = isRunning ? 1 + _interruptions / InterruptionsAtFullRate : 1;
        if (draws.Below(_odds * damping * damping) != 0)
            return current;
        _interruptions += isRunning ? 1 : 0;
        return choice.Offered[draws.Below(choice.Offered.Count - 1)];
    }
}
