using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient;

/// <summary>A kind of lock that belongs to the thread which entered it.</summary>
/// <param name="What">What a report calls it.</param>
/// <param name="TryEnter">The real member, with a real timeout in milliseconds.</param>
internal sealed record LockKind(string What, Func<object, int, bool> TryEnter);

/// <summary>
/// Enters real locks for a run. If a piece that has given up the turn holds one, the wait for it is virtual. Any other holder is outside
/// the run, so the wait is real, keeps the turn and takes no virtual time.
/// </summary>
[StackTraceHidden]
internal static class Locks
{
    private const int Slice = 10;

    [ThreadStatic]
    private static object? _handedOver;

    private static int _contenders;

    /// <summary>The calling thread, if its locks are followed.</summary>
    public static TrackedThread? Caller
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => BlockingCall.MayBeInRun ? TrackedThread.AtWork : null;
    }

    /// <summary>False if the timeout passed.</summary>
    /// <param name="thread">The caller.</param>
    /// <param name="gate">The lock.</param>
    /// <param name="kind">How to enter it.</param>
    /// <param name="timeout">The timeout, as the caller wrote it.</param>
    /// <param name="waitsItsTurn">Whether it must not pass those that wait already, as a reader must not pass a writer.</param>
    public static bool Enter(TrackedThread thread, object gate, LockKind kind, TimeSpan timeout, bool waitsItsTurn = false)
    {
        if (!BlockingCall.TryRead(timeout, out var limit))
            throw new ArgumentOutOfRangeException(nameof(timeout), timeout, "Write -1 ms for no timeout, or from zero to 24 days.");

        // A loop that leaves a lock and enters it again would keep it from the waiter for ever.
        if (gate == _handedOver && gate is not null && thread.Yielding is { Turns: { IsOver: false, IsStopping: false } } piece)
        {
            _handedOver = null;
            Polls.GiveWay(piece);
        }
        var isBehind = waitsItsTurn && _contenders > 0 && Waiters.AnyFor(new Key(gate!)) && !thread.Holds(gate!);
        if ((isBehind || !kind.TryEnter(gate!, 0)) && !Contend(thread, gate!, kind, limit))
            return false;
        if (!thread.Holds(gate!))
            thread.Locks.Add(gate!);
        return true;
    }

    /// <summary>Called after the real exit.</summary>
    /// <param name="thread">The caller.</param>
    /// <param name="gate">The lock.</param>
    /// <param name="isStillHeld">Whether the caller has entered it more often than it has left.</param>
    /// <param name="isShared">Whether several waiters may now get in.</param>
    public static void Exited(TrackedThread thread, object gate, bool isStillHeld, bool isShared = false)
    {
        if (!isStillHeld)
            thread.Forget(gate);
        if (_contenders > 0 && (isShared || !isStillHeld) && Waiters.Signal(new Key(gate), isShared ? int.MaxValue : 1) > 0)
            _handedOver = isStillHeld ? null : gate;
    }

    private static bool Contend(TrackedThread thread, object gate, LockKind kind, TimeSpan? timeout)
    {
        if (timeout == TimeSpan.Zero)
        {
            Polls.OfState(Polls.AnySite);
            return false;
        }
        for (var slices = 0; thread.Yielding is { Turns.Run.Clock: { } clock } piece && (timeout is null || !CurrentRun.IsLeft);)
        {
            if (Holders(piece, gate).Length > 0 || (timeout is not null && slices * Slice > IoHold.PatienceOf(clock).TotalMilliseconds))
            {
                var isMet = WaitForHolders(piece, gate, kind, ref timeout);
                if (kind.TryEnter(gate, 0) is var hasEntered && (hasEntered || !isMet))
                    return hasEntered;
                continue;
            }

            // In slices, since a holder that runs beside this piece may yet give up the turn.
            using var kept = thread.KeepTurn();
            if (kind.TryEnter(gate, Slice))
                return true;
            slices++;
        }
        using (thread.KeepTurn())
            return kind.TryEnter(gate, (int)(timeout?.TotalMilliseconds ?? Timeout.Infinite));
    }

    private static bool WaitForHolders(Piece piece, object gate, LockKind kind, ref TimeSpan? timeout)
    {
        // A holder that runs beside this piece may have left since it was seen. From then on, only its signal tells.
        var mayHaveLeft = Holders(piece, gate).Length > 0 || timeout is null ? 1 : 0;
        var wait = new Wait(piece, WaitKind.Signalled, gate.GetType() == typeof(object) || gate is Type ? kind.What : Describe(gate, kind))
        {
            Resources = [new Key(gate)],
            EndsAtSignal = true,
            Condition = () => Interlocked.Exchange(ref mayHaveLeft, 0) == 1 && Holders(piece, gate).Length == 0,
            Timeout = timeout,
            Owners = () => new(Holders(piece, gate)),
        };
        Interlocked.Increment(ref _contenders);
        try
        {
            return wait.Block();
        }
        finally
        {
            Interlocked.Decrement(ref _contenders);
            timeout = wait.Timeout;
        }
    }

    private static string Describe(object gate, LockKind kind) =>
        kind == MonitorShims.Kind ? $"the lock on a {gate.GetType().Name.Split('`')[0]}" : kind.What;

    private static Piece[] Holders(Piece waiter, object gate) =>
        Array.FindAll(Waiters.Holding(gate), holder => holder != waiter && holder.Turns == waiter.Turns);

    // Code may lock an event, and wait for that event too.
    private readonly record struct Key(object Gate)
    {
        public bool Equals(Key other) => Gate == other.Gate;

        public override int GetHashCode() => RuntimeHelpers.GetHashCode(Gate);
    }
}
