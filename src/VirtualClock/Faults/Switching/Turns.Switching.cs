namespace VirtualClock;

// How faults take the turn from a piece that could go on.
internal sealed partial class Turns
{
    public FaultInjector? Faults => faults;

    /// <summary>Whether other work could run in the place of the caller, which is executing this piece.</summary>
    public bool HasRival(Piece piece)
    {
        if (piece.State != PieceState.Running || IsStopping || _run is not { } live)
            return false;

        // A repeating timer looks due for as long as its callback runs.
        if (live.Clock.Driver.IsInCallback)
            live.Clock.Timeline.EndStep();
        return _queued.Count > 0 || (piece != live.PlainBody && live.HasWorkDueNow);
    }

    /// <summary>Lets other work go first, if the strategy wants that. It never throws, since the caller may have to leave a lock.</summary>
    public void OfferSwitch(Piece piece, in SwitchPoint point)
    {
        using (Gate.Enter(_gate))
        {
            if (_holder != piece || IsStopping || _run is not { } live || _loose.Count > 0)
                return;
            if (piece != live.PlainBody)
                QueueDueTimer(live);
            if (!faults!.Interleaver.Interrupts(piece, point.IsMinor))
                return;
        }
        faults.Story?.NoteInterruption(point);
        try
        {
            new Interruption(piece).Block();
        }
        catch (RunEndedException)
        {
            // The piece goes on to its next real wait, which ends it.
        }
    }

    // A timer that is due now races with other work, as it would on a real machine. But a test that advances the clock itself
    // counts on nothing firing while it is at work.
    private void QueueDueTimer(AsyncRun live)
    {
        if (_queuedTick is null && _loose.Count == 0 && !IsStopping && live.PlainBody?.Wait is not Interruption && live.HasWorkDueNow)
            Enqueue(_queuedTick = new Piece(this) { Item = live.FireDueWork, IsTick = true });
    }
}
