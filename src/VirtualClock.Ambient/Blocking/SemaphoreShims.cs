using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient;

[Replaces(typeof(SemaphoreSlim))]
[StackTraceHidden]
internal static class SemaphoreShims
{
    // The awaits of each semaphore that outside code has awaited too, oldest first, each with its run.
    private static readonly ConditionalWeakTable<SemaphoreSlim, Queue<(Task Entry, Turns? Run)>> Lines = [];

    public static SemaphoreSlim New(int count) => count > 0 ? new PermitSemaphore(count, int.MaxValue) : new SemaphoreSlim(count);

    public static SemaphoreSlim New(int count, int most) => count > 0 ? new PermitSemaphore(count, most) : new SemaphoreSlim(count, most);

    public static void Wait(SemaphoreSlim semaphore) => Wait(semaphore, Timeout.Infinite, default);

    public static void Wait(SemaphoreSlim semaphore, CancellationToken token) => Wait(semaphore, Timeout.Infinite, token);

    public static bool Wait(SemaphoreSlim semaphore, int milliseconds) => Wait(semaphore, milliseconds, default);

    public static bool Wait(SemaphoreSlim semaphore, TimeSpan timeout) => Wait(semaphore, timeout, default);

    public static bool Wait(SemaphoreSlim semaphore, int milliseconds, CancellationToken token) =>
        BlockingCall.For(milliseconds, token) is { } call ? Wait(semaphore, call) : semaphore.Wait(milliseconds, token);

    public static bool Wait(SemaphoreSlim semaphore, TimeSpan timeout, CancellationToken token) =>
        BlockingCall.For(timeout, token) is { } call ? Wait(semaphore, call) : semaphore.Wait(timeout, token);

    public static Task WaitAsync(SemaphoreSlim semaphore) => WaitAsync(semaphore, Timeout.Infinite, default);

    public static Task WaitAsync(SemaphoreSlim semaphore, CancellationToken token) => WaitAsync(semaphore, Timeout.Infinite, token);

    public static Task<bool> WaitAsync(SemaphoreSlim semaphore, int milliseconds) => WaitAsync(semaphore, milliseconds, default);

    public static Task<bool> WaitAsync(SemaphoreSlim semaphore, TimeSpan timeout) => WaitAsync(semaphore, timeout, default);

    public static Task<bool> WaitAsync(SemaphoreSlim semaphore, int milliseconds, CancellationToken token) => milliseconds > 0
        ? WaitAsync(semaphore, TimeSpan.FromMilliseconds(milliseconds), token)
        : Noted(semaphore, semaphore.WaitAsync(milliseconds, token));

    public static Task<bool> WaitAsync(SemaphoreSlim semaphore, TimeSpan timeout, CancellationToken token)
    {
        if (!Timeouts.IsVirtual(timeout))
            return Noted(semaphore, semaphore.WaitAsync(timeout, token));
        var atOnce = semaphore.WaitAsync(0, token);
        return atOnce is { IsCompletedSuccessfully: true, Result: false } ? Noted(semaphore, WaitInLine(semaphore, timeout, token)) : atOnce;
    }

    public static int Release(SemaphoreSlim semaphore) => Release(semaphore, 1);

    public static int Release(SemaphoreSlim semaphore, int count) =>
        Signals.After(BlockingCall.MayBeInRun ? ReleaseNearRuns(semaphore, count) : semaphore.Release(count), semaphore);

    public static WaitHandle AvailableWaitHandle(SemaphoreSlim semaphore) => Signals.Link(semaphore, semaphore.AvailableWaitHandle);

    private static bool Wait(SemaphoreSlim semaphore, BlockingCall call)
    {
        var permits = semaphore as PermitSemaphore;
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

    private static Task<bool> Noted(SemaphoreSlim semaphore, Task<bool> entry)
    {
        if (entry.IsCompleted)
            return entry;
        var line = Lines.GetOrCreateValue(semaphore);
        lock (line)
        {
            while (line.TryPeek(out var first) && first.Entry.IsCompleted)
                line.Dequeue();
            line.Enqueue((entry, RunFlow.Owner));
        }
        return entry;
    }

    // The work of a waiter from outside is queued as doubtful, so that it starts at once and not in the run's turn.
    private static int ReleaseNearRuns(SemaphoreSlim semaphore, int count)
    {
        (semaphore as PermitSemaphore)?.NoteReleased(TrackedThread.AtWork?.Yielding, count);
        if (TrackedThread.AtWork is null || count != 1 || !WakesOutsider(semaphore))
            return semaphore.Release(count);
        using (Outside.Disown(isWaitedFor: true))
            return semaphore.Release(count);
    }

    // What an earlier run left waiting belongs to the run that wakes it.
    private static bool WakesOutsider(SemaphoreSlim semaphore)
    {
        if (!Lines.TryGetValue(semaphore, out var line))
            return false;
        lock (line)
        {
            while (line.TryDequeue(out var first))
            {
                if (!first.Entry.IsCompleted)
                    return first.Run is not { IsOver: true } && first.Run != RunFlow.Owner;
            }
            return false;
        }
    }
}

/// <summary>A semaphore that starts with permits, and so may serve as a lock. It knows which pieces have taken them.</summary>
internal sealed class PermitSemaphore(int permits, int most) : SemaphoreSlim(permits, most)
{
    private readonly int _permits = permits;
    private readonly bool _isMadeInRun = CurrentRun.Clock is not null;
    private List<Piece>? _holders;
    private bool _isSignal;

    private List<Piece> Holders => _holders ?? Interlocked.CompareExchange(ref _holders, [], null) ?? _holders;

    /// <summary>Always true, so that it can end a condition.</summary>
    public bool NoteTaken(Piece piece)
    {
        using var locked = Gate.Enter(Holders);
        if (!(_isSignal |= Holders.Count == _permits))
            Holders.Add(piece);
        return true;
    }

    public void NoteReleased(Piece? piece, int count)
    {
        if (_holders is null)
            return;
        using var locked = Gate.Enter(_holders);
        for (; count > 0 && _holders.Count > 0 && !_isSignal; count--)
            _isSignal = !_holders.Remove(_holders.Find(each => each == piece) ?? _holders.Find(each => each.State == PieceState.Done)!);
    }

    /// <summary>Nobody, unless the run has all its permits and each has so far been given back by whoever took it.</summary>
    public Ownership OwnersFor(Piece waiter)
    {
        using var locked = Gate.Enter(Holders);
        var isOwned = !_isSignal && Holders.Count == _permits && (_isMadeInRun || !Holders.Contains(waiter));
        return new(isOwned ? [.. Holders] : [], IsBinding: false);
    }
}
