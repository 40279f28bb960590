using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace VirtualClock;

// How a thread blocks while its piece does not have the turn, and when it must not give the turn up.
[SuppressMessage("Design", "CA1001", Justification = "It lives as long as its thread.")]
internal sealed partial class TrackedThread
{
    private static readonly ConditionalWeakTable<Thread, TrackedThread> ByThread = [];
    private static readonly ManualResetEvent AlwaysSet = new(true);

    private readonly ManualResetEventSlim _bell = new(false, spinCount: 0);
    private volatile AutoResetEvent? _probe;
    private volatile int _keepsTurn;
    private uint _vainSpins;
    private (bool IsDisowned, bool IsIgnored) _newWork;

    private TrackedThread() => ByThread.AddOrUpdate(_thread, this);

    /// <summary>The calling thread, if it is executing a piece.</summary>
    public static TrackedThread? AtWork => _current is { _stints.Count: > 0 } thread ? thread : null;

    /// <summary>The piece that may give up the turn when the thread waits. Its run may have passed and ended.</summary>
    public Piece? Yielding =>
        _keepsTurn == 0 && _stints is [.., { Piece: var piece }] && (piece.Doubt == 0 || RunFlow.Value == piece.Turns)
        && !(piece.Turns.IsOver && (piece.IsStopped || piece.Turns.Leftovers.AreDiscarded))
            ? piece
            : null;

    /// <summary>The locks that it holds, as far as shims have told.</summary>
    public List<object> Locks { get; } = [];

    /// <summary>Whether it waits where its run cannot see. Only the watchdog asks.</summary>
    public bool IsBlocked => _thread.ThreadState.HasFlag(ThreadState.WaitSleepJoin) && PieceOn(_thread)?.Wait is null;

    /// <summary>The piece that another thread is executing.</summary>
    public static Piece? PieceOn(Thread thread) =>
        ByThread.TryGetValue(thread, out var known) ? known._stints.ToArray().LastOrDefault().Piece : null;

    /// <summary>Whether a run started another thread, which may have ended since.</summary>
    public static bool IsStartedByRun(Thread thread) => ByThread.TryGetValue(thread, out var known) && known._isStartedByRun;

    /// <summary>Takes away an interrupt that is pending on the calling thread. A sleep would do so too, but gives up the core.</summary>
    public static void ForgetInterrupt()
    {
        try
        {
            AlwaysSet.WaitOne(0);
        }
        catch (ThreadInterruptedException)
        {
            // It was meant for work that has ended.
        }
    }

    public bool Holds(object gate) => IndexOf(gate) >= 0;

    public void Forget(object gate)
    {
        if (IndexOf(gate) is >= 0 and var index)
            Locks.RemoveAt(index);
    }

    /// <summary>Until the result is disposed, its waits are real and keep the turn.</summary>
    public KeptTurn KeepTurn()
    {
        _keepsTurn++;
        return new(this);
    }

    /// <summary>Until the result is disposed it keeps the turn, and the work that it queues is doubtful or not followed at all.</summary>
    public IDisposable Disown(bool isWaitedFor)
    {
        var (before, kept) = (_newWork, KeepTurn());
        _newWork = (true, !isWaitedFor);
        return System.Reactive.Disposables.Disposable.Create(() =>
        {
            _newWork = before;
            kept.Dispose();
        });
    }

    /// <summary>Blocks until <see cref="Unpark"/>, or for no reason. False if the real timeout passed.</summary>
    public bool Park(int milliseconds)
    {
        // The turn often comes back within microseconds. The bell's own spinning gives up the core, which costs milliseconds under load.
        // But where cores are short, spinning only keeps out the thread that has the turn, so it is then tried only now and again.
        var isTried = Environment.ProcessorCount > 1 && (_vainSpins < 4 || _vainSpins % 32 == 0);
        for (var spins = isTried ? 200 : 0; spins > 0 && !_bell.IsSet; spins--)
            Thread.SpinWait(4);
        _vainSpins = isTried && _bell.IsSet ? 0 : unchecked(_vainSpins + 1);
        var wasRung = _bell.Wait(milliseconds);
        _bell.Reset();
        return wasRung;
    }

    /// <summary><see cref="Park"/> between pieces, where an interrupt has nothing to end.</summary>
    public bool ParkQuietly(int milliseconds)
    {
        try
        {
            return Park(milliseconds);
        }
        catch (ThreadInterruptedException)
        {
            return true;
        }
    }

    /// <summary>Unless the piece may go on, calls a wait with a handle that <see cref="Unpark"/> sets.</summary>
    public bool ParkOr(Piece piece, Func<IntPtr, bool> wait)
    {
        _probe ??= new(false);
        Interlocked.MemoryBarrier();
        return piece.State is PieceState.Queued or PieceState.Waiting && wait(_probe.SafeWaitHandle.DangerousGetHandle());
    }

    public void Unpark()
    {
        using var kept = Current.KeepTurn();
        Interlocked.MemoryBarrier();
        _probe?.Set();
        _bell.Set();
    }

    /// <summary>Blocks until a piece that it is to execute has the turn.</summary>
    public void AwaitTurn(Piece piece)
    {
        using var kept = KeepTurn();
        while (piece.State == PieceState.Queued)
            ParkQuietly(Timeout.Infinite);
    }

    /// <summary>Waits for another run without lending out a turn. The pool replaces a thread that waits for a task.</summary>
    public void WaitUnseen(Task task)
    {
        using var kept = KeepTurn();
        CollectQueued();
        task.Wait();
    }

    // By reference, since a lock may be any object.
    private int IndexOf(object gate)
    {
        var index = Locks.Count - 1;
        while (index >= 0 && Locks[index] != gate)
            index--;
        return index;
    }

    public readonly struct KeptTurn(TrackedThread thread) : IDisposable
    {
        public void Dispose() => thread._keepsTurn--;
    }
}
