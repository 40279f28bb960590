using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient;

/// <summary>
/// The rewriter calls these wherever a sweep may interrupt a task. Their arguments are those of a <see cref="SwitchPoint"/>, and are
/// constants, so that code outside sweeps pays for the test of one flag.
/// </summary>
[StackTraceHidden]
internal static class Switches
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Before(string what, string? method, int line)
    {
        if (Interleaver.AnyWatches)
            Reach(what, method, line, isMinor: false, isAfter: false);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void BeforeMinor(string what, string? method, int line)
    {
        if (Interleaver.AnyWatches)
            Reach(what, method, line, isMinor: true, isAfter: false);
    }

    /// <summary>After a call that lets other tasks see something, since plain code may follow that should have come first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void After(string what, string? method, int line)
    {
        if (Interleaver.AnyWatches)
            Reach(what, method, line, isMinor: true, isAfter: true);
    }

    /// <summary><see cref="Before"/> and <see cref="Polls.OfState"/> behind one flag, since the read costs next to nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void BeforePoll(string what, string? method, int line, int site)
    {
        if (RunMonitor.IsOn)
            ReachPoll(what, method, line, site);
    }

    /// <summary>Is given what an awaiter's IsCompleted said, and returns it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AtTaskAwait(bool isCompleted, string what, string? method, int line)
    {
        if (Interleaver.AnyWatches && isCompleted)
            Reach(what, method, line, isMinor: false, isAfter: false);
        return isCompleted;
    }

    /// <summary>The same for any other awaiter, of whose wait the runtime may tell nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AtOtherAwait(bool isCompleted, string what, string? method, int line)
    {
        if (!isCompleted && RunMonitor.IsOn)
            AwaitedSemaphores.NoteUnseenAwait();
        return AtTaskAwait(isCompleted, what, method, line);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void ReachPoll(string what, string? method, int line, int site)
    {
        Polls.OfState(site);
        Before(what, method, line);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Reach(string what, string? method, int line, bool isMinor, bool isAfter)
    {
        if (TrackedThread.AtWork?.Yielding is not { Doubt: 0, Turns: { Faults: { } faults, IsStopping: false, IsOver: false } turns } piece)
            return;
        var point = new SwitchPoint(what, method, line, isMinor, isAfter);
        if (faults.Interrupts && turns.HasRival(piece) && !CurrentRun.IsLeft && !UnseenLocks.AreHeld(point))
            turns.OfferSwitch(piece, point);
        if (!isAfter)
            faults.Story?.NotePoint(point);
    }
}
