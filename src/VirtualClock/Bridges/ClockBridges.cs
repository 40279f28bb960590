using System.Reactive.Concurrency;
using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>Turns Rx schedulers and time providers into each other, so that one source of time can drive code that wants either.</summary>
public static class ClockBridges
{
    /// <summary>A provider whose time and timers are the scheduler's. It works with an existing <c>TestScheduler</c>.</summary>
    /// <param name="scheduler">The source of time.</param>
    /// <param name="zone">The provider's local zone. By default UTC, or the scheduler's own if it is a provider already.</param>
    /// <exception cref="ArgumentException"><paramref name="zone"/> is unknown.</exception>
    public static TimeProvider AsTimeProvider(this IScheduler scheduler, string? zone = null)
    {
        ArgumentNullException.ThrowIfNull(scheduler);
        return (scheduler, zone) switch
        {
            (TimeProvider provider, null) => provider,
            (ClockScheduler backing, null) => backing.Timeline.Clock,
            (ProviderScheduler bridge, null) => bridge.Provider,
            _ => new SchedulerTimeProvider(scheduler, Zone.Find(zone)),
        };
    }

    /// <summary>A scheduler whose time and timers are the provider's. Waits longer than a timer's 49.7 days work.</summary>
    public static IScheduler AsScheduler(this TimeProvider provider)
    {
        ArgumentNullException.ThrowIfNull(provider);
        return provider as IScheduler ?? (provider as SchedulerTimeProvider)?.Scheduler ?? new ProviderScheduler(provider);
    }
}
