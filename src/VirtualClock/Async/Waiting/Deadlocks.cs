namespace VirtualClock;

/// <summary>The pieces that have what a wait needs. The wait is stuck if all of them are.</summary>
/// <param name="Pieces">Empty if other code may end the wait.</param>
/// <param name="IsBinding">False for a semaphore, which any code may release.</param>
internal readonly record struct Ownership(Piece[] Pieces, bool IsBinding = true);

/// <summary>Finds the waits of a run that wait for each other.</summary>
internal sealed class Deadlocks(AsyncRun run)
{
    // A piece that waits for its own semaphore looks just like one that takes permits which a timer refills.
    private const int StepsForRefill = 10_000;

    private volatile Suspicion? _suspicion;

    /// <summary>Null until the run awaits a semaphore.</summary>
    public AwaitedSemaphores? Awaited { get; set; }

    /// <summary>Whether a circle through a semaphore has outlasted the timers that might have opened it.</summary>
    public bool IsDue => _suspicion is { } circle && !run.Clock.Holds.Any && (run.IsBodyFinished
        ? !circle.IsOwn
        : run.Clock.Timeline.NextDue is var next && next > circle.Until
            && (!circle.IsOwn || next == Timeline.Never || run.Steps - circle.Steps > StepsForRefill));

    /// <summary>Called by a piece that is about to give up the turn.</summary>
    public void LookFrom(Wait wait)
    {
        if (Find(wait) is not { } stuck)
            return;
        if (stuck.TrueForAll(each => each.Owners!().IsBinding))
        {
            run.Stalled(StallReport.Deadlock(run, stuck));
            return;
        }
        var isOwn = stuck.Exists(each => each.Owners!().Pieces.Contains(each.Piece));
        if (_suspicion is not { IsOwn: false, Wait: { } earlier } || Find(earlier) is null)
            _suspicion = new(wait, isOwn, run.Clock.Timeline.LastDue, run.Steps);
    }

    /// <summary>Called when the <see cref="Awaited"/> semaphores seem to form a circle.</summary>
    public void Suspect() =>
        _suspicion = new(_suspicion is { IsOwn: false } other ? other.Wait : null, false, run.Clock.Timeline.LastDue, 0);

    /// <summary>Fails the run if the suspected circle is still there. Call it once that <see cref="IsDue"/>.</summary>
    public void Decide()
    {
        if (Interlocked.Exchange(ref _suspicion, null) is { Wait: { } wait } && Find(wait) is { } stuck)
            run.Stalled(StallReport.Deadlock(run, stuck));
        else if (Awaited?.FindCircle() is { } awaits)
            run.Stalled(StallReport.Deadlock(run, [], awaits));
    }

    // All the waits that this one depends on, if none of them can end.
    private List<Wait>? Find(Wait first)
    {
        List<Wait> stuck = [first];
        for (var i = 0; i < stuck.Count; i++)
        {
            if (stuck[i] is not { HasEnded: false, Timeout: null, Token.CanBeCanceled: false, Owners: { } owners }
                || owners().Pieces is not [_, ..] pieces)
            {
                return null;
            }
            foreach (var piece in pieces)
            {
                if (piece.Turns != run.Turns || piece.Wait is not { } next)
                    return null;
                if (!stuck.Contains(next))
                    stuck.Add(next);
            }
        }
        return stuck;
    }

    private sealed record Suspicion(Wait? Wait, bool IsOwn, long Until, long Steps);
}
