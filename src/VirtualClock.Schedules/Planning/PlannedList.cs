using System.Collections;

namespace VirtualClock.Schedules;

/// <summary>Shows decisions in order, as objects, each made when it is first read and the same ever after.</summary>
internal sealed class PlannedList : IReadOnlyList<PlannedOccurrence>
{
    private readonly ArraySegment<Decision> _decisions;
    private readonly CauseLog _causes;
    private readonly bool _arePlaced;

    // The decisions stay where they are: sorting numbers costs a fraction of moving structs that hold references.
    private readonly long[] _starts;
    private readonly int[] _order;
    private PlannedOccurrence?[]? _items;

    public PlannedList(ArraySegment<Decision> decisions, CauseLog causes, bool arePlaced)
    {
        (_decisions, _causes, _arePlaced) = (decisions, causes, arePlaced);
        (_starts, _order) = (new long[decisions.Count], new int[decisions.Count]);
        for (var i = 0; i < Count; i++)
            (_starts[i], _order[i]) = (decisions[i].Start, i);
        Array.Sort(_starts, _order);
        Comparison<int> breakTie = (a, b) => decisions[a].CompareTo(decisions[b]);
        for (var (first, end) = (0, 1); first < Count; first = end++)
        {
            while (end < Count && _starts[end] == _starts[first])
                end++;
            if (end - first > 1)
                _order.AsSpan(first..end).Sort(breakTie);
        }
    }

    public int Count => _order.Length;

    public PlannedOccurrence this[int index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Count, nameof(index));
            ref var item = ref LazyInitializer.EnsureInitialized(ref _items, () => new PlannedOccurrence?[Count])[index];
            return LazyInitializer.EnsureInitialized(ref item, () => new PlannedOccurrence(DecisionAt(index), _causes, _arePlaced));
        }
    }

    public Decision DecisionAt(int index) => _decisions[_order[index]];

    public IEnumerable<Decision> Decisions(int first, int end) => Enumerable.Range(first, end - first).Select(DecisionAt);

    public int CountBefore(long time) => Sorted.CountWhile<long>(_starts, time, static (start, time) => start < time);

    public IEnumerator<PlannedOccurrence> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
