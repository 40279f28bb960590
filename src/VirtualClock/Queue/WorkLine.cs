using System.Runtime.CompilerServices;

namespace VirtualClock;

/// <summary>
/// Work that came in the order in which it will run, in a ring. Equal delays, daily jobs and a source's messages all do, and here
/// they cost no sifting. Not thread-safe.
/// </summary>
/// <remarks>
/// An item's slot is its index, counted down from below <see cref="WorkItem.NoSlot"/>. Cancelled work leaves a hole.
/// Beside the heap alone, it makes 10,000 actions in order about twice as fast, and 10,000 daily schedules 1.5 times.
/// </remarks>
internal sealed class WorkLine
{
    private Place[] _ring = new Place[8];
    private int _head;

    // Holes included. There is none at either end.
    private int _length;

    public int Count { get; private set; }

    public ref readonly Place First => ref _ring[_head];

    private int Mask => _ring.Length - 1;

    public static bool Holds(WorkItem item) => item.Slot < WorkItem.NoSlot;

    /// <summary>Adds work if it comes after all that is here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAppend(WorkItem item, long due, uint rank)
    {
        if (_length > 0 && !_ring[(_head + _length - 1) & Mask].IsBefore(due, rank))
            return false;
        if (_length == _ring.Length)
            Repack();
        Put((_head + _length++) & Mask, new Place(due, rank, item));
        Count++;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(WorkItem item)
    {
        var (ring, mask, index) = (_ring, Mask, WorkItem.NoSlot - 1 - item.Slot);
        (ring[index], item.Slot) = (default, WorkItem.NoSlot);
        if (--Count == 0)
        {
            _length = 0;
        }
        else if (index == _head)
        {
            do
                (_head, _length) = ((_head + 1) & mask, _length - 1);
            while (ring[_head].Item is null);
        }
        else
        {
            while (ring[(_head + _length - 1) & mask].Item is null)
                _length--;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(int index, Place place) => (_ring[index], place.Item!.Slot) = (place, WorkItem.NoSlot - 1 - index);

    // Closes the holes, and grows only if that frees too little.
    private void Repack()
    {
        var (old, mask, head, length) = (_ring, Mask, _head, _length);
        (_ring, _head, _length) = (new Place[Count > length / 2 ? length * 2 : length], 0, 0);
        for (var i = 0; i < length; i++)
        {
            if (old[(head + i) & mask] is { Item: not null } place)
                Put(_length++, place);
        }
    }

    public readonly record struct Place(long Due, uint Rank, WorkItem? Item)
    {
        public bool IsBefore(long due, uint rank) => Due < due | (Due == due & Rank < rank);
    }
}
