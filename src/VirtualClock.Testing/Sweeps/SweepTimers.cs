namespace VirtualClock.Testing;

/// <summary>Keeps a clock's timers in their usual order while a seed orders its tasks, and notes how long they wait.</summary>
internal sealed class SweepTimers : IWorkOrder
{
    private const int MostWaits = 8;
    private const int BitsInSource = 20;
    private const uint FirstTimerRank = 1u << 31;

    private uint _count;

    public bool ShufflesTasks { get; init; }

    public bool NamesTimers { get; init; }

    /// <summary>
    /// Whether the sources send ahead of all timers of an instant, and in the order in which they were made. It is then all the same when,
    /// and in which order, a stream has subscribed.
    /// </summary>
    public bool PutsSourcesFirst { get; init; }

    /// <summary>The first few different waits of the code under test.</summary>
    public List<long> Waits { get; } = [];

    public long ShortestPeriod { get; private set; } = long.MaxValue;

    public VirtualTimeClock NewClock(int seed)
    {
        var clock = new VirtualTimeClock();
        clock.Timeline.Faults = new FaultInjector(new ClockFaults(seed), clock.Timeline, this);
        return clock;
    }

    public uint NextRank() => PutsSourcesFirst && TestWork.BeingQueued?.Source is { } source
        ? Math.Min((uint)source, (FirstTimerRank >> BitsInSource) - 1) << BitsInSource | _count++ % (1 << BitsInSource)
        : FirstTimerRank + _count++;

    public void NoteWait(long wait, bool repeats)
    {
        if (wait <= 0 || TestWork.BeingQueued is not null)
            return;
        if (repeats)
            ShortestPeriod = Math.Min(ShortestPeriod, wait);
        if (Waits.Count < MostWaits && !Waits.Contains(wait))
            Waits.Add(wait);
    }
}
