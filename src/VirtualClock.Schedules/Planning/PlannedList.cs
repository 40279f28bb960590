using System.Collections;

namespace VirtualClock.Schedules;

/// <summary>Shows decisions as objects, each made when it is first read and the same ever after.</summary>
internal sealed class PlannedList(ArraySegment<Decision> decisions, List<Cause> causes, bool arePlaced) : IReadOnlyList<PlannedOccurrence>
{
    private PlannedOccurrence?[]? _items;

    public int Count => decisions.Count;

    public PlannedOccurrence this[int index]
    {
        get
        {
            var decision = decisions[index];
            ref var item = ref LazyInitializer.EnsureInitialized(ref _items, () => new PlannedOccurrence?[Count])[index];
            return LazyInitializer.EnsureInitialized(ref item, () => new PlannedOccurrence(decision, causes, arePlaced));
        }
    }

    public IEnumerator<PlannedOccurrence> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
