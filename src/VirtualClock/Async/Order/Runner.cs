using System.Runtime.CompilerServices;

namespace VirtualClock;

/// <summary>A thread that executes pieces, so that a run needs nothing of the pool. It stays with a run while that has more.</summary>
internal sealed class Runner : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);
    private static readonly Lock Gate = new();
    private static readonly List<Runner> Idle = [];

    private readonly ManualResetEventSlim _bell = new();
    private Piece? _piece;

    /// <summary>Has a runner execute a piece that was given the turn.</summary>
    public static void Start(Piece? piece)
    {
        if (piece is null)
            return;
        Runner? idle = null;
        lock (Gate)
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
            idle._bell.Set();
    }

    /// <summary>Executes a piece on the calling thread, then each further one that its run hands back.</summary>
    public static void Work(Piece? piece)
    {
        var thread = TrackedThread.Current;
        while (piece is not null)
            piece = Fetch(piece) ? Execute(piece, thread) : null;
    }

    public void Dispose() => _bell.Dispose();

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
            piece.Turns.Run?.Fail(error);
        }
        ExecutionContext.Restore(RunFlow.Blank);
        SynchronizationContext.SetSynchronizationContext(null);
        return thread.End(piece);
    }

    // A frame of its own, so that nothing refers to an abandoned task when the run ends.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void ExecuteItem(Piece piece)
    {
        var item = piece.Item;
        piece.Item = null;
        if (item is Task task)
            Tracking.Pool!.Execute(task);
        else if (item is Action step)
            step();
        else
            ((IThreadPoolWorkItem)item!).Execute();
    }

    private void Serve()
    {
        ExecutionContext.Restore(RunFlow.Blank);
        do
            Work(Interlocked.Exchange(ref _piece, null));
        while (WaitForWork());
        Dispose();
    }

    private bool WaitForWork()
    {
        _bell.Reset();
        lock (Gate)
            Idle.Add(this);
        while (!_bell.Wait(Patience))
        {
            lock (Gate)
            {
                if (Idle.Remove(this))
                    return false;
            }
        }
        return true;
    }
}
