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
    private DeadEnds? _gaps;
    private (long Phase, DeadEnds? Known) _last;

    public Resource[] Resources { get; } = board.ResourcesOf(entry);

    public ShiftSteps Steps { get; } = ShiftSteps.Of(entry, StepOf(entry));

    /// <summary>The step by which an entry moves in a plan.</summary>
    public static Shift StepOf(VirtualDate entry) => entry.Shift is { Step.Ticks: > 0 } shift ? shift : Minute;

    /// <summary>The reason why an omit rule forbids a start, if one does.</summary>
    public Cause? Omission(long start) => Judge.Match(_compiled.Obstacles, start) is >= 0 and var rule
        ? new Cause(PlanReasonKind.Omitted, start, Subject: entry.Omit[rule])
        : null;

    /// <summary>The first start in [ready, latest] that is whole steps from the origin and fits, or <see cref="Tick.Never"/>.</summary>
    public long Find(long origin, long ready, long latest)
    {
        var wall = Steps.Clock.ToLocal(origin);
        var start = ready > origin ? Align(wall, ready) : origin;
        DeadEnds? known = null;
        for (var obstacles = 0; start <= latest; obstacles++)
        {
            if (obstacles == ObstaclesTold)
                known = DeadEndsAt(wall % Steps.Size);
            var tried = start;
            if (known?.Skip(start, _duration) is { } open && open > start)
            {
                start = Align(wall, open);
            }
            else if (start != origin && IsBarred(start, out _))
            {
                if (known is null)
                    board.Causes.Add(Omission(start) ?? new Cause(PlanReasonKind.OutOfBounds, start));
                start = PassBarred(wall, start, latest);
                known?.Add(tried, start, DeadEnds.NoRoom);
            }
            else if (FirstConflict(start, out var busy) is { } resource)
            {
                start = Align(wall, resource.FirstFree(busy, entry.Parallel));
                if (known is null)
                {
                    board.Causes.Add(Conflict(resource, busy));
                    continue;
                }
                known.Add(tried, start, busy - tried);
                start = PassShortGaps(wall, start, latest, known);
            }
            else
            {
                return start;
            }
        }
        return Tick.Never;
    }

    private Cause Conflict(Resource resource, long busy)
    {
        var (running, strictest) = resource.At(busy);
        var other = board.Decisions[strictest];
        return new Cause(PlanReasonKind.Conflict, other.Finish, other.Entry.Id, resource.Flag, running);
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

    // Ignores steps and omissions, so what it learns also serves occurrences that move unlike this one, as jittered ones all do.
    private long PassShortGaps(long wall, long start, long latest, DeadEnds known)
    {
        var gaps = _gaps ??= board.DeadEndsOf(new DeadEnds.Key(entry.Flags, entry.Parallel));
        var open = start;
        while ((open = gaps.Skip(open, _duration)) <= latest && FirstConflict(open, out var busy) is { } resource)
            gaps.Add(open, resource.FirstFree(busy, entry.Parallel), busy - open);
        if (open == start)
            return start;
        var next = Align(wall, open);
        known.Add(start, next, gaps.MostRoom(start, open));
        return next;
    }

    private Resource? FirstConflict(long start, out long busy)
    {
        Resource? first = null;
        busy = start + _duration;
        foreach (var resource in Resources)
        {
            if (resource.FirstBusy(start, busy, entry.Parallel) is var time && time < busy)
                (first, busy) = (resource, time);
        }
        return first;
    }

    private DeadEnds DeadEndsAt(long phase)
    {
        if (_last.Known is null || _last.Phase != phase)
            _last = (phase, board.DeadEndsOf(KeyOf(phase)));
        return _last.Known;
    }

    private DeadEnds.Key KeyOf(long phase) => new(
        entry.Flags,
        entry.Parallel,
        StepOf(entry),
        phase,
        entry.ResolvedZone,
        entry.Dst,
        _compiled.Obstacles.Length > 0 ? entry.Omit : null,
        _compiled.Bounds.Length > 0 ? entry.Begin?.Pattern : null,
        _compiled.Bounds.Length > 0 ? entry.End?.Pattern : null);
}
