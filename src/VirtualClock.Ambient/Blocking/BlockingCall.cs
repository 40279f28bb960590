using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient;

/// <summary>One call of a blocking member inside a run, with what is left of its timeout.</summary>
/// <remarks>
/// There is none outside runs, nor for a timeout that is out of range. The shim then calls the real member, which has its own exceptions.
/// Shims keep their lambdas in other methods, so that this path allocates nothing.
/// </remarks>
[StackTraceHidden]
internal sealed class BlockingCall(Piece piece, TimeSpan? timeout, CancellationToken token)
{
    /// <summary>False if no thread of the process is executing a piece.</summary>
    public static bool MayBeInRun => RunMonitor.IsOn || Leftovers.Exist;

    public Piece Piece => piece;

    /// <summary>What is left of the timeout, or null if there is none.</summary>
    public TimeSpan? Timeout { get; private set; } = timeout;

    public CancellationToken Token => token;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static BlockingCall? For(int milliseconds = -1, CancellationToken token = default) =>
        MayBeInRun && TrackedThread.AtWork is { } thread ? For(thread, TimeSpan.FromMilliseconds(milliseconds), token) : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static BlockingCall? For(TimeSpan timeout, CancellationToken token = default) =>
        MayBeInRun && TrackedThread.AtWork is { } thread ? For(thread, timeout, token) : null;

    /// <summary>Reads a timeout as the runtime does, but keeps what is less than a millisecond. False if it is out of range.</summary>
    public static bool TryRead(TimeSpan span, out TimeSpan? timeout)
    {
        var milliseconds = (long)span.TotalMilliseconds;
        timeout = milliseconds == -1 ? null : new TimeSpan(Math.Max(span.Ticks, 0));
        return milliseconds is >= -1 and <= int.MaxValue;
    }

    /// <summary>Waits until the member's own non-blocking form succeeds. False if the timeout passed.</summary>
    /// <param name="what">What a report calls it.</param>
    /// <param name="resources">The objects that are signalled when it may succeed.</param>
    /// <param name="attempt">That form. Whoever signals calls it for the waiter, so that none is lost before the waiter's turn.</param>
    /// <param name="owners">Who has what it waits for.</param>
    /// <param name="kind">Asked, if the attempt must be made on the waiter's own thread.</param>
    public bool Until(
        string what, object[] resources, Func<bool> attempt, Func<Ownership>? owners = null, WaitKind kind = WaitKind.Signalled)
    {
        if (attempt())
            return true;
        if (Timeout == TimeSpan.Zero)
        {
            Polls.OfState(Polls.AnySite);
            return false;
        }
        var wait = new Wait(piece, kind, what)
        {
            Resources = resources,
            Condition = Retry,
            Timeout = Timeout,
            Token = token,
            Owners = owners,
        };
        var isMet = wait.Block();
        Timeout = wait.Timeout;
        return isMet;

        // Disposing does not end a real wait either.
        bool Retry()
        {
            try
            {
                return attempt();
            }
            catch (ObjectDisposedException)
            {
                return false;
            }
        }
    }

    /// <summary>Waits out the timeout.</summary>
    public void Sleep(string name) => new Wait(piece, WaitKind.Sleep, name) { Timeout = Timeout }.Block();

    private static BlockingCall? For(TrackedThread thread, TimeSpan span, CancellationToken token) =>
        thread.Yielding is { } piece && !CurrentRun.IsLeft && !token.IsCancellationRequested && TryRead(span, out var timeout)
            ? new(piece, timeout, token)
            : null;
}
