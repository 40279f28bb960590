using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace VirtualClock;

/// <summary>The one way to wait: a piece gives up the turn until a condition holds or a virtual timeout passes.</summary>
/// <param name="piece">The calling thread's piece.</param>
/// <param name="kind">How the run learns that the wait is over.</param>
/// <param name="what">What it is for, as in "a lock".</param>
[StackTraceHidden]
[SuppressMessage("Design", "CA1001", Justification = "The alarm is stopped when the wait ends.")]
internal class Wait(Piece piece, WaitKind kind, string what) : ILeftover
{
    private readonly object _gate = new();
    private volatile WaitEnd _end;
    private Alarm? _alarm;
    private TimeSpan? _waitedAlone;

    public Piece Piece => piece;

    public WaitKind Kind => kind;

    public string What => what;

    /// <summary>The objects whose signals may end it.</summary>
    public object[] Resources { get; init; } = [];

    /// <summary>Takes what it waits for, if that is there. For a signalled wait, any thread may call it.</summary>
    public Func<bool>? Condition { get; init; }

    /// <summary>Whether a signal ends it even if its condition does not hold yet.</summary>
    public bool EndsAtSignal { get; init; }

    /// <summary>The timeout, or null. Afterwards it is what was left of it.</summary>
    public TimeSpan? Timeout { get; set; }

    public CancellationToken Token { get; init; }

    /// <summary>Who has what it waits for, if that can be known.</summary>
    public Func<Ownership>? Owners { get; init; }

    public bool HasEnded => _end != WaitEnd.None;

    public bool CanBeInterrupted => kind is not (WaitKind.Settle or WaitKind.Poll or WaitKind.Yield);

    public IEnumerable<string> Names => HasEnded ? [] : [kind == WaitKind.Sleep ? what : $"a thread that waits for {what}"];

    /// <summary>Its place among its run's waits, while the piece is suspended.</summary>
    public LinkedListNode<Wait>? Node { get; set; }

    /// <summary>Whether a report names it. Its thread then fills in the <see cref="Place"/> when it is released.</summary>
    public bool IsReported { get; set; }

    public string? Place { get; private set; }

    /// <summary>Blocks until the wait is over and the piece has the turn again. False if it timed out.</summary>
    /// <exception cref="RunEndedException">The run has failed.</exception>
    public bool Block()
    {
        var thread = piece.Thread!;
        using (thread.KeepTurn())
        using (piece.Turns.Run?.Clock.Driver.SuspendCallback(this))
        {
            thread.CollectQueued();
            var cancellation = Token.UnsafeRegister(static wait => ((Wait)wait!).End(WaitEnd.Cancelled), this);
            Waiters.Add(this);
            if (piece.IsInterrupted && CanBeInterrupted)
                End(WaitEnd.Interrupted);
            else if (kind != WaitKind.Signalled || Condition is null || !TryEnd())
                Suspend();
            while (_end is var end && (piece.State is PieceState.Queued or PieceState.Waiting || end == WaitEnd.None))
                GoOnWaiting(thread);
            Waiters.Leave(this);
            cancellation.Unregister();
            StopAlarm();
        }
        piece.Waits = unchecked(piece.Waits + (kind is WaitKind.Poll or WaitKind.Yield ? 0 : 1));
        piece.IsInterrupted &= _end != WaitEnd.Interrupted;
        if (_end == WaitEnd.Released && IsReported)
            Place = UserCode.PlaceIn(new StackTrace(fNeedFileInfo: true));
        return _end switch
        {
            WaitEnd.Cancelled => throw new OperationCanceledException(Token),
            WaitEnd.Interrupted => throw new ThreadInterruptedException(),
            WaitEnd.Released => throw new RunEndedException(),
            _ => _end == WaitEnd.Met,
        };
    }

    /// <summary>Ends it if its condition holds.</summary>
    public bool TryEnd() => End(WaitEnd.Met, Condition);

    /// <summary>Ends it, unless it has ended or the condition is false, and queues its piece.</summary>
    public bool End(WaitEnd end, Func<bool>? condition = null)
    {
        using (Gate.Enter(_gate))
        {
            if (HasEnded || condition?.Invoke() == false)
                return false;
            _end = end;
        }
        Waiters.Remove(this);
        piece.Turns.Resume(this);
        return true;
    }

