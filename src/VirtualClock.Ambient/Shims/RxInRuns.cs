using System.Diagnostics.CodeAnalysis;
using System.Reactive.Concurrency;

namespace VirtualClock.Ambient;

/// <summary>What two methods of Rx do instead, inside runs. The rest of Rx needs only the shims.</summary>
internal static class RxInRuns
{
    public static bool Applies() => CurrentRun.Clock is not null;

    /// <summary>Rx keeps all work for absolute times in one queue for the process, which would mix the times of parallel runs.</summary>
    public static IDisposable ScheduleAt<TState>(
        LocalScheduler scheduler, TState state, DateTimeOffset dueTime, Func<IScheduler, TState, IDisposable> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        var wait = Scheduler.Normalize(dueTime - scheduler.Now);
        return wait <= TimerCall.MaxWait
            ? scheduler.Schedule(state, wait, action)
            : scheduler.Schedule(state, TimerCall.MaxWait, (self, later) => self.Schedule(later, dueTime, action));
    }

    /// <summary>Given a long-running scheduler, Delay and ObserveOn wait on a thread of their own, which no run can see.</summary>
    [SuppressMessage("Style", "IDE0060", Justification = "It has the signature of the method that it stands for.")]
    public static ISchedulerLongRunning? AsLongRunning(IScheduler scheduler) => null;
}
