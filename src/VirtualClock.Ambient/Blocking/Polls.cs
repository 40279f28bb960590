using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient;

/// <summary>
/// Counts how often a piece reads the time or a flag without ever waiting. The rewriter calls this before each such read. A long
/// computation reads them too, so the counts are high, and time then moves only as fast as real reads would take.
/// </summary>
[StackTraceHidden]
internal sealed class Polls
{
    /// <summary>For a poll that a shim makes, and that could be in any loop.</summary>
    public const int AnySite = -1;

    private const int PerYield = 100_000;
    private const int UntilIdle = 5_000_000;
    private const int PerStep = 1_000;
    private const int WeightOfYield = 100;

    // A piece that has been seen to spin will do so again.
    private const int HeadStart = UntilIdle - 2 * PerYield;

    [ThreadStatic]
    private static Polls? _current;

    // A loop around Task.Yield goes on in a new piece each time.
    private static readonly AsyncLocal<Carried?> AcrossYields = new();

    private Piece? _piece;
    private int _waits;
    private long _count;
    private long _sites;
    private long _idleSince;
    private bool _readsTime;
    private bool _hasCarried;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void OfTime(int site)
    {
        if (RunMonitor.IsOn)
            OfCaller()?.Count(site, 1, readsTime: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void OfState(int site)
    {
        if (RunMonitor.IsOn)
            OfCaller()?.Count(site, 1, readsTime: false);
    }

    /// <summary>Lets the work that is queued go first. False outside runs.</summary>
    public static bool Yield()
    {
        if (!RunMonitor.IsOn || OfCaller() is not { } polls)
            return false;
        if (polls._count < UntilIdle)
            GiveWay(polls._piece!);
        polls.Count(AnySite, WeightOfYield, readsTime: false);
        return true;
    }

    public static void GiveWay(Piece piece) => new Wait(piece, WaitKind.Yield, "its turn").Block();

    /// <summary>Called before an await of <see cref="Task.Yield"/>, which counts only in a loop that polls.</summary>
    public static void BeforeAsyncYield()
    {
        if (!RunMonitor.IsOn || OfCaller() is not { _count: > 0, _hasCarried: false, _piece.Turns.Run.Clock.Timeline: { } timeline } polls)
            return;
        polls._hasCarried = true;
        if (AcrossYields.Value is { } carried && carried.Time == timeline.Now
            && (carried.Count < UntilIdle || (polls._sites & ~carried.Sites) == 0))
        {
            polls._count += carried.Count;
            (polls._sites, polls._idleSince) = (polls._sites | carried.Sites, carried.IdleSince);
        }
        polls.Count(AnySite, WeightOfYield, readsTime: false);
        AcrossYields.Value = new(polls._count, polls._sites, polls._idleSince, timeline.Now);
    }

    /// <summary>A loop that says that it polls is idle from the start. False if the timeout passed.</summary>
    public static bool Until(Func<bool> condition, BlockingCall call)
    {
        if (OfCaller() is not { _piece.Turns.Run.Clock.Timeline: { } timeline } polls)
            return RealUntil(condition, call.Timeout);
        var start = timeline.Now;
        for (polls._readsTime = false; !condition(); polls._count = 0)
        {
            var rest = call.Timeout - new TimeSpan(timeline.Now - start);
            if (rest <= TimeSpan.Zero)
                return false;
            if (call.Piece.Turns.IsOver)
                return RealUntil(condition, rest);
            var step = polls._readsTime ? NextStep(timeline.Now - start) : rest;
            new Wait(call.Piece, WaitKind.Poll, "a condition") { Timeout = rest < step ? rest : step }.Block();
        }
        return true;
    }

    private static bool RealUntil(Func<bool> condition, TimeSpan? timeout) =>
        SpinWait.SpinUntil(condition, timeout ?? Timeout.InfiniteTimeSpan);

    private static Polls? OfCaller()
    {
        if (TrackedThread.AtWork?.Yielding is not { Turns.IsOver: false } piece)
            return null;
        var polls = _current ??= new();
        if (polls._piece != piece || polls._waits != piece.Waits)
        {
            polls._count = polls._piece == piece && polls._count >= HeadStart ? HeadStart : 0;
            (polls._piece, polls._waits, polls._sites, polls._readsTime, polls._hasCarried) = (piece, piece.Waits, 0, false, false);
        }
        return polls;
    }

    // Steps are whole milliseconds, and grow so that every span with four significant digits is hit exactly.
    private static TimeSpan? NextStep(long idleFor)
    {
        var step = TimeSpan.TicksPerMillisecond;
        while (idleFor / step >= 10_000)
            step *= 10;
        return new(step - idleFor % step);
    }

    private void Count(int site, int weight, bool readsTime)
    {
        // A read at a new place in the code shows that the loop has ended.
        var bit = site == AnySite ? 0 : 1L << site;
        if (_count >= UntilIdle && (_sites & bit) != bit)
            (_count, _sites) = (HeadStart, 0);
        var before = _count;
        (_count, _sites, _readsTime) = (before + weight, _sites | bit, _readsTime || readsTime);
        if (_count >= PerYield && before / PerStep != _count / PerStep)
            Pause(before);
    }

    private void Pause(long before)
    {
        if (_piece!.Turns.Run?.Clock.Timeline is not { } timeline)
            return;
        if (_count < UntilIdle || CurrentRun.IsLeft)
        {
            if (before / PerYield == _count / PerYield)
                return;
            (_sites, _readsTime) = (0, false);
            GiveWay(_piece);
            return;
        }
        if (before < UntilIdle)
            _idleSince = timeline.Now;

        // With no timer to reach, a loop on a flag may be waiting for outside code, and must not send time flying.
        var movesTime = _readsTime || timeline.FirstDueOf(static work => work is not Wait.Alarm { IsPolls: true }) != Timeline.Never;
        new Wait(_piece, WaitKind.Poll, "a loop that polls") { Timeout = movesTime ? NextStep(timeline.Now - _idleSince) : null }.Block();
    }

    private sealed record Carried(long Count, long Sites, long IdleSince, long Time);
}
