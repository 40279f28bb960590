using System.Runtime.CompilerServices;

namespace VirtualClock;

/// <summary>Draws order and skew from a seed: for timers under the timeline's lock, and for pieces under their run's.</summary>
internal sealed class FaultInjector(ClockFaults faults, Timeline timeline)
{
    // A piece waits behind all that draw a lower place, so it can be put off for long. Few places keep that finite.
    private const int PlaceBits = 10;

    private readonly Random _random = new(faults.Seed);
    private readonly ConditionalWeakTable<WorkItem, StrongBox<long>> _skews = [];
    private ulong _places = (ulong)faults.Seed;

    public ClockFaults Faults => faults;

    public Story Story { get; } = new(timeline);

    /// <summary>Whether the clock was read or given work, or its run had work to order.</summary>
    public bool WasUsed { get; set; }

    public bool HasFired { get; private set; }

    public uint NextRank()
    {
        WasUsed = true;
        return (uint)_random.Next();
    }

    // SplitMix64, since the first draws of Random are alike for neighbouring seeds, and a race is often decided by those.
    public int NextPlace()
    {
        WasUsed = true;
        var bits = _places += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return (int)(bits >> (64 - PlaceBits));
    }

    public void NoteFired(WorkItem item)
    {
        HasFired = true;
        Story.NoteTimer(item);
    }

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
