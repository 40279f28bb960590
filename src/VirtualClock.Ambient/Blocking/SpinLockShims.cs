using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient;

/// <remarks>A sweep may have interrupted the holder, which then needs the turn to leave.</remarks>
[Replaces(typeof(SpinLock))]
[StackTraceHidden]
internal static class SpinLockShims
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Enter(ref SpinLock gate, ref bool isTaken)
    {
        if (!RunMonitor.IsOn || !EnterInRun(ref gate, ref isTaken))
            gate.Enter(ref isTaken);
    }

    // These only show UnseenLocks that the lock is known.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Exit(ref SpinLock gate) => gate.Exit();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Exit(ref SpinLock gate, bool useMemoryBarrier) => gate.Exit(useMemoryBarrier);

    private static bool EnterInRun(ref SpinLock gate, ref bool isTaken)
    {
        // With no timeout at all, a lock that tracks its owner still refuses to be entered twice.
        do
            gate.TryEnter(0, ref isTaken);
        while (!isTaken && Polls.Yield());
        return isTaken;
    }
}
