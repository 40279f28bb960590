using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient;

/// <remarks>Nobody can be told of a real pulse, so those that wait in a run stand in a line of their own.</remarks>
[Replaces(typeof(Monitor))]
[StackTraceHidden]
internal static class MonitorShims
{
    internal static readonly LockKind Kind = new("a lock", Monitor.TryEnter);

    // Each line is guarded by its own monitor.
    private static readonly ConditionalWeakTable<object, List<StrongBox<bool>>> Lines = [];
    private static int _waiting;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Enter(object gate)
    {
        if (Locks.Caller is { } thread)
            Locks.Enter(thread, gate, Kind, Timeout.InfiniteTimeSpan);
        else
            Monitor.Enter(gate);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Enter(object gate, ref bool isTaken)
    {
        if (Locks.Caller is { } thread && !isTaken)
            isTaken = Locks.Enter(thread, gate, Kind, Timeout.InfiniteTimeSpan);
        else
            Monitor.Enter(gate, ref isTaken);
    }

    public static bool TryEnter(object gate) => TryEnter(gate, 0);

    public static bool TryEnter(object gate, int milliseconds) => Locks.Caller is { } thread && milliseconds >= -1
        ? Locks.Enter(thread, gate, Kind, TimeSpan.FromMilliseconds(milliseconds))
        : Monitor.TryEnter(gate, milliseconds);

    public static bool TryEnter(object gate, TimeSpan timeout) =>
        Locks.Caller is { } thread ? Locks.Enter(thread, gate, Kind, timeout) : Monitor.TryEnter(gate, timeout);

    public static void TryEnter(object gate, ref bool isTaken) => TryEnter(gate, 0, ref isTaken);

    public static void TryEnter(object gate, int milliseconds, ref bool isTaken)
    {
        if (isTaken)
            Monitor.TryEnter(gate, milliseconds, ref isTaken);
        isTaken = TryEnter(gate, milliseconds);
    }

    public static void TryEnter(object gate, TimeSpan timeout, ref bool isTaken)
    {
        if (isTaken)
            Monitor.TryEnter(gate, timeout, ref isTaken);
        isTaken = TryEnter(gate, timeout);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Exit(object gate)
    {
        Monitor.Exit(gate);
        if (Locks.Caller is { } thread)
            Locks.Exited(thread, gate, Monitor.IsEntered(gate));
    }

    public static bool Wait(object gate) => Wait(gate, Timeout.Infinite);

    public static bool Wait(object gate, int milliseconds) =>
        BlockingCall.For(milliseconds) is { } call && Monitor.IsEntered(gate) ? Wait(gate, call) : Monitor.Wait(gate, milliseconds);

    public static bool Wait(object gate, TimeSpan timeout) =>
        BlockingCall.For(timeout) is { } call && Monitor.IsEntered(gate) ? Wait(gate, call) : Monitor.Wait(gate, timeout);

    public static bool Wait(object gate, int milliseconds, bool _) => Wait(gate, milliseconds);

    public static bool Wait(object gate, TimeSpan timeout, bool _) => Wait(gate, timeout);

    public static void Pulse(object gate)
    {
        if (_waiting == 0 || !TryPulse(gate))
            Monitor.Pulse(gate);
    }

    public static void PulseAll(object gate)
    {
        Monitor.PulseAll(gate);
        while (_waiting > 0 && TryPulse(gate))
            continue;
    }

    private static bool TryPulse(object gate)
    {
        if (!Monitor.IsEntered(gate) || !Lines.TryGetValue(gate, out var line) || line is not [var first, ..])
            return false;
        line.RemoveAt(0);
        first.Value = true;
        Waiters.Signal(first);
        return true;
    }

    private static bool Wait(object gate, BlockingCall call)
    {
        var (line, pulse, depth) = (Lines.GetOrCreateValue(gate), new StrongBox<bool>(), 0);
        line.Add(pulse);
        Interlocked.Increment(ref _waiting);
        for (; Monitor.IsEntered(gate); depth++)
            Exit(gate);
        try
        {
            if (call.Timeout != TimeSpan.Zero)
                call.Until("Monitor.Pulse", [pulse], () => Volatile.Read(ref pulse.Value));
            else
                Polls.Yield();
        }
        finally
        {
            Interlocked.Decrement(ref _waiting);
            EnterAgain(gate, depth, call.Piece);
            line.Remove(pulse);
        }
        return pulse.Value;
    }

    // The caller's lock statement will leave the monitor however the wait ended, so an interrupt must wait for the next wait.
    private static void EnterAgain(object gate, int depth, Piece piece)
    {
        var wasInterrupted = false;
        while (depth > 0)
        {
            try
            {
                Enter(gate);
                depth--;
            }
            catch (ThreadInterruptedException)
            {
                wasInterrupted = true;
            }
        }
        piece.IsInterrupted |= wasInterrupted;
    }
}

/// <summary>The rewriter puts these around a method that is marked as synchronized, in place of the runtime's own lock.</summary>
[StackTraceHidden]
internal static class Synchronized
{
    public static object Enter(object gate)
    {
        MonitorShims.Enter(gate);
        return gate;
    }

    public static object EnterStatic(RuntimeTypeHandle type) => Enter(Type.GetTypeFromHandle(type)!);

    public static void Exit(object gate) => MonitorShims.Exit(gate);
}
