using System.Runtime.CompilerServices;

namespace VirtualClock;

/// <summary>
/// Orders work by due time, then by rank. A 4-ary heap of plain structs, with the work itself in a side array, so that sifting
/// moves no object references. Not thread-safe.
/// </summary>
internal sealed class WorkHeap
{
    private const int Arity = 4;

    private Entry[] _entries = new Entry[8];
    private WorkSlot[] _work = new WorkSlot[8];

    // For a slot in use, its index in _entries. For a free one, the next free slot.
    private int[] _positions = new int[8];
    private int _freeSlot = WorkItem.NoSlot;

    public int Count { get; private set; }

    public long FirstDue => _entries[0].Due;

    public uint FirstRank => (uint)(_entries[0].RankAndSlot >> 32);

    public WorkItem First => _work[_entries[0].Slot].Item!;

    public WorkItem this[int slot] => _work[slot].Item!;

    public void Add(WorkItem item, long due, uint rank)
    {
        var slot = _freeSlot;
        if (slot != WorkItem.NoSlot)
            _freeSlot = _positions[slot];
        else if ((slot = Count) == _entries.Length)
            Grow();
        _work[slot].Item = item;
        item.Slot = slot;
        SiftUp(Count++, new Entry(due, rank, slot));
    }

    public void Move(int slot, long due, uint rank) => Place(_positions[slot], new Entry(due, rank, slot));

    /// <summary><see cref="Move"/> for work that can only go back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Postpone(int slot, long due, uint rank) => SiftDown(_positions[slot], new Entry(due, rank, slot));

    public void Remove(WorkItem item)
    {
        var slot = item.Slot;
        var index = _positions[slot];
        item.Slot = WorkItem.NoSlot;
        _work[slot].Item = null;
        _positions[slot] = _freeSlot;
        _freeSlot = slot;
        if (index != --Count)
            Place(index, _entries[Count]);
    }

    /// <summary>Gives every item a new due time and keeps its rank.</summary>
    public void Retime(Func<WorkItem, long, long> newDue)
    {
        foreach (ref var entry in _entries.AsSpan(0, Count))
            entry = entry with { Due = newDue(this[entry.Slot], entry.Due) };
        Sort();
    }

    /// <summary>All work, in the order in which it would run.</summary>
    public (WorkItem Item, long Due)[] Snapshot()
    {
        var entries = _entries[..Count];
        Array.Sort(entries);
        return Array.ConvertAll(entries, entry => (this[entry.Slot], entry.Due));
    }

    /// <summary>Closes up the ranks, and returns the first free one.</summary>
    public uint Renumber()
    {
        var rank = 0u;
        var byRank = _entries.AsSpan(0, Count);
        byRank.Sort((a, b) => a.RankAndSlot.CompareTo(b.RankAndSlot));
        foreach (ref var entry in byRank)
            entry = new Entry(entry.Due, rank++, entry.Slot);
        Sort();
        return rank;
    }

    private void Place(int index, Entry entry)
    {
        if (index > 0 && entry.IsBefore(_entries[(index - 1) / Arity]))
            SiftUp(index, entry);
        else
            SiftDown(index, entry);
    }

    private void SiftUp(int index, Entry entry)
    {
        var (entries, positions) = (_entries, _positions);
        while (index > 0)
        {
            var parent = (index - 1) / Arity;
            if (!entry.IsBefore(entries[parent]))
                break;
            entries[index] = entries[parent];
            positions[entries[index].Slot] = index;
            index = parent;
        }
        entries[index] = entry;
        positions[entry.Slot] = index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SiftDown(int index, Entry entry)
    {
        var (entries, positions, count) = (_entries, _positions, Count);
        for (int child; (child = index * Arity + 1) < count; index = child)
        {
            child = child + Arity <= count ? EarliestOfFour(entries, child) : Earliest(entries, child, count);
            var earliest = entries[child];
            if (!earliest.IsBefore(entry))
                break;
            entries[index] = earliest;
            positions[earliest.Slot] = index;
        }
        entries[index] = entry;
        positions[entry.Slot] = index;
    }

    // Which child wins is a coin toss, so arithmetic beats branches here.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EarliestOfFour(Entry[] entries, int first)
    {
        var four = entries.AsSpan(first, Arity);
        var left = four[1].IsBefore(four[0]) ? 1 : 0;
        var right = 2 + (four[3].IsBefore(four[2]) ? 1 : 0);
        return first + left + ((right - left) & -(four[right].IsBefore(four[left]) ? 1 : 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Earliest(Entry[] entries, int first, int end)
    {
        for (var other = first + 1; other < end; other++)
        {
            if (entries[other].IsBefore(entries[first]))
                first = other;
        }
        return first;
    }

    private void Grow()
    {
        Array.Resize(ref _entries, Count * 2);
        Array.Resize(ref _work, Count * 2);
        Array.Resize(ref _positions, Count * 2);
    }

    // A sorted array is a valid heap.
    private void Sort()
    {
        Array.Sort(_entries, 0, Count);
        for (var index = 0; index < Count; index++)
            _positions[_entries[index].Slot] = index;
    }

    // A struct element spares the type check that each store into an array of a class needs.
    private struct WorkSlot
    {
        public WorkItem? Item;
    }

    private readonly record struct Entry(long Due, ulong RankAndSlot) : IComparable<Entry>
    {
        public Entry(long due, uint rank, int slot)
            : this(due, (ulong)rank << 32 | (uint)slot)
        {
        }

        public int Slot => (int)RankAndSlot;

        // As one 128-bit number, with a borrow. No due time is long.MinValue.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool IsBefore(Entry other) => Due - (RankAndSlot < other.RankAndSlot ? 1 : 0) < other.Due;

        public int CompareTo(Entry other) => (Due, RankAndSlot).CompareTo((other.Due, other.RankAndSlot));
    }
}