    /// <summary>Called when its run is over. It goes on in real time, until the clock's next run takes it back.</summary>
    public virtual void Outlive()
    {
        if (!CanBeInterrupted)
            End(kind == WaitKind.Settle ? WaitEnd.Released : WaitEnd.Met);
        using (Gate.Enter(_gate))
        {
            if (HasEnded || _waitedAlone is not null || !piece.Turns.IsOver)
                return;
            _waitedAlone = TimeSpan.Zero;
            StopAlarm();
        }
        if (!piece.IsStopped)
            piece.Turns.Leftovers.Add(this);
    }

    public void TakeBack(AsyncRun run)
    {
        using var locked = Gate.Enter(_gate);
        if (HasEnded)
            return;
        (piece.Turns, piece.IsFixtures, _waitedAlone) = (run.Turns, run.Turns.Leftovers.StandStill, null);
        Suspend();
    }

    public void GoOnInRealTime()
    {
        _waitedAlone = TimeSpan.Zero;
        piece.Thread!.Unpark();
    }

    public void Discard() => End(WaitEnd.Released);

    /// <summary>Parks the thread until it is told to look again. False if the real timeout passed.</summary>
    protected virtual bool Park(TrackedThread thread, int milliseconds) => thread.Park(milliseconds);

    private void Suspend()
    {
        // The alarm cannot ring before the piece is suspended, since until then the run is not idle.
        if (piece.Turns.Run?.Clock.Timeline is { } timeline && Timeout is { } timeout)
            timeline.AddAfter(_alarm = new Alarm(timeline, this, timeline.Now), timeout.Ticks);
        if (Owners is not null)
            piece.Turns.Run?.Deadlocks.LookFrom(this);
        piece.Turns.Suspend(this, hasWorked: kind != WaitKind.Poll);
    }

    private void GoOnWaiting(TrackedThread thread)
    {
        try
        {
            if (piece.State is PieceState.Queued or PieceState.Waiting)
                Park(thread, System.Threading.Timeout.Infinite);
            else if (piece.Turns.IsOver)
                WaitAlone(thread);
            else if (kind == WaitKind.Sleep || (kind == WaitKind.Signalled && Condition is null) || !TryEnd())
                piece.Turns.Suspend(this, hasWorked: false);
        }
        catch (ThreadInterruptedException)
        {
            piece.IsInterrupted = true;
            End(WaitEnd.Interrupted);
        }
    }

    // No run looks for signals that were not told, so the thread does, ever more seldom.
    private void WaitAlone(TrackedThread thread)
    {
        Outlive();
        if (_waitedAlone is not { } waited || HasEnded || (Condition is not null && TryEnd()))
            return;
        var timeout = piece.Turns.Leftovers.StandStill ? null : Timeout;
        var rest = Math.Ceiling(((timeout ?? TimeSpan.MaxValue) - waited).TotalMilliseconds);
        var slice = (int)Math.Min(rest, Math.Clamp(waited.TotalMilliseconds / 4, 10, 1000));
        if (slice <= 0)
            End(WaitEnd.TimedOut, () => piece.Turns.IsOver);
        else if (!Park(thread, slice))
            _waitedAlone += TimeSpan.FromMilliseconds(slice);
    }

    private void StopAlarm()
    {
        if (Interlocked.Exchange(ref _alarm, null) is not { } alarm)
            return;
        alarm.Dispose();
        Timeout = new TimeSpan(Math.Max(0, Timeout!.Value.Ticks - (alarm.Timeline.Now - alarm.SetAt)));
    }

    /// <summary>The timeout of a wait, in the clock's queue.</summary>
    internal sealed class Alarm(Timeline timeline, Wait wait, long setAt) : WorkItem(timeline)
    {
        public long SetAt => setAt;

        public bool IsPolls => wait.Kind == WaitKind.Poll;

        public override string Name => wait.Kind is WaitKind.Sleep or WaitKind.Poll ? wait.What : $"the timeout of a wait for {wait.What}";

        public override void Invoke()
        {
            if (wait.Kind != WaitKind.Signalled || wait.Condition is null || !wait.TryEnd())
                wait.End(WaitEnd.TimedOut);
        }

        public override void Dispose() => Timeline.Cancel(this);
    }
}
