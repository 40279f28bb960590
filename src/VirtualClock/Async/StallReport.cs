using System.Globalization;
using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>Explains a stalled run. The lines of its waiters are filled in by their own threads, as they are released.</summary>
internal sealed class StallReport
{
    private const int MaxListed = 10;

    private readonly string _heading;
    private readonly (Wait Wait, string Detail)[] _waiters;
    private readonly int _unlisted;
    private readonly List<string> _timers = [];

    private StallReport(string heading, AsyncRun run, List<Wait> waits)
    {
        _heading = heading;
        _waiters = [.. waits.Take(MaxListed).Select(wait => (wait, Detail(wait, waits)))];
        _unlisted = waits.Count - _waiters.Length;
        Array.ForEach(_waiters, waiter => waiter.Wait.IsReported = true);
        var (clock, pending) = (run.Clock, run.Clock.Pending);
        if (clock.Strays.Waiting() is [_, ..] strays)
        {
            _timers.Add("Waiting on real time, which the clock does not move; pass the clock to each that should be virtual:");
            _timers.AddRange(strays.Take(MaxListed).Select(stray => "  " + stray));
        }
        _timers.Add(pending.Count == 0 ? "No timer is pending." : "Pending timers:");
        _timers.AddRange([.. pending.Take(MaxListed).Select(work => "  " + work), .. More(pending.Count - MaxListed)]);
        if (pending.Count > 0 && !clock.TrackOrigins)
            _timers.Add("Set TrackOrigins to see where each was created.");
    }

    /// <summary>Whether threads are stuck that will not answer when the run winds down.</summary>
    public bool IsStuck { get; private init; }

    public static StallReport Write(Stall stall, TimeSpan waited, AsyncRun run) => new(
        $"{Subject(run)} made no progress for {TimeText.Span(waited)} of real time, at {run.Clock}.\n{Cause(stall, run)}",
        run,
        [.. run.Turns.Waits().Where(
            wait => wait is { Kind: WaitKind.Signalled or WaitKind.Asked or WaitKind.Real, Piece.IsFixtures: false })])
    {
        IsStuck = stall == Stall.Stuck,
    };

    public static StallReport Deadlock(AsyncRun run, List<Wait> stuck) => new(
        $"{Subject(run)} is in a deadlock at {run.Clock}. None of these waits can end. " +
        "Take locks in the same order everywhere, and do not wait for other work while holding what it needs.",
        run,
        stuck);

    public RunStalledException Failure(string? place, Exception? unobserved, Exception? lastThrown)
    {
        lastThrown = lastThrown is ThreadInterruptedException ? null : lastThrown;
        List<string> lines =
        [
            _heading,
            .. _waiters.Select((waiter, index) =>
                Invariant($"  {index + 1}. {waiter.Wait.Place ?? "A library or the test framework"} {waiter.Detail}")),
            .. More(_unlisted),
            .. place is null ? [] : new[] { $"It waits in {place}." },
            .. _timers,
        ];
        if (unobserved is not null)
            lines.Add($"Work that nothing awaited failed, which may be the cause: {Brief(unobserved)}");
        else if (lastThrown is not null)
            lines.Add($"The last exception in the run, which may have been handled: {Brief(lastThrown)}");
        return new(string.Join('\n', lines), unobserved ?? lastThrown);
    }

    private static string Invariant(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    private static string[] More(int count) => count > 0 ? [Invariant($"  and {count:N0} more")] : [];

    private static string Subject(AsyncRun run) => run.PlainBody is null && !run.Clock.IsTests ? "clock.Run" : "The test";

    private static string Brief(Exception error) => $"{error.GetType().Name}: {error.Message}";

    private static string Detail(Wait wait, List<Wait> all)
    {
        var owners = (wait.Owners?.Invoke().Pieces ?? []).Select(piece => all.IndexOf(piece.Wait!) + 1).Where(number => number > 0)
            .Distinct().Select(number => Invariant($"waiter {number}")).ToList();
        var verb = wait.Resources is [int or Piece] ? "which is" : "held by";
        return $"waits for {wait.What}{(owners.Count == 0 ? "" : $", {verb} {string.Join(" and ", owners)}")}.";
    }

    private static string Cause(Stall stall, AsyncRun run) => stall switch
    {
        Stall.Idle => WhyIdle(run.Clock),
        Stall.Restless => "Work keeps running, so virtual time cannot move. Look for a loop that polls for what never comes, or with " +
            "Task.Yield or a real delay, and let it wait on the clock instead. " +
            "If the work just takes this long, raise StallTimeout." +
            (run.Clock.Holds.Any ? " A hold has not been released, either." : ""),
        _ when run.Turns.AtWork() is [_, ..] pieces => pieces.Any(piece => piece.Thread!.IsBlocked)
            ? "A thread is blocked where the run cannot see it, so virtual time cannot move. " + (CurrentRun.HasShims
                ? "Look for a static constructor, a RealTime scope or an excluded assembly that waits for the rest of the run."
                : "Add VirtualClock.Ambient to the test project, which lets locks, sleeps and all other waits give up the turn.")
            : "A thread is still at work, so virtual time cannot move. Look for a loop that spins on a plain field, or for " +
                "synchronous I/O. If the work just takes this long, raise StallTimeout.",
        _ when run.Turns.Count(WaitKind.Real) > 0 => "A thread waits in real time, so virtual time cannot move. " +
            (CurrentRun.HasShims ? "" : "A timeout is virtual only with VirtualClock.Ambient. ") +
            "If it waits for real work that takes this long, raise StallTimeout.",
        _ => "Work is queued, but the thread pool has not started it. Other code in this process keeps all its threads busy.",
    };

    private static string WhyIdle(VirtualTimeClock clock) =>
        clock.Holds.Any
            ? "A hold has not been released, so virtual time cannot move. Dispose it before waiting on the clock; if the real I/O " +
                "inside it takes this long, raise StallTimeout."
        : clock.Timeline.NextDue != Timeline.Never
            ? $"The body has not finished, and the next timer is past the Ceiling of {TimeText.Span(clock.Ceiling.GetValueOrDefault())}."
        : "The body has not finished, and nothing is left that could resume it. It may await something that is never completed, " +
            "real I/O, or a timer that was not given this clock.";
}
