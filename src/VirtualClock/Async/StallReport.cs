using System.Globalization;
using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>Explains a stalled run.</summary>
internal static class StallReport
{
    private const int MaxListed = 10;

    public static string Write(Stall stall, AsyncRun run, VirtualTimeClock clock)
    {
        var pending = clock.Pending;
        var waited = stall is Stall.Idle or Stall.Blocked ? clock.StallTimeout : clock.StallTimeout * RunWatchdog.Leniency;
        List<string> lines =
        [
            $"clock.Run made no progress for {TimeText.Span(waited)} of real time, at {clock}.",
            Cause(stall, run, clock),
            pending.Count == 0 ? "No timer is pending." : "Pending timers:",
            .. pending.Take(MaxListed).Select(work => "  " + work),
        ];
        if (pending.Count > MaxListed)
            lines.Add(string.Create(CultureInfo.InvariantCulture, $"  and {pending.Count - MaxListed:N0} more"));
        if (pending.Count > 0 && !clock.TrackOrigins)
            lines.Add("Set TrackOrigins to see where each was created.");
        return string.Join('\n', lines);
    }

    public static RunStalledException Failure(string report, Exception? unobserved, Exception? lastThrown) => new(
        unobserved is not null ? $"{report}\nWork that nothing awaited failed, which may be the cause: {Brief(unobserved)}"
        : lastThrown is not null ? $"{report}\nThe last exception in the run, which may have been handled: {Brief(lastThrown)}"
        : report,
        unobserved ?? lastThrown);

    private static string Brief(Exception error) => $"{error.GetType().Name}: {error.Message}";

    private static string Cause(Stall stall, AsyncRun run, VirtualTimeClock clock) => stall switch
    {
        Stall.Idle => WhyIdle(run, clock),
        Stall.Blocked => WhyBlocked([.. TrackedThread.WorkingFor(run.Activity).Where(thread => thread.IsBlocked)]),
        Stall.Busy => "A thread is still at work, so virtual time cannot move. Look for a loop that spins until the time changes, or " +
            "for synchronous I/O. If the work just takes this long, raise StallTimeout.",
        Stall.Restless => "Work keeps running, so virtual time cannot move. Look for a loop that polls with Task.Yield or a real " +
            "delay, and let it wait on the clock instead. If the work just takes this long, raise StallTimeout.",
        _ => "Work is queued, but the thread pool has not started it. Other code in this process keeps all its threads busy.",
    };

    private static string WhyBlocked(TrackedThread[] blocked)
    {
        var cause = blocked.Length > 0 && blocked.All(thread => thread.IsDedicated)
            ? "A long-running task sleeps or waits with a real timeout, so virtual time cannot move. Let it wait on the clock."
            : "A thread is blocked, so virtual time cannot move. Look for .Wait(), .Result, Thread.Sleep or a lock around " +
                "something that needs the clock, and await it instead.";
        var places = blocked.Select(thread => thread.LastBlockingWait is { } stack ? WorkOrigins.Describe(stack).Split('\n')[0] : "");
        return cause + string.Concat(
            places.Where(place => place.Length > 0).Distinct().Select(place => $"\n  It last waited for a task in {place}."));
    }

    private static string WhyIdle(AsyncRun run, VirtualTimeClock clock) =>
        clock.Holds.Any
            ? "A hold has not been released, so virtual time cannot move. Dispose it before waiting on the clock; if the real I/O " +
                "inside it takes this long, raise StallTimeout."
        : clock.Timeline.NextDue != Timeline.Never
            ? $"The body has not finished, and the next timer is past the Ceiling of {TimeText.Span(clock.Ceiling.GetValueOrDefault())}."
        : "The body has not finished, and nothing is left that could resume it. It may await something that is never completed, " +
            "real I/O, or a timer that was not given this clock." + (run.Activity.Sleepers > 0 ? " A long-running task waits too." : "");
}
