using System.Runtime.CompilerServices;

namespace VirtualClock;

/// <summary>A thread that executes pieces, so that a run needs nothing of the pool. It stays with a run while that has more.</summary>
internal sealed class Runner
{
    private const int Patience = 10_000;

    private static readonly List<Runner> Idle = [];

    private TrackedThread? _thread;
    private volatile Piece? _piece;

    /// <summary>Has a runner execute a piece that was given the turn.</summary>
    public static void Start(Piece? piece)
    {
        if (piece is null)
            return;
        Runner? idle = null;
        using (Gate.Enter(Idle))
        {
            if (Idle.Count > 0)
            {
                idle = Idle[^1];
                Idle.RemoveAt(Idle.Count - 1);
            }
        }
        var runner = idle ?? new Runner();
        runner._piece = piece;
        if (idle is null)
            new Thread(runner.Serve) { IsBackground = true, Name = "VirtualClock runner" }.UnsafeStart();
        else
            idle._thread!.Unpark();
    }

    /// <summary>Executes a piece on the calling thread, then each further one that its run hands back.</summary>
    public static void Work(Piece? piece)
    {
        var thread = TrackedThread.Current;
        while (piece is not null)
            piece = Fetch(piece) ? Execute(piece, thread) : null;
    }

    // False if the piece is not this runner's to execute after all. The waits here are for a thread that is a few instructions from
    // queueing the item or from reporting that it took it, or for a worker to reach an item in an outside thread's own queue.
    private static bool Fetch(Piece piece)
    {
        for (var spinner = default(SpinWait); piece.Item is null; spinner.SpinOnce())
        {
            if (piece.Thread is not null || piece.State != PieceState.Running)
                break;
            piece.Source?.Collect();
            if (piece.Item is not null)
                break;
            if (QueuedWork.IsShared(piece.WorkId))
                piece.Turns.Loosen(piece);
            else
                PoolQueues.Collect([piece.WorkId]);
        }
        return piece.Item is not null;
    }

    private static Piece? Execute(Piece piece, TrackedThread thread)
    {
        thread.Begin(piece);
        try
        {
            ExecuteItem(piece);
        }
        catch (Exception error)
        {
            BackgroundFailures.Report(piece.Turns, error);
        }
        ExecutionContext.Restore(RunFlow.Blank);
        SynchronizationContext.SetSynchronizationContext(null);
        TrackedThread.ForgetInterrupt();
        return thread.End(piece);
    }

    // A frame of its own, so that nothing refers to an abandoned task when the run ends.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void ExecuteItem(Piece piece)
    {
        var item = piece.Item;
        piece.Item = null;
        if (item is Action step)
            step();
        else if (piece.Turns.DropsWork)
            return;
        else if (item is Task task)
            Tracking.Pool!.Execute(task);
        else
            ((IThreadPoolWorkItem)item!).Execute();
    }

    private void Serve()
    {
        ExecutionContext.Restore(RunFlow.Blank);
        do
            Work(Interlocked.Exchange(ref _piece, null));
        while (WaitForWork());
    }

    private bool WaitForWork()
    {
        _thread = TrackedThread.Current;
        using (Gate.Enter(Idle))
            Idle.Add(this);
        while (_piece is null)
        {
            if (_thread.ParkQuietly(Patience))
                continue;
            using var locked = Gate.Enter(Idle);
            if (Idle.Remove(this))
                return false;
        }
        return true;
    }
}
