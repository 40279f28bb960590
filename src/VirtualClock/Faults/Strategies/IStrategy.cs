namespace VirtualClock;

/// <summary>Chooses the work that goes next. Its choices depend on its seed and on what it is asked, and on nothing else.</summary>
internal interface IStrategy
{
    Piece Choose(in Choice choice);

    /// <summary>Is told of each piece that begins to wait for the turn.</summary>
    void NoteQueued(Piece piece)
    {
    }
}

/// <summary>A moment at which a run can go on in more than one way.</summary>
/// <param name="Offered">The oldest pieces that wait for the turn, and last the current one.</param>
/// <param name="Current">The piece that goes on with the task which had the turn, unless that has ended or waits.</param>
/// <param name="Usual">What goes next if no switch is made.</param>
/// <param name="From">The strand that had the turn.</param>
/// <param name="Number">Which of that strand's choices this is.</param>
internal readonly record struct Choice(List<Piece> Offered, Piece? Current, Piece Usual, Strand From, int Number)
{
    public TaskSwitch SwitchTo(Piece next) => new(From.Number, Number, next.Strand!.Number);
}
