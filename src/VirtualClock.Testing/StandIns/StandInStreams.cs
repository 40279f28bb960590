using System.Reactive.Concurrency;
using VirtualClock.Schedules;

namespace VirtualClock.Testing;

/// <summary><c>Observe</c> for the stand-in clocks. Each is a scheduler and a provider, between which C# 12 cannot choose.</summary>
public static class StandInStreams
{
    /// <inheritdoc cref="ScheduleStreams.Observe(ISchedule, IScheduler, StreamOptions)"/>
    public static IObservable<Occurrence> Observe(this ISchedule schedule, ImmediateClock clock, StreamOptions? options = null) =>
        schedule.Observe((IScheduler)clock, options);

    /// <inheritdoc cref="ScheduleStreams.Observe(ISchedule, IScheduler, StreamOptions)"/>
    public static IObservable<Occurrence> Observe(this ISchedule schedule, FailingClock clock, StreamOptions? options = null) =>
        schedule.Observe((IScheduler)clock, options);
}
