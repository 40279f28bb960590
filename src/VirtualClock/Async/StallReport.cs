using System.Globalization;
using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>Explains a stalled run.</summary>
internal static class StallReport
{
    private const int MaxListed = 10;

    public static string Write(Stall stall, TimeSpan waited, AsyncRun run) => Write(Cause(stall, run), waited, run);

    public static string BlockedBody(TimeSpan waited, AsyncRun run) => Write(
        "The body blocks, and virtual time moves only when the body advances it or has returned. Instead of .Wait(), .Result, First() " +
        "or ToEnumerable(), pass the stream to Expect, or await it in an async body. If it waits for real work, raise StallTimeout.",
        waited,
        run);

    public static RunStalledException Failure(string report, Exception? unobserved, Exception? lastThrown)
    {
        lastThrown = lastThrown is ThreadInterruptedException ? null : lastThrown;
        return new(
            unobserved is not null ? $"{report}\nWork that nothing awaited failed, which may be the cause: {Brief(unobserved)}"
            : lastThrown is not null ? $"{report}\nThe last exception in the run, which may have been handled: {Brief(lastThrown)}"
            : report,
            unobserved ?? lastThrown);
    }

    private static string Write(string cause, TimeSpan waited, AsyncRun run)
    {
        var (clock, pending) = (run.Clock, run.Clock.Pending);
        List<string> lines =
        [
            $"{(run.IsPlain ? "The test" : "clock.Run")} made no progress for {TimeText.Span(waited)} of real time, at {clock}.",
            cause,
        ];
        if (clock.Strays.Waiting() is [_, ..] strays)
        {
            lines.Add("Waiting on real time, which the clock does not move; pass the clock to each that should be virtual:");
            lines.AddRange(strays.Take(MaxListed).Select(stray => "  " + stray));
        }
        lines.Add(pending.Count == 0 ? "No timer is pending." : "Pending timers:");
        lines.AddRange(pending.Take(MaxListed).Select(work => "  " + work));
        if (pending.Count > MaxListed)
            lines.Add(string.Create(CultureInfo.InvariantCulture, $"  and {pending.Count - MaxListed:N0} more"));
        if (pending.Count > 0 && !clock.TrackOrigins)
            lines.Add("Set TrackOrigins to see where each was created.");
        return string.Join('\n', lines);
    }

    private static string Brief(Exception error) => $"{error.GetType().Name}: {error.Message}";

    private static string Cause(Stall stall, AsyncRun run) => stall switch
    {
        Stall.Idle => WhyIdle(run, run.Clock),
        Stall.Blocked => WhyBlocked([.. run.Turns.AtWork().Where(piece => piece.Thread!.IsBlocked)]),
        Stall.Busy => "A thread is still at work, so virtual time cannot move. Look for a loop that spins until the time changes, or " +
            "for synchronous I/O. If the work just takes this long, raise StallTimeout.",
        Stall.Restless => "Work keeps running, so virtual time cannot move. Look for a loop that polls with Task.Yield or a real " +
            "delay, and let it wait on the clock instead. If the work just takes this long, raise StallTimeout." +
            (run.Clock.Holds.Any ? " A hold has not been released, either." : ""),
        _ => "Work is queued, but the thread pool has not started it. Other code in this process keeps all its threads busy.",
    };

    private static string WhyBlocked(Piece[] blocked)
    {
        var cause = blocked.Length > 0 && blocked.All(piece => piece.HasOwnThread)
            ? "A long-running task sleeps or waits with a real timeout, so virtual time cannot move. Let it wait on the clock."
            : "A thread is blocked, so virtual time cannot move. Look for .Wait(), .Result, Thread.Sleep or a lock around " +
                "something that needs the clock, and await it instead.";
        var places = blocked.Select(piece => piece.Thread!.LastBlockingWait is { } stack ? UserCode.PlaceIn(stack) : null);
        return cause + string.Concat(places.OfType<string>().Distinct().Select(place => $"\n  It last waited for a task in {place}."));
    }

    private static string WhyIdle(AsyncRun run, VirtualTimeClock clock) =>
        clock.Holds.Any
            ? "A hold has not been released, so virtual time cannot move. Dispose it before waiting on the clock; if the real I/O " +
                "inside it takes this long, raise StallTimeout."
        : clock.Timeline.NextDue != Timeline.Never
            ? $"The body has not finished, and the next timer is past the Ceiling of {TimeText.Span(clock.Ceiling.GetValueOrDefault())}."
        : "The body has not finished, and nothing is left that could resume it. It may await something that is never completed, " +
            "real I/O, or a timer that was not given this clock." + (run.Turns.HasSleepers ? " A long-running task waits too." : "");
}
