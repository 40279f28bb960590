using System.Runtime.CompilerServices;

namespace VirtualClock;

/// <summary>
/// Orders work by due time, then by rank. One-off work that comes in that order stands in a line, and all other work in a heap.
/// Not thread-safe.
/// </summary>
internal sealed class WorkQueue(uint firstRank = 0)
{
    private readonly WorkHeap _heap = new();
    private readonly WorkLine _line = new();
    private uint _nextRank = firstRank;

    /// <summary>The due time of the first work, or <see cref="Timeline.Never"/>.</summary>
    public long FirstDue => First().Due;

    /// <summary>The repeating work in a slot.</summary>
    public WorkItem this[int slot] => _heap[slot];

    /// <summary>A rank behind all that were handed out before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint NextRank()
    {
        if (_nextRank == uint.MaxValue)
            _nextRank = Gathered().Renumber();
        return _nextRank++;
    }

    /// <summary>Adds work, or moves it if it is waiting already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Put(WorkItem item, long due, uint rank)
    {
        if (WorkLine.Holds(item))
            _line.Remove(item);
        if (item.Slot != WorkItem.NoSlot)
            _heap.Move(item.Slot, due, rank);
        else if (item.Repeats || !_line.TryAppend(item, due, rank))
            _heap.Add(item, due, rank);
    }

    /// <summary>Gives the repeating work in a slot its next due time, which is not earlier than its last, and a new rank.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Postpone(int slot, long due) => _heap.Postpone(slot, due, NextRank());

    /// <summary>The first work and its due time; with none, <see cref="Timeline.Never"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (WorkItem? Item, long Due) First()
    {
        var (heap, line) = (_heap, _line);
        if (line.Count > 0 && (heap.Count == 0 || line.First.IsBefore(heap.FirstDue, heap.FirstRank)))
            return (line.First.Item, line.First.Due);
        return heap.Count > 0 ? (heap.First, heap.FirstDue) : (null, Timeline.Never);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(WorkItem item)
    {
        if (WorkLine.Holds(item))
            _line.Remove(item);
        else
            _heap.Remove(item);
    }

    /// <inheritdoc cref="WorkHeap.Retime"/>
    public void Retime(Func<WorkItem, long, long> newDue) => Gathered().Retime(newDue);

    /// <inheritdoc cref="WorkHeap.Snapshot"/>
    public (WorkItem Item, long Due)[] Snapshot() => Gathered().Snapshot();

    // The rare operations need to know one structure only.
    private WorkHeap Gathered()
    {
        while (_line.Count > 0)
        {
            var (due, rank, item) = _line.First;
            _line.Remove(item!);
            _heap.Add(item!, due, rank);
        }
        return _heap;
    }
}
