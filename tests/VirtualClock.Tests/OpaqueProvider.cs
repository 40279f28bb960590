using System.Reactive.Concurrency;

namespace VirtualClock.Tests;

/// <summary>A virtual clock that cannot be recognised as one, so that code takes the path that it takes on a real clock.</summary>
internal sealed class OpaqueProvider(VirtualTimeClock clock) : TimeProvider
{
    public override long TimestampFrequency => clock.TimestampFrequency;

    public override long GetTimestamp() => clock.GetTimestamp();

    public override DateTimeOffset GetUtcNow() => clock.GetUtcNow();

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
        clock.CreateTimer(callback, state, dueTime, period);
}

/// <inheritdoc cref="OpaqueProvider"/>
internal sealed class OpaqueScheduler(VirtualTimeClock clock) : IScheduler
{
    public DateTimeOffset Now => clock.Now;

    public IDisposable Schedule<TState>(TState state, Func<IScheduler, TState, IDisposable> action) => clock.Schedule(state, action);

    public IDisposable Schedule<TState>(TState state, TimeSpan dueTime, Func<IScheduler, TState, IDisposable> action) =>
        clock.Schedule(state, dueTime, action);

    public IDisposable Schedule<TState>(TState state, DateTimeOffset dueTime, Func<IScheduler, TState, IDisposable> action) =>
        clock.Schedule(state, dueTime - Now, action);
}
