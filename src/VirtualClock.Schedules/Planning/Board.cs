using System.Runtime.InteropServices;

namespace VirtualClock.Schedules;

/// <summary>The state that all entries share while one plan is made.</summary>
internal sealed class Board(long to, int size)
{
    private readonly Resource[] _unflagged = [new(null)];
    private readonly Dictionary<string, Resource> _resources = [];
    private readonly Dictionary<DeadEnds.Key, DeadEnds> _deadEnds = [];
    private int _rejectedCount;

    /// <summary>The end of the window.</summary>
    public long To => to;

    /// <summary>The entries that are placed so far, by id.</summary>
    public Dictionary<string, EntryRuns> Runs { get; } = [];

    /// <summary>Placed ones fill it from the front, rejected ones from the back.</summary>
    public Decision[] Decisions { get; } = new Decision[size];

    public int PlacedCount { get; private set; }

    public CauseLog Causes { get; } = new();

    public void Place(Decision decision, Resource[] resources)
    {
        foreach (var resource in resources)
            resource.Take(decision, PlacedCount);
        Decisions[PlacedCount++] = decision;
    }

    public void Reject(Decision decision) => Decisions[^++_rejectedCount] = decision;

    /// <summary>What an entry competes for: nothing if it takes no time.</summary>
    public Resource[] ResourcesOf(VirtualDate entry) =>
        entry.Duration == TimeSpan.Zero ? []
        : entry.Flags.Count == 0 ? _unflagged
        : entry.Flags.Count == 1 ? [ResourceOf(entry.Flags[0])]
        : [.. entry.Flags.Distinct().Select(ResourceOf)];

    public DeadEnds DeadEndsOf(DeadEnds.Key key) => CollectionsMarshal.GetValueRefOrAddDefault(_deadEnds, key, out _) ??= new DeadEnds();

    private Resource ResourceOf(string flag) => CollectionsMarshal.GetValueRefOrAddDefault(_resources, flag, out _) ??= new Resource(flag);
}
