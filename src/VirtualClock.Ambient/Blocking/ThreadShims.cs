using System.Diagnostics;
using States = System.Threading.ThreadState;

namespace VirtualClock.Ambient;

[Replaces(typeof(Thread))]
[StackTraceHidden]
internal static class ThreadShims
{
    public static Thread New(ThreadStart start) => New(start, 0);

    public static Thread New(ThreadStart start, int maxStackSize) =>
        RunThread.Create(own => new Thread(start is null ? start! : () => own.Run(start.Invoke), maxStackSize));

    public static Thread New(ParameterizedThreadStart start) => New(start, 0);

    public static Thread New(ParameterizedThreadStart start, int maxStackSize) =>
        RunThread.Create(own => new Thread(start is null ? start! : state => own.Run(() => start(state)), maxStackSize));

    public static void Start(Thread thread) => RunThread.Start(thread, thread.Start);

    public static void Start(Thread thread, object? state) => RunThread.Start(thread, () => thread.Start(state));

    public static void UnsafeStart(Thread thread) => RunThread.Start(thread, thread.UnsafeStart);

    public static void UnsafeStart(Thread thread, object? state) => RunThread.Start(thread, () => thread.UnsafeStart(state));

    public static void Join(Thread thread) => Join(thread, Timeout.Infinite);

    public static bool Join(Thread thread, int milliseconds) =>
        (BlockingCall.For(milliseconds) is { } call ? Join(thread, call) : null) ?? thread.Join(milliseconds);

    public static bool Join(Thread thread, TimeSpan timeout) =>
        (BlockingCall.For(timeout) is { } call ? Join(thread, call) : null) ?? thread.Join(timeout);

    public static void Sleep(int milliseconds)
    {
        if (!BlockingCall.MayBeInRun || !TrySleep(TimeSpan.FromMilliseconds(milliseconds)))
            Thread.Sleep(milliseconds);
    }

    public static void Sleep(TimeSpan span)
    {
        if (!BlockingCall.MayBeInRun || !TrySleep(span))
            Thread.Sleep(span);
    }

    public static bool Yield() => Polls.Yield() || Thread.Yield();

    public static void Interrupt(Thread thread)
    {
        if ((RunThread.Of(thread)?.Piece ?? TrackedThread.PieceOn(thread)) is not { } piece || (piece.Turns.IsOver && piece.Wait is null))
        {
            thread.Interrupt();
            return;
        }
        piece.IsInterrupted = true;
        Interlocked.MemoryBarrier();
        if (piece.Wait is { CanBeInterrupted: true } wait)
            wait.End(WaitEnd.Interrupted);
    }

    public static bool IsAlive(Thread thread) => WhenGone(thread).IsAlive;

    // To the system, a thread that waits for its turn is blocked.
    public static States ThreadState(Thread thread)
    {
        if (RunThread.Of(thread) is not { Piece: { Turns.IsOver: false } piece, HasEnded: false })
            return WhenGone(thread).ThreadState;
        var isWaiting = piece.Wait is { HasEnded: false, CanBeInterrupted: true };
        return (thread.ThreadState & States.Background) | (isWaiting ? States.WaitSleepJoin : States.Running);
    }

    // Null for a thread that is not the run's, whose end takes real time.
    private static bool? Join(Thread thread, BlockingCall call)
    {
        if (RunThread.Of(thread) is not { Piece: { } piece } own || piece.Turns != call.Piece.Turns)
            return null;
        var what = thread.Name is { } name ? $"the end of the thread {name}" : "the end of a thread";
        return call.Until(what, [piece], () => own.HasEnded, () => new([piece])) && !WhenGone(thread).IsAlive;
    }

    // A thread lives for a moment after its piece has ended.
    private static Thread WhenGone(Thread thread)
    {
        if (RunThread.Of(thread) is { HasEnded: true } && thread != Thread.CurrentThread)
        {
            using var kept = TrackedThread.Current.KeepTurn();
            thread.Join();
        }
        return thread;
    }

    private static bool TrySleep(TimeSpan span)
    {
        // A thread that code without shims has started knows its run only by its context.
        using var visit = span > TimeSpan.Zero && CurrentRun.Clock is not null && RunFlow.Owner is { } turns
            ? TrackedThread.Current.Visit(turns)
            : null;
        if (BlockingCall.For(span) is not { } call)
            return false;
        if (call.Timeout == TimeSpan.Zero && !call.Piece.IsInterrupted)
            return Polls.Yield();
        call.Sleep("Thread.Sleep");

        // A plain test moves time by advances, after which all that is due has happened.
        if (call.Piece.Turns.Run is { Clock: { Driver.IsInCallback: false } clock } run && run.PlainBody == call.Piece)
            clock.Driver.Play(clock.Timeline.Now, clock.Holds.Taken);
        return true;
    }
}

[Replaces(typeof(SpinWait))]
[Replaces(typeof(SpinLock))]
[StackTraceHidden]
internal static class SpinWaitShims
{
    public static void Enter(ref SpinLock gate, ref bool isTaken)
    {
        while (gate.IsHeld && !(gate.IsThreadOwnerTrackingEnabled && gate.IsHeldByCurrentThread) && Polls.Yield())
            continue;
        gate.Enter(ref isTaken);
    }

    // These two only show UnseenLocks that the run knows the lock.
    public static void Exit(ref SpinLock gate) => gate.Exit();

    public static void Exit(ref SpinLock gate, bool useMemoryBarrier) => gate.Exit(useMemoryBarrier);

    public static void SpinOnce(ref SpinWait spinner)
    {
        if (!TryYield(ref spinner))
            spinner.SpinOnce();
    }

    public static void SpinOnce(ref SpinWait spinner, int sleep1Threshold)
    {
        if (sleep1Threshold < -1 || !TryYield(ref spinner))
            spinner.SpinOnce(sleep1Threshold);
    }

    public static void SpinUntil(Func<bool> condition) => SpinUntil(condition, Timeout.Infinite);

    public static bool SpinUntil(Func<bool> condition, int milliseconds) =>
        condition is not null && BlockingCall.For(milliseconds) is { } call
            ? Polls.Until(condition, call)
            : SpinWait.SpinUntil(condition!, milliseconds);

    public static bool SpinUntil(Func<bool> condition, TimeSpan timeout) =>
        condition is not null && BlockingCall.For(timeout) is { } call
            ? Polls.Until(condition, call)
            : SpinWait.SpinUntil(condition!, timeout);

    // The real member would give up the core, or sleep.
    private static bool TryYield(ref SpinWait spinner)
    {
        if (!Polls.Yield())
            return false;
        RuntimeInternals.CountSpin(ref spinner);
        return true;
    }
}
