using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient;

/// <summary>What rewritten code gives a new thread to run. If a run starts that thread, it is one piece of the run.</summary>
[StackTraceHidden]
internal sealed class RunThread
{
    private static readonly ConditionalWeakTable<Thread, RunThread> All = [];
    private static readonly ConditionalWeakTable<AsyncRun, RunThread> FirstOfRun = [];

    private volatile bool _hasEnded;

    /// <summary>Null unless a run has started it.</summary>
    public Piece? Piece { get; private set; }

    public bool HasEnded => _hasEnded;

    public static RunThread? Of(Thread thread) => thread is not null && All.TryGetValue(thread, out var own) ? own : null;

    public static bool AnyIn(AsyncRun run) => FirstOfRun.TryGetValue(run, out _);

    public static Thread Create(Func<RunThread, Thread> create)
    {
        var own = new RunThread();
        var thread = create(own);
        All.Add(thread, own);
        return thread;
    }

    public static void Start(Thread thread, Action start)
    {
        if (CurrentRun.Clock is null || RunFlow.Owner is not { Run: { } run } turns || Of(thread) is not { Piece: null } own
            || !thread.ThreadState.HasFlag(System.Threading.ThreadState.Unstarted))
        {
            start();
            return;
        }
        var piece = own.Piece = new Piece(turns) { HasOwnThread = true };
        FirstOfRun.TryAdd(run, own);
        turns.Add(piece, isFromOutside: !TrackedThread.Current.WorksInOrderFor(turns));
        try
        {
            using (TrackedThread.Current.KeepTurn())
                start();
        }
        catch
        {
            own.Piece = null;
            Runner.Start(turns.Finish(piece));
            throw;
        }
        run.OnEnd(() => own.LetProcessEnd(thread));
    }

    public void Run(Action work)
    {
        if (Piece is not { } piece)
        {
            work();
            return;
        }
        var thread = TrackedThread.Current;
        piece.Turns.Arrive(piece, thread);
        thread.Begin(piece);
        if (!piece.Turns.DropsWork)
            BackgroundFailures.Guard(piece.Turns, work);
        using (Gate.Enter(this))
            _hasEnded = true;
        Waiters.Signal(piece);
        TrackedThread.ForgetInterrupt();
        Runner.Start(thread.End(piece));
    }

    private void LetProcessEnd(Thread thread)
    {
        using (Gate.Enter(this))
        {
            if (!_hasEnded)
                thread.IsBackground = true;
        }
    }
}
