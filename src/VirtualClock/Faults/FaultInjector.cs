using System.Runtime.CompilerServices;

namespace VirtualClock;

/// <summary>Draws the order and the skew of each piece of work from a seed. Called under the timeline's lock.</summary>
internal sealed class FaultInjector(ClockFaults faults)
{
    private readonly Random _random = new(faults.Seed);
    private readonly ConditionalWeakTable<WorkItem, StrongBox<long>> _skews = [];

    public ClockFaults Faults => faults;

    public uint NextRank() => (uint)_random.Next();

    /// <summary>The due time, early or late. Work that does not wait is left alone, and work that does still waits.</summary>
    public long Skew(WorkItem item, long due, long now)
    {
        var bound = faults.MaxSkew.Ticks;
        if (bound == 0)
            return due;
        var skewed = due <= now || due == Timeline.Never ? due : Math.Max(now + 1, Timeline.Sum(due, _random.NextInt64(-bound, bound + 1)));
        if (item.Repeats)
            _skews.GetOrCreateValue(item).Value = skewed - due;
        return skewed;
    }

    /// <summary>How far the last tick of repeating work was off, so that errors do not add up.</summary>
    public long SkewOf(WorkItem item) => _skews.TryGetValue(item, out var skew) ? skew.Value : 0;
}
