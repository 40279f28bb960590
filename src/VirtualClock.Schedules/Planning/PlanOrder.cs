namespace VirtualClock.Schedules;

/// <summary>The order in which entries are placed. Nothing here recurses, so a chain of dependencies can be any length.</summary>
internal sealed class PlanOrder
{
    private readonly IReadOnlyList<VirtualDate> _entries;
    private readonly Dictionary<string, int> _indexes;
    private readonly List<int>?[] _dependents;
    private readonly List<int> _duplicates = [];

    // Each entry comes after its dependencies. One that is in or behind a cycle is left out.
    private readonly List<int> _sorted;

    public PlanOrder(IReadOnlyList<VirtualDate> entries)
    {
        (_entries, _indexes, _dependents) = (entries, new(entries.Count), new List<int>?[entries.Count]);
        for (var i = 0; i < entries.Count; i++)
        {
            if (!_indexes.TryAdd(entries[i].Id, i))
                _duplicates.Add(i);
        }
        for (var i = 0; i < entries.Count; i++)
        {
            foreach (var dependency in DependenciesOf(i))
                (_dependents[dependency] ??= []).Add(i);
        }
        var waiting = CountDependencies();
        _sorted = [.. Enumerable.Range(0, entries.Count).Where(i => waiting[i] == 0)];
        for (var next = 0; next < _sorted.Count; next++)
            Release(_sorted[next], waiting, _sorted.Add);
    }

    /// <summary>Duplicate ids, unknown ids and cycles, each with the index of an entry at fault.</summary>
    public IEnumerable<(int Index, string Message)> Problems()
    {
        foreach (var index in _duplicates)
            yield return (index, $"two entries have the id '{_entries[index].Id}'; give each its own");
        for (var i = 0; i < _entries.Count; i++)
        {
            for (var j = 0; j < _entries[i].DependsOn.Count; j++)
            {
                if (_entries[i].DependsOn[j] is var id && !_indexes.ContainsKey(id))
                    yield return (i, $"'{_entries[i].Id}' depends on '{id}', but no entry has that id; {Advice(id, i)}");
            }
        }
        foreach (var cycle in _sorted.Count < _entries.Count ? Cycles() : [])
        {
            var names = string.Join(" -> ", cycle.Append(cycle[0]).Select(i => _entries[i].Id));
            yield return (cycle[0], $"depends_on forms a cycle: {names}; remove one of these dependencies");
        }
    }

    /// <summary>The entries in order, each with whether another depends on it. There must be no <see cref="Problems"/>.</summary>
    public IEnumerable<(VirtualDate Entry, bool IsAwaited)> Sequence()
    {
        var ranks = new long[_entries.Count];
        for (var position = _sorted.Count - 1; position >= 0; position--)
        {
            var index = _sorted[position];
            ranks[index] = (_entries[index].Fixed ? 1L << 32 : 0) + _entries[index].Priority;
            for (var i = 0; i < _dependents[index]?.Count; i++)
                ranks[index] = Math.Max(ranks[index], ranks[_dependents[index]![i]]);
        }
        var (waiting, ready) = (CountDependencies(), new PriorityQueue<int, Turn>(_entries.Count));
        Action<int> enqueue = index => ready.Enqueue(
            index, new Turn(ranks[index] + (_entries[index] is { Fixed: true, DependsOn.Count: 0 } ? 1L << 34 : 0), _entries[index].Id));
        foreach (var index in _sorted.TakeWhile(index => waiting[index] == 0))
            enqueue(index);
        while (ready.TryDequeue(out var index, out _))
        {
            yield return (_entries[index], _dependents[index] is not null);
            Release(index, waiting, enqueue);
        }
    }

    private IEnumerable<int> DependenciesOf(int index) => _entries[index].DependsOn is { Count: > 0 } ids
        ? ids.Select(id => _indexes.GetValueOrDefault(id, -1)).Where(found => found >= 0)
        : [];

    private int[] CountDependencies() => [.. Enumerable.Range(0, _entries.Count).Select(index => DependenciesOf(index).Count())];

    private void Release(int index, int[] waiting, Action<int> onReady)
    {
        for (var i = 0; i < _dependents[index]?.Count; i++)
        {
            if (_dependents[index]![i] is var dependent && --waiting[dependent] == 0)
                onReady(dependent);
        }
    }

    private string Advice(string id, int index) =>
        Spelling.Nearest(id, _indexes.Keys.Where(other => other != _entries[index].Id)) is { } near
            ? $"did you mean '{near}'?"
            : "add that entry, or remove it from depends_on";

    // Every entry that was left out depends on another such, so following those links must come back on itself.
    private IEnumerable<List<int>> Cycles()
    {
        var (sorted, seen) = (_sorted.ToHashSet(), new HashSet<int>());
        foreach (var first in Enumerable.Range(0, _entries.Count).Except(sorted).OrderBy(i => _entries[i].Id, StringComparer.Ordinal))
        {
            var (path, index) = (new List<int>(), first);
            for (; seen.Add(index); index = DependenciesOf(index).First(dependency => !sorted.Contains(dependency)))
                path.Add(index);
            if (path.IndexOf(index) is >= 0 and var start)
                yield return path[start..];
        }
    }

    private readonly record struct Turn(long Rank, string Id) : IComparable<Turn>
    {
        public int CompareTo(Turn other) => Rank != other.Rank ? other.Rank.CompareTo(Rank) : string.CompareOrdinal(Id, other.Id);
    }
}
