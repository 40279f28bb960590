namespace VirtualClock.Schedules;

/// <summary>Places or rejects the occurrences of one entry, in their order.</summary>
internal sealed class EntryPlacer(VirtualDate entry, Board board)
{
    private readonly CompiledEntry _compiled = entry.Compiled;
    private readonly StartSearch _search = new(entry, board);
    private readonly Matcher? _deadlineRule = entry.Deadline?.Pattern?.Compile(entry.ResolvedZone, entry.Dst);
    private readonly long _duration = Tick.Of(entry.Duration);
    private Cursor _deadlineCursor;

    public static int CopiesOf(VirtualDate entry) => entry.Stagger is null ? 1 : entry.Parallel;

    public Outcome Place(long at, long due)
    {
        var finish = 0L;
        for (var copy = 0; copy < CopiesOf(entry); copy++)
        {
            var firstCause = board.Causes.Count;
            var origin = (long)Int128.Min(at + (Int128)copy * (entry.Stagger?.Ticks ?? 0), Tick.End - 1);
            var stepsTaken = at == due ? 0 : TellShift(due);
            if (copy > 0)
                board.Causes.Add(new Cause(PlanReasonKind.Staggered, origin));
            var start = FindStart(origin, due, copy, stepsTaken);
            var decision = new Decision(entry, start == Tick.Never ? origin : start, due, copy, firstCause..board.Causes.Count);
            if (start == Tick.Never)
                board.Reject(decision);
            else
                board.Place(decision, _search.Resources);
            finish = Math.Max(finish, start == Tick.Never ? Tick.Never : decision.Finish);
        }
        return new Outcome(due, finish);
    }

    // Says why the entry's own rules moved a due time, and returns how many forward steps that used up.
    private long TellShift(long due)
    {
        var rule = _search.Omission(due)?.Subject;
        board.Causes.Add(new Cause(PlanReasonKind.Shifted, due, Subject: rule));
        return rule is not null && _compiled.Steps is { Size: > 0 and var size, Clock: var clock }
            ? (clock.ToLocal(Judge.Winner(_compiled, due)) - clock.ToLocal(due)) / size
            : 0;
    }

    private long FindStart(long origin, long due, int copy, long stepsTaken)
    {
        if (copy > 0 && _search.Omission(origin) is { } omission)
            return Reject(omission);
        var ready = AwaitDependencies(origin, due);
        if (ready == Tick.Never)
            return Tick.Never;
        var (finish, move) = (FinishLimit(due), MoveLimit(origin, stepsTaken));
        var limit = finish.LatestStart < origin || (finish.LatestStart <= move.LatestStart && !entry.Fixed) ? finish : move;
        var start = _search.Find(origin, ready, limit.LatestStart);
        if (start == Tick.Never)
            return Reject(new Cause(limit.Kind, limit.Time));
        if (start != origin)
            board.Causes.Add(new Cause(PlanReasonKind.Moved, origin));
        return start;
    }

    private long Reject(Cause reason)
    {
        board.Causes.Add(reason);
        return Tick.Never;
    }

    // When the last dependency finishes, or never.
    private long AwaitDependencies(long origin, long due)
    {
        var (ready, last) = (origin, (string?)null);
        for (var i = 0; i < entry.DependsOn.Count; i++)
        {
            var id = entry.DependsOn[i];
            if (board.Runs[id].AwaitedBy(due, _compiled.Zone) is not { } awaited)
                return Reject(new Cause(PlanReasonKind.DependencyMissing, due, id));
            if (awaited.Finish == Tick.Never)
                return Reject(new Cause(PlanReasonKind.DependencyRejected, awaited.DueAt, id));
            if (awaited.Finish > ready)
                (ready, last) = (awaited.Finish, id);
        }
        if (last is not null)
            board.Causes.Add(new Cause(PlanReasonKind.Dependency, ready, last));
        return ready;
    }

    private Limit FinishLimit(long due)
    {
        var deadline = entry.Deadline?.Instant?.UtcTicks ?? _deadlineRule?.Next(due, board.To + 1, ref _deadlineCursor) ?? Tick.Never;

        // The window is half-open, so even what takes no time must start before its end.
        var window = new Limit(PlanReasonKind.WindowEnd, board.To, board.To - Math.Max(_duration, 1));
        return deadline - _duration <= window.LatestStart ? new Limit(PlanReasonKind.Deadline, deadline, deadline - _duration) : window;
    }

    private Limit MoveLimit(long origin, long stepsTaken)
    {
        if (entry.Fixed)
            return new Limit(PlanReasonKind.Fixed, origin, origin);
        var (size, most, clock) = _search.Steps;
        var reach = (most - stepsTaken) * size;
        var last = reach > 0 ? clock.ToUtc(Math.Min(clock.ToLocal(origin) + reach, Tick.End + Tick.Day)) : origin;
        return entry.End?.Instant is not null && _compiled.End - 1 < last
            ? new Limit(PlanReasonKind.End, _compiled.End - 1, Math.Max(_compiled.End - 1, origin))
            : new Limit(most < entry.MaxShifts ? PlanReasonKind.MaxShift : PlanReasonKind.MaxShifts, last, last);
    }

    /// <summary>What ends a search, the instant to tell, and the last start that it allows.</summary>
    private readonly record struct Limit(PlanReasonKind Kind, long Time, long LatestStart);
}
