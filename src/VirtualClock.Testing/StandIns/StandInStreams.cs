using System.Reactive.Concurrency;
using VirtualClock.Schedules;

namespace VirtualClock.Testing;

/// <summary>Lets <c>schedule.Observe</c> take the stand-in clocks, which are both a scheduler and a provider, without a cast.</summary>
public static class StandInStreams
{
    /// <inheritdoc cref="ScheduleStreams.Observe(ISchedule, IScheduler, StreamOptions)"/>
    public static IObservable<Occurrence> Observe(this ISchedule schedule, ImmediateClock clock, StreamOptions? options = null) =>
        schedule.Observe((IScheduler)clock, options);

    /// <inheritdoc cref="ScheduleStreams.Observe(ISchedule, IScheduler, StreamOptions)"/>
    public static IObservable<Occurrence> Observe(this ISchedule schedule, FailingClock clock, StreamOptions? options = null) =>
        schedule.Observe((IScheduler)clock, options);
}
