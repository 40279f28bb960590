namespace VirtualClock;

/// <summary>Watches a <see cref="PlainRun"/>, whose body is on the caller's thread, so that only an interrupt breaks it off.</summary>
internal sealed class PlainWatch(AsyncRun run, Thread thread) : RunWatch(run)
{
    private static readonly TimeSpan InterruptEvery = TimeSpan.FromSeconds(1);

    private readonly Lock _gate = new();
    private TimeSpan _untilInterrupt;
    private bool _isStuck;
    private bool _hasLeft;

    public Piece? Body { get; set; }

    public PlainContext? Context { get; set; }

    // With nothing on the clock, or with a timeout, what the body waits for is more likely real and slow.
    private bool SeemsToWaitForClock => Run.Clock.Timeline.NextDue != Timeline.Never && Context?.WaitsForGood != false;

    private bool IsBodyBlocked => thread.ThreadState.HasFlag(ThreadState.WaitSleepJoin) && Body?.State != PieceState.Waiting;

    public override void Look(TimeSpan since)
    {
        if (_isStuck)
            Interrupt(since);
        else if (!Run.Turns.IsOver)
            base.Look(since);

        // The body may wait for another thread that advances the clock, and that thread for the body to be idle.
        if (Run.Turns.HasSettlers && IsBodyBlocked && Silent > TimeSpan.Zero)
            Excuse(Body!);
    }

    /// <summary>Called by the body's thread at its end. No interrupt comes after it.</summary>
    public AsyncRun Leave()
    {
        for (var isClear = false; !isClear;)
        {
            try
            {
                lock (_gate)
                    _hasLeft = true;
                if (_isStuck)
                    Thread.Sleep(0);
                isClear = true;
            }
            catch (ThreadInterruptedException) when (_isStuck)
            {
                // It came after the wait that it was meant for.
            }
        }
        RunMonitor.Remove(this);
        return Run;
    }

    protected override void OnStall(Stall stall, TimeSpan waited)
    {
        if (Body?.State == PieceState.Waiting)
        {
            // Pool work may block until the body moves time, as it could when nothing waited for it.
            if (stall == Stall.Blocked)
                Array.ForEach(Array.FindAll(Run.Turns.AtWork(), piece => piece.Thread!.IsBlocked), Excuse);
            else
                base.OnStall(stall, waited);
        }
        else if (IsBodyBlocked && (SeemsToWaitForClock || Silent >= Run.Clock.StallTimeout * Leniency))
        {
            _isStuck = true;
            Run.Stalled(StallReport.BlockedBody(SeemsToWaitForClock ? waited : Silent, Run));
        }
    }

    private void Excuse(Piece piece)
    {
        Run.NoteDisorder(Disorder.Blocking);
        Runner.Start(Run.Turns.Finish(piece));
    }

    // Again and again, since the body may catch the exception and wait anew.
    private void Interrupt(TimeSpan since)
    {
        lock (_gate)
        {
            if (_hasLeft || (_untilInterrupt -= since) > TimeSpan.Zero || !IsBodyBlocked)
                return;
            _untilInterrupt = InterruptEvery;
            thread.Interrupt();
        }
    }
}
