namespace VirtualClock.Schedules;

/// <summary>Finds the first start that fits for one entry's occurrences. Each try jumps past a whole conflict or omission.</summary>
internal sealed class StartSearch(VirtualDate entry, Board board)
{
    // The first few obstacles become reasons. A search that meets more is in a crowd, where it pays to share dead ends.
    private const int ObstaclesTold = 3;

    private static readonly Shift Minute = TimeSpan.FromMinutes(1);

    private readonly CompiledEntry _compiled = entry.Compiled;
    private readonly long _duration = Tick.Of(entry.Duration);
    private Cover? _omitted;
    private Cover? _outside;

    public Resource[] Resources { get; } = board.ResourcesOf(entry);

    public ShiftSteps Steps { get; } = ShiftSteps.Of(entry, StepOf(entry));

    /// <summary>The step by which an entry moves in a plan.</summary>
    public static Shift StepOf(VirtualDate entry) => entry.Shift is { Step.Ticks: > 0 } shift ? shift : Minute;

    /// <summary>The reason why an omit rule forbids a start, if one does.</summary>
    public PlanReason? Omission(long start) => Judge.Match(_compiled.Obstacles, start) is >= 0 and var rule
        ? new PlanReason(PlanReasonKind.Omitted, start) { Rule = entry.Omit[rule] }
        : null;

    /// <summary>The first start in [ready, latest] that is whole steps from the origin and fits, or <see cref="Tick.Never"/>.</summary>
    public long Find(long origin, long ready, long latest, List<PlanReason> reasons)
    {
        var wall = Steps.Clock.ToLocal(origin);
        var start = ready > origin ? Align(wall, ready) : origin;
        DeadEnds? known = null;
        for (var obstacles = 0; start <= latest; obstacles++)
        {
            if (obstacles == ObstaclesTold)
                known = board.DeadEndsOf(KeyOf(wall));
            var (tried, room) = (start, DeadEnds.NoRoom);
            if (known?.Skip(start, _duration) is { } open && open > start)
            {
                start = Align(wall, open);
                continue;
            }
            if (start != origin && IsBarred(start, out _))
            {
                if (known is null)
                    reasons.Add(Omission(start) ?? new PlanReason(PlanReasonKind.OutOfBounds, start));
                start = PassBarred(wall, start, latest);
            }
            else if (FirstConflict(start, out var busy) is { } resource)
            {
                if (known is null)
                    reasons.Add(Conflict(resource, busy));
                (room, start) = (busy - start, Align(wall, resource.FirstFree(busy, entry.Parallel)));
            }
            else
            {
                return start;
            }
            known?.Add(tried, start, room);
        }
        return Tick.Never;
    }

    private static PlanReason Conflict(Resource resource, long busy)
    {
        var (running, other) = resource.At(busy);
        return new PlanReason(PlanReasonKind.Conflict, other.Finish) { OtherId = other.Entry.Id, Flag = resource.Flag, Running = running };
    }

    // The first step from a wall-clock reading that is at or after an instant.
    private long Align(long wall, long time)
    {
        if (time >= Tick.End)
            return Tick.End;
        var steps = Math.Max((Steps.Clock.SpanAt(time).FirstWall(time) - wall - 1) / Steps.Size + 1, 1);
        var reading = wall + steps * Steps.Size;
        return reading > Tick.End + Tick.Day ? Tick.End : Steps.Clock.ToUtc(reading);
    }

    private bool IsBarred(long start, out long until)
    {
        until = start;
        return (_compiled.Obstacles.Length > 0 && (_omitted ??= new Cover(_compiled.Obstacles)).Covers(start, out until))
            || (_compiled.Bounds.Length > 0 && (_outside ??= new Cover(_compiled.Bounds, negated: true)).Covers(start, out until));
    }

    private long PassBarred(long wall, long start, long latest)
    {
        for (var effort = new Effort(_compiled); start <= latest && IsBarred(start, out var until); effort.Spend())
            start = Align(wall, until);
        return start;
    }

    private Resource? FirstConflict(long start, out long busy)
    {
        Resource? first = null;
        busy = start + _duration;
        foreach (var resource in Resources)
        {
            if (resource.FirstBusy(start, entry.Parallel) is var time && time < busy)
                (first, busy) = (resource, time);
        }
        return first;
    }

    private DeadEnds.Key KeyOf(long wall) => new(
        entry.Flags,
        entry.Parallel,
        StepOf(entry),
        wall % Steps.Size,
        entry.ResolvedZone,
        entry.Dst,
        _compiled.Obstacles.Length > 0 ? entry.Omit : null,
        _compiled.Bounds.Length > 0 ? entry.Begin?.Pattern : null,
        _compiled.Bounds.Length > 0 ? entry.End?.Pattern : null);
}
