namespace VirtualClock;

/// <summary>A lock on a run's own state. Waiting for it never gives up the turn, and puts off an interrupt instead of throwing.</summary>
internal readonly struct Gate(object gate, bool wasInterrupted) : IDisposable
{
    public static Gate Enter(object gate)
    {
        var wasInterrupted = false;
        while (!Monitor.TryEnter(gate))
        {
            using var kept = TrackedThread.Current.KeepTurn();
            try
            {
                Monitor.Enter(gate);
                break;
            }
            catch (ThreadInterruptedException)
            {
                wasInterrupted = true;
            }
        }
        return new(gate, wasInterrupted);
    }

    public void Dispose()
    {
        Monitor.Exit(gate);
        if (wasInterrupted)
            Thread.CurrentThread.Interrupt();
    }
}
