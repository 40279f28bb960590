using System.Runtime.CompilerServices;

namespace VirtualClock;

/// <summary>Draws order and skew from a seed: for timers under the timeline's lock, and for pieces under their run's.</summary>
internal sealed class FaultInjector(ClockFaults faults, Timeline timeline, IWorkOrder? order = null)
{
    // A piece waits behind all that draw a lower place, so it can be put off for long. Few places keep that finite.
    private const int PlaceBits = 10;

    private readonly SeededDraws _places = new(faults.Seed);
    private ConditionalWeakTable<WorkItem, StrongBox<long>>? _skews;

    public ClockFaults Faults => faults;

    public Story Story { get; } = new(timeline);

    /// <summary>Whether the clock was read or given work, or its run had work to order.</summary>
    public bool WasUsed { get; set; }

    public bool HasFired { get; private set; }

    /// <summary>Whether its run had tasks or pool work to order.</summary>
    public bool HasOrderedTasks { get; private set; }

    private Random Random => field ??= new(faults.Seed);

    public uint NextRank()
    {
        WasUsed = true;
        return order?.NextRank() ?? (uint)Random.Next();
    }

    public int NextPlace()
    {
        WasUsed = HasOrderedTasks = true;
        return order is { ShufflesTasks: false } ? 0 : _places.Bits(PlaceBits);
    }

    public void NoteFired(WorkItem item)
    {
        HasFired = true;
        if (order is not { NamesTimers: false })
            Story.NoteTimer(item);
    }

    /// <summary>The due time, early or late. Work that does not wait is left alone, and work that does still waits.</summary>
    public long Skew(WorkItem item, long due, long now)
    {
        order?.NoteWait(due - now, item.Repeats);
        var bound = faults.MaxSkew.Ticks;
        if (bound == 0)
            return due;
        var skewed = due <= now || due == Timeline.Never ? due : Math.Max(now + 1, Timeline.Sum(due, Random.NextInt64(-bound, bound + 1)));
        if (item.Repeats)
            (_skews ??= []).GetOrCreateValue(item).Value = skewed - due;
        return skewed;
    }

    /// <summary>How far the last tick of repeating work was off, so that errors do not add up.</summary>
    public long SkewOf(WorkItem item) => _skews is not null && _skews.TryGetValue(item, out var skew) ? skew.Value : 0;
}
