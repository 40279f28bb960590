namespace VirtualClock;

// The three ways in which a thread lends out its piece's turn and counts as idle.
internal sealed partial class Turns
{
    private readonly HashSet<Piece> _nappers = [];

    /// <summary>Blocks the piece's thread until all other work is idle, and a condition holds. It then has the turn.</summary>
    /// <exception cref="OperationCanceledException">The run ended in the meantime.</exception>
    public void Settle(Piece piece, Func<bool>? condition = null)
    {
        Piece? next = null;
        piece.Thread!.CollectQueued();
        lock (_gate)
        {
            if (_run is { } live)
            {
                if (_holder == piece && _loose.Count + _settlers.Count + _sleepers.Count == 0 && !HasQueued && !live.HasFailed
                    && condition?.Invoke() != false)
                {
                    return;
                }
                Move(piece, PieceState.Waiting);
                (piece.ResumesWhen, _sleepersMayHaveWoken) = (condition, true);
                _settlers.Add(piece);
                next = Pass();
            }
        }
        Runner.Start(next);
        piece.Thread.Park(piece);
        if (IsOver)
            throw new OperationCanceledException("The clock.Run that this advance was part of has ended.");
    }

    /// <summary>Blocks the piece's thread until <see cref="EndNap"/> and then its turn, or until the run's end.</summary>
    /// <param name="piece">The calling thread's piece.</param>
    /// <param name="setAlarm">Arranges for <see cref="EndNap"/>.</param>
    public void Nap(Piece piece, Action setAlarm)
    {
        Piece? next;
        piece.Thread!.CollectQueued();

        // The clock cannot ring before the piece waits, since until then it is not idle.
        setAlarm();
        lock (_gate)
        {
            if (IsOver)
                return;
            Move(piece, PieceState.Waiting);
            _nappers.Add(piece);
            _sleepersMayHaveWoken = true;
            next = Pass();
        }
        Runner.Start(next);
        piece.Thread.Park(piece);
    }

    /// <summary>Called by a callback of the clock, which has the turn.</summary>
    public void EndNap(Piece piece)
    {
        lock (_gate)
        {
            if (_nappers.Remove(piece))
                Enqueue(piece);
        }
    }

    /// <summary>Counts a long-running task as idle until its probe is set. False if the run is over.</summary>
    /// <param name="piece">The task's piece.</param>
    /// <param name="hasWorked">False if it only answered the last probe.</param>
    public bool Sleep(Piece piece, bool hasWorked)
    {
        Piece? next;
        lock (_gate)
        {
            if (IsOver)
                return false;
            Move(piece, PieceState.Waiting);
            _sleepers.Add(piece);
            if (hasWorked)
                (Finished, _sleepersMayHaveWoken) = (unchecked(Finished + 1), true);
            next = Pass();
        }
        Runner.Start(next);
        return true;
    }

    /// <summary>Under the lock, so that nobody is still setting the probe when its owner disposes it.</summary>
    public void ForgetProbe(Piece piece)
    {
        lock (_gate)
            piece.Probe = null;
    }

    /// <summary>Tells that a sleeper got its signal. When it does so is a matter of luck, so in order it still waits for a probe.</summary>
    public void Rouse(Piece piece)
    {
        Piece? next;
        lock (_gate)
        {
            if (piece.State != PieceState.Waiting)
                return;
            if (isOrdered)
                _sleepersMayHaveWoken = true;
            else if (_sleepers.Remove(piece))
                Enqueue(piece);
            next = Pass();
        }
        Runner.Start(next);
    }
}
