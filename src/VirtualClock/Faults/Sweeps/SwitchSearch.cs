namespace VirtualClock;

/// <summary>Lists the orders of a test, each once: the usual one, then all with one switch, then all with two, and so on.</summary>
/// <param name="minorCost">For how many switches one at a minor point counts.</param>
internal sealed class SwitchSearch(double minorCost)
{
    private const int MostWaiting = 100_000;

    private readonly PriorityQueue<(List<TaskSwitch> Earlier, TaskSwitch? Last), (double Cost, int Number)> _waiting =
        new([(([], null), (0, 0))]);

    private double _lastCost;
    private int _found;

    /// <summary>The switches of the next order, or null if all have been given.</summary>
    public List<TaskSwitch>? Next()
    {
        if (!_waiting.TryDequeue(out var next, out var rank))
            return null;
        _lastCost = rank.Cost;
        return next.Last is { } last ? [.. next.Earlier, last] : next.Earlier;
    }

    /// <summary>Learns from a run of the last order which further switches are possible.</summary>
    public void Extend(ChoiceLog log)
    {
        if (log is not { Switches: { } made, Untried: { } untried })
            return;
        foreach (var (further, isMinor) in untried.Take(MostWaiting - _waiting.Count))
            _waiting.Enqueue((made, further), (_lastCost + (isMinor ? minorCost : 1), ++_found));
    }
}
