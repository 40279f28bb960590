namespace VirtualClock.Schedules;

/// <summary>
/// What earlier searches learned about starts that do not fit. Placements are final, so a start never gains room, and occurrences
/// that move alike need not each walk through the same gaps that are too short, omitted or between two steps.
/// </summary>
internal sealed class DeadEnds
{
    /// <summary>The room at a start that is omitted or out of bounds: too little even for a zero duration.</summary>
    public const long NoRoom = -1;

    private readonly StepMap<Room> _room = new(new Room(long.MaxValue));

    /// <summary>The first start from <paramref name="time"/> on that is not known to be too tight.</summary>
    public long Skip(long time, long duration) => _room.FirstAtLeast(time, Tick.Never, duration);

    /// <summary>The most room that any start in [from, to) can have.</summary>
    public long MostRoom(long from, long to) => _room.Highest(from, to);

    /// <summary>Notes that nothing longer than <paramref name="room"/> can start in [from, to).</summary>
    public void Add(long from, long to, long room) => _room.Update(from, to, above: room, new Room(room), static (_, less) => less);

    /// <summary>All that decides whether a start fits, but for the duration. Without a step, it stands for capacity alone.</summary>
    internal readonly record struct Key(
        IReadOnlyList<string> Flags,
        int Parallel,
        Shift? Step = null,
        long Phase = 0,
        Zone? Zone = null,
        DstPolicy? Dst = null,
        IReadOnlyList<ScheduleRule>? Omit = null,
        TimePattern? Begin = null,
        TimePattern? End = null);

    private readonly record struct Room(long Height) : IHasHeight;
}
