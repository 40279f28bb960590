namespace VirtualClock;

/// <summary>Keeps the usual order but for the switches of a list. One to a strand that is not ready is passed over.</summary>
internal sealed class ListedSwitches : IStrategy
{
    private readonly Dictionary<(int From, int Choice), int> _targets = [];

    public ListedSwitches(IEnumerable<TaskSwitch> switches)
    {
        foreach (var (from, choice, to) in switches)
            _targets[(from, choice)] = to;
    }

    public Piece Choose(in Choice choice) =>
        _targets.TryGetValue((choice.From.Number, choice.Number), out var to) && Find(choice.Offered, to) is { } next ? next : choice.Usual;

    private static Piece? Find(List<Piece> offered, int strand) => offered.Find(piece => piece.Strand!.Number == strand);
}
