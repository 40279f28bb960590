using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient;

[Replaces(typeof(SemaphoreSlim))]
[StackTraceHidden]
internal static class SemaphoreShims
{
    // The awaits of each semaphore that had to wait, oldest first, each with its run.
    private static readonly ConditionalWeakTable<SemaphoreSlim, Queue<(Task Entry, Turns? Run)>> Lines = [];

    public static SemaphoreSlim New(int count) => count > 0 ? new PermitSemaphore(count, int.MaxValue) : new SemaphoreSlim(count);

    public static SemaphoreSlim New(int count, int most) => count > 0 ? new PermitSemaphore(count, most) : new SemaphoreSlim(count, most);

    public static void Wait(SemaphoreSlim semaphore) => Wait(semaphore, Timeout.Infinite, default);

    public static void Wait(SemaphoreSlim semaphore, CancellationToken token) => Wait(semaphore, Timeout.Infinite, token);

    public static bool Wait(SemaphoreSlim semaphore, int milliseconds) => Wait(semaphore, milliseconds, default);

    public static bool Wait(SemaphoreSlim semaphore, TimeSpan timeout) => Wait(semaphore, timeout, default);

    public static bool Wait(SemaphoreSlim semaphore, int milliseconds, CancellationToken token) =>
        BlockingCall.For(milliseconds, token) is { } call
            ? Wait(semaphore, call)
            : Outsiders(semaphore, semaphore.Wait(milliseconds, token));

    public static bool Wait(SemaphoreSlim semaphore, TimeSpan timeout, CancellationToken token) =>
        BlockingCall.For(timeout, token) is { } call ? Wait(semaphore, call) : Outsiders(semaphore, semaphore.Wait(timeout, token));

    public static Task WaitAsync(SemaphoreSlim semaphore) => WaitAsync(semaphore, Timeout.Infinite, default);

    public static Task WaitAsync(SemaphoreSlim semaphore, CancellationToken token) => WaitAsync(semaphore, Timeout.Infinite, token);

    public static Task<bool> WaitAsync(SemaphoreSlim semaphore, int milliseconds) => WaitAsync(semaphore, milliseconds, default);

    public static Task<bool> WaitAsync(SemaphoreSlim semaphore, TimeSpan timeout) => WaitAsync(semaphore, timeout, default);

    public static Task<bool> WaitAsync(SemaphoreSlim semaphore, int milliseconds, CancellationToken token) => milliseconds > 0
        ? WaitAsync(semaphore, TimeSpan.FromMilliseconds(milliseconds), token)
        : Noted(semaphore, semaphore.WaitAsync(milliseconds, token), isEndless: milliseconds < 0 && !token.CanBeCanceled);

    public static Task<bool> WaitAsync(SemaphoreSlim semaphore, TimeSpan timeout, CancellationToken token)
    {
        if (!Timeouts.IsVirtual(timeout))
            return Noted(semaphore, semaphore.WaitAsync(timeout, token), isEndless: timeout < TimeSpan.Zero && !token.CanBeCanceled);
        var atOnce = semaphore.WaitAsync(0, token);
        var mustWait = atOnce is { IsCompletedSuccessfully: true, Result: false };
        return Noted(semaphore, mustWait ? WaitInLine(semaphore, timeout, token) : atOnce, isEndless: false);
    }

    public static int Release(SemaphoreSlim semaphore) => Release(semaphore, 1);

    public static int Release(SemaphoreSlim semaphore, int count)
    {
        var thread = Locks.Caller;
        (semaphore as PermitSemaphore)?.NoteReleased(thread, count);
        if (RunMonitor.IsOn)
            RunFlow.Owner?.Run?.Deadlocks.Awaited?.NoteReleased(semaphore, count);

        // What an earlier run left waiting belongs to the run that wakes it.
        var wakesOutsider = BlockingCall.MayBeInRun && count == 1 && TryTakeFirstAwait(semaphore, out var run)
            && thread is not null && run is not { IsOver: true } && run != RunFlow.Owner;
        return Signals.After(wakesOutsider ? ReleaseOutsider(semaphore) : semaphore.Release(count), semaphore);
    }

    public static WaitHandle AvailableWaitHandle(SemaphoreSlim semaphore) => Signals.Link(semaphore, semaphore.AvailableWaitHandle);

    private static bool Outsiders(SemaphoreSlim semaphore, bool hasTaken)
    {
        if (hasTaken)
            (semaphore as PermitSemaphore)?.NoteTaker(null);
        return hasTaken;
    }

    private static bool Wait(SemaphoreSlim semaphore, BlockingCall call)
    {
        var permits = semaphore as PermitSemaphore;
        using var hold = call.Timeout != TimeSpan.Zero && permits?.IsTakenOutside == true ? IoHold.During(call.Piece) : null;
        return call.Until(
            "a SemaphoreSlim",
            [semaphore],
            () => semaphore.Wait(0) && permits?.NoteTaken(call.Piece) != false,
            permits is null ? null : () => permits.OwnersFor(call.Piece));
    }

    // Only cancellation takes a waiter out of the line, so that it cannot take a count after its timeout.
    private static async Task<bool> WaitInLine(SemaphoreSlim semaphore, TimeSpan timeout, CancellationToken token)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(token);
        CancellationShims.CancelAfter(patience, timeout);
        var entered = semaphore.WaitAsync(patience.Token);
        await entered.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!entered.IsCompletedSuccessfully)
            token.ThrowIfCancellationRequested();
        return entered.IsCompletedSuccessfully;
    }

    private static Task<bool> Noted(SemaphoreSlim semaphore, Task<bool> entry, bool isEndless)
    {
        var permits = semaphore as PermitSemaphore;
        if (permits is not null && RunMonitor.IsOn && RunFlow.Owner is { IsOrdered: true, Run: { } owner })
            (owner.Deadlocks.Awaited ??= new(owner)).NoteAsked(semaphore, permits.Permits, entry, isEndless);
        if (entry.IsCompleted)
        {
            if (entry is { IsCompletedSuccessfully: true, Result: true })
                permits?.NoteTaker(BlockingCall.MayBeInRun ? RunFlow.Owner : null);
            return entry;
        }
        var isTakenOutside = permits?.IsTakenOutside == true;
        permits?.WasAwaited = true;
        var line = Lines.GetOrCreateValue(semaphore);
        lock (line)
        {
            while (line.TryPeek(out var first) && first.Entry.IsCompleted)
                line.Dequeue();
            line.Enqueue((entry, RunFlow.Owner));
        }
        return isTakenOutside ? RealIo.Await(entry, isListening: false, default) : entry;
    }

    // The work of a waiter from outside is queued as doubtful, so that it starts at once and not in the run's turn.
    private static int ReleaseOutsider(SemaphoreSlim semaphore)
    {
        using (Outside.Disown(isWaitedFor: true))
            return semaphore.Release();
    }

    private static bool TryTakeFirstAwait(SemaphoreSlim semaphore, out Turns? run)
    {
        run = null;
        if (semaphore.CurrentCount > 0 || semaphore is PermitSemaphore { WasAwaited: false } || !Lines.TryGetValue(semaphore, out var line))
            return false;
        lock (line)
        {
            while (line.TryDequeue(out var first))
            {
                if (first.Entry.IsCompleted)
                    continue;
                (semaphore as PermitSemaphore)?.NoteTaker(first.Run);
                run = first.Run;
                return true;
            }
            return false;
        }
    }
}
