namespace VirtualClock;

/// <summary>Finds the async methods of one run that await each other's semaphores. Ambient's shims tell it of those. Thread-safe.</summary>
/// <remarks>
/// A permit flows with the execution context of the code that asked for it, and so also into the work which that code starts. It is
/// stuck only if every method that awaits while it carries the permit is stuck, since any of them may be the one that gives it back.
/// </remarks>
internal sealed class AwaitedSemaphores(AsyncRun run)
{
    private const int MostCarried = 8;

    private static readonly AsyncLocal<Permit[]?> Carried = new();

    private readonly object _gate = new();
    private readonly Dictionary<SemaphoreSlim, Line> _lines = [];
    private readonly Dictionary<int, Permit> _wanted = [];
    private readonly Dictionary<int, (int Awaited, Permit[] Permits)> _awaits = [];

    /// <summary>Called when code awaits something that no event tells of. What it holds may then be given back at any time.</summary>
    public static void NoteUnseenAwait() => Array.ForEach(Carried.Value ?? [], permit => permit.IsOutOfSight = true);

    /// <param name="semaphore">The semaphore.</param>
    /// <param name="permits">How many it started with.</param>
    /// <param name="entry">What WaitAsync returned.</param>
    /// <param name="isEndless">Whether that has neither a timeout nor a token.</param>
    public void NoteAsked(SemaphoreSlim semaphore, int permits, Task<bool> entry, bool isEndless)
    {
        using var locked = Gate.Enter(_gate);
        var line = _lines.TryGetValue(semaphore, out var known) ? known : _lines[semaphore] = new(semaphore, permits);
        if (line.IsSignal || entry is { IsCompleted: true } and not { IsCompletedSuccessfully: true, Result: true })
            return;
        var held = Array.FindAll(Carried.Value ?? [], permit => permit.IsHeld);
        var mayCloseCircle = isEndless && !entry.IsCompleted && Array.Exists(held, permit => permit.Line != line);
        var isTold = mayCloseCircle && run.Clock.Timeline.Faults is null or { Faults.Switches: not null } or { Story: not null };
        var asked = new Permit(line, entry) { Place = isTold ? UserCode.PlaceIn(new(fNeedFileInfo: true)) : null };
        line.Permits.Add(asked);
        if (mayCloseCircle)
            _wanted[entry.Id] = asked;
        Carried.Value = [.. held.TakeLast(MostCarried - 1), asked];
    }

    public void NoteReleased(SemaphoreSlim semaphore, int count)
    {
        using var locked = Gate.Enter(_gate);
        if (!_lines.TryGetValue(semaphore, out var line))
            return;
        if (count == 1 && Array.Find(Carried.Value ?? [], permit => permit.Line == line && permit.IsHeld) is { } own)
        {
            line.Permits.Remove(own);
            _wanted.Remove(own.Entry.Id);
            return;
        }
        line.IsSignal = true;
        line.Permits.Clear();
    }

    public void NoteAwait(int awaitedId, int awaiterId)
    {
        if (Carried.Value is not { } carried)
            return;
        using (Gate.Enter(_gate))
        {
            if (awaiterId == 0)
                NoteUnseenAwait();
            else if (Array.FindAll(carried, permit => permit.Line.Permits.Contains(permit)) is [_, ..] permits)
                _awaits[awaiterId] = (awaitedId, permits);
            if (!_wanted.TryGetValue(awaitedId, out var wanted) || CircleFrom(wanted) is null)
                return;
        }
        run.Deadlocks.Suspect();
    }

    public void NoteResumed(int awaiterId)
    {
        using (Gate.Enter(_gate))
            _awaits.Remove(awaiterId);
    }

    /// <summary>A sentence for each await of a circle, or null if there is none. Call it while the run is idle.</summary>
    public List<string>? FindCircle()
    {
        // A blocked thread may carry a permit too.
        if (Array.Exists(run.Turns.Waits(), wait => wait.Piece != run.PlainBody))
            return null;
        using var locked = Gate.Enter(_gate);
        return _wanted.Values.Select(CircleFrom).FirstOrDefault(found => found is not null) is not { } circle ? null :
        [
            .. circle.Select(wanted => $"{wanted.Place ?? "An async method"} awaits a SemaphoreSlim, held by " + string.Join(
                " and ", Blockers(wanted)!.Distinct().Select(other => FormattableString.Invariant($"waiter {circle.IndexOf(other) + 1}")))
                + "."),
        ];
    }

    private List<Permit>? CircleFrom(Permit first)
    {
        List<Permit> stuck = [first];
        for (var i = 0; i < stuck.Count; i++)
        {
            if (Blockers(stuck[i]) is not { } blockers)
                return null;
            stuck.AddRange([.. blockers.Except(stuck)]);
        }
        return stuck.Exists(other => other.Line != first.Line) ? stuck : null;
    }

    // What the holders of a semaphore await, unless one of them may go on.
    private List<Permit>? Blockers(Permit wanted)
    {
        var holders = wanted.Line.Permits.Where(permit => permit.IsHeld).ToList();
        if (wanted.Entry.IsCompleted || wanted.Line.Semaphore.CurrentCount > 0 || holders.Count != wanted.Line.Size)
            return null;
        List<Permit> blockers = [];
        foreach (var held in holders)
        {
            var awaited = _awaits.Values.Where(each => each.Permits.Contains(held)).Select(each => Innermost(each.Awaited)).ToList();
            if (held.IsOutOfSight || awaited.Count == 0 || !awaited.TrueForAll(_wanted.ContainsKey))
                return null;
            blockers.AddRange(awaited.Select(id => _wanted[id]));
        }
        return blockers;
    }

    private int Innermost(int awaitedId)
    {
        for (var depth = 0; depth < _awaits.Count && _awaits.TryGetValue(awaitedId, out var inner); depth++)
            awaitedId = inner.Awaited;
        return awaitedId;
    }

    /// <summary>The permits of one semaphore that are held or asked for.</summary>
    private sealed class Line(SemaphoreSlim semaphore, int size)
    {
        public SemaphoreSlim Semaphore => semaphore;

        public int Size => size;

        public HashSet<Permit> Permits { get; } = [];

        /// <summary>Whether code has released it that had not taken it, so that it is no lock.</summary>
        public bool IsSignal { get; set; }
    }

    private sealed class Permit(Line line, Task<bool> entry)
    {
        public Line Line => line;

        public Task<bool> Entry => entry;

        public string? Place { get; init; }

        public bool IsOutOfSight { get; set; }

        public bool IsHeld => entry is { IsCompletedSuccessfully: true, Result: true } && line.Permits.Contains(this);
    }
}
