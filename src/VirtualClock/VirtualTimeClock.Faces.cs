using System.Reactive.Concurrency;
using NodaTime;

namespace VirtualClock;

// What code under test sees: TimeProvider, Rx's scheduler interfaces and NodaTime's clock.
public sealed partial class VirtualTimeClock : IScheduler, ISchedulerPeriodic, IStopwatchProvider, IServiceProvider, IClock
{
    /// <summary>The reading of the wall clock, in UTC. For the clock's zone, call <see cref="TimeProvider.GetLocalNow"/>.</summary>
    public DateTimeOffset Now => NextLead() is > 0 and var lead ? Used.WallAt(Timeline.Now + lead) : Used.WallNow;

    /// <summary>The zone that the clock was created with.</summary>
    public override TimeZoneInfo LocalTimeZone => ZoneInfos.For(Zone, Used.WallNow);

    /// <summary>Ten million: a timestamp counts <see cref="TimeSpan"/> ticks.</summary>
    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    /// <inheritdoc cref="Now"/>
    public override DateTimeOffset GetUtcNow() => Now;

    /// <summary>A count that moves with <see cref="Elapsed"/>.</summary>
    public override long GetTimestamp() => _firstTimestamp + Used.Now + NextLead();

    /// <summary>Creates a timer on virtual time. Even with a due time of zero, it fires only when the clock is advanced.</summary>
    /// <inheritdoc/>
    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new ClockTimer(Timeline, callback, state);
        timer.Change(dueTime, period);
        return timer;
    }

    /// <summary>Queues an action for the present instant. It runs with the next advance, even one by zero.</summary>
    /// <inheritdoc/>
    public IDisposable Schedule<TState>(TState state, Func<IScheduler, TState, IDisposable> action) =>
        Schedule(state, TimeSpan.Zero, action);

    /// <summary>Queues an action to run after a wait, whatever happens to the wall clock.</summary>
    /// <inheritdoc/>
    public IDisposable Schedule<TState>(TState state, TimeSpan dueTime, Func<IScheduler, TState, IDisposable> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        var item = new ScheduledAction<TState>(Timeline, state, action);
        Timeline.AddAfter(item, dueTime.Ticks);
        return item;
    }

    /// <summary>Queues an action for a reading of the wall clock. It follows <see cref="SetWallClock"/>.</summary>
    /// <inheritdoc/>
    public IDisposable Schedule<TState>(TState state, DateTimeOffset dueTime, Func<IScheduler, TState, IDisposable> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        var item = new ScheduledAction<TState>(Timeline, state, action) { FollowsWallClock = true };
        Timeline.AddAt(item, dueTime.UtcTicks);
        return item;
    }

    IDisposable ISchedulerPeriodic.SchedulePeriodic<TState>(TState state, TimeSpan period, Func<TState, TState> action) =>
        Timeline.Scheduler.SchedulePeriodic(state, period, action);

    IStopwatch IStopwatchProvider.StartStopwatch() => new ProviderStopwatch(this);

    object? IServiceProvider.GetService(Type serviceType) =>
        serviceType == typeof(ISchedulerPeriodic) || serviceType == typeof(IStopwatchProvider) ? this : null;

    Instant IClock.GetCurrentInstant() => Instant.FromDateTimeOffset(Now);
}
