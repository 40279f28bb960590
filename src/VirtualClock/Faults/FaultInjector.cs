using System.Runtime.CompilerServices;

namespace VirtualClock;

/// <summary>One clock's faults. It draws the order and skew of timers, under the timeline's lock, and has the order of pieces.</summary>
internal sealed class FaultInjector
{
    private readonly IWorkOrder? _order;

    // Apart from the strategy's draws, so that timers stay as they were when a list of switches takes its place.
    private readonly SeededDraws _timerDraws;
    private ConditionalWeakTable<WorkItem, StrongBox<long>>? _skews;
    private long[]? _recentDues;
    private uint _armed;

    public FaultInjector(ClockFaults faults, Timeline timeline, IWorkOrder? order = null)
    {
        (Faults, _order, _timerDraws) = (faults, order, new(~(long)faults.Seed << 20));
        Story = order is { NamesTimers: true } ? new Story(timeline, Log, [0]) : null;
        var draws = new SeededDraws(faults.Seed);
        Interleaver = new(this, faults switch
        {
            _ when order is { ShufflesTasks: false } => new InOrder(),
            { Switches: not null } or { Strategy: FaultStrategy.Systematic } => new ListedSwitches(TaskSwitch.Read(faults.Switches)),
            { Strategy: FaultStrategy.RandomWalk } => new RandomWalk(draws),
            { Strategy: FaultStrategy.Priorities } => new Priorities(draws, faults.ExpectedChoices),
            { Strategy: FaultStrategy.LateTimers } => new LateTimers(draws),
            _ => new Shuffle(draws),
        });
    }

    public ClockFaults Faults { get; }

    public Interleaver Interleaver { get; }

    public ChoiceLog Log { get; } = new();

    /// <summary>Null unless the steps are to be told, which costs many times as much as taking them.</summary>
    public Story? Story { get; set; }

    /// <summary>Whether tasks may lose the turn at switch points.</summary>
    public bool Interrupts => Faults.Strategy != FaultStrategy.Shuffle;

    /// <summary>Whether the clock was read or given work, or its run had work to order.</summary>
    public bool WasUsed { get; set; }

    public bool HasFired { get; private set; }

    /// <summary>Whether its run had tasks or pool work to order.</summary>
    public bool HasOrderedTasks { get; set; }

    private Random Random => field ??= new(Faults.Seed);

    public uint NextRank()
    {
        (WasUsed, _armed) = (true, unchecked(_armed + 1));
        return _order?.NextRank() ?? Faults.Strategy switch
        {
            FaultStrategy.Shuffle => (uint)Random.Next(),
            FaultStrategy.Systematic => _armed,
            _ => (uint)_timerDraws.Bits(31),
        };
    }

    public void NoteFired(WorkItem item)
    {
        HasFired = true;
        Log.NoteFired(item);
        Story?.NoteTimer(item);
    }

    /// <summary>The due time, early or late. Work that does not wait is left alone, and work that does still waits.</summary>
    public long Skew(WorkItem item, long due, long now)
    {
        _order?.NoteWait(due - now, item.Repeats);
        Log.NoteArmed(item);
        var bound = Faults.MaxSkew.Ticks;
        if (bound == 0)
            return due;
        var skewed = due <= now || due == Timeline.Never ? due : Math.Max(now + 1, Timeline.Sum(due, DrawSkew(due, bound)));
        if (item.Repeats)
            (_skews ??= []).GetOrCreateValue(item).Value = skewed - due;
        return skewed;
    }

    /// <summary>How far the last tick of repeating work was off, so that errors do not add up.</summary>
    public long SkewOf(WorkItem item) => _skews is not null && _skews.TryGetValue(item, out var skew) ? skew.Value : 0;

    // Evenly drawn timers never tie, and seldom reach the bounds, though that is where code breaks.
    private long DrawSkew(long due, long bound)
    {
        if (Faults.Strategy == FaultStrategy.Shuffle)
            return Random.NextInt64(-bound, bound + 1);
        var least = Faults.Strategy == FaultStrategy.LateTimers ? 0 : -bound;
        var dues = _recentDues ??= new long[8];
        var near = Array.Find(dues, other => other != 0 && other - due >= least && other - due <= bound);
        var skew = near != 0 && _timerDraws.Below(2) == 0 ? near - due : _timerDraws.Below(3) switch
        {
            0 => least,
            1 => bound,
            _ => _timerDraws.Between(least, bound),
        };
        dues[_armed % dues.Length] = Timeline.Sum(due, skew);
        return skew;
    }
}
