using System.Reactive.Concurrency;
using Shouldly;
using VirtualClock.Schedules;

namespace VirtualClock.Testing;

/// <summary>
/// A scheduler and <see cref="TimeProvider"/> for code that should schedule nothing: any attempt fails the test. Reading the time is
/// allowed. Dispose it at the end of the test, so that a failure which the code under test swallowed still shows. Thread-safe.
/// </summary>
/// <param name="prefix">Starts the failure's message, to tell one such clock from another.</param>
public sealed class FailingClock(string? prefix = null) : TimeProvider, IScheduler, IDisposable
{
    private long _now = new VirtualTimeClock().Now.UtcTicks;
    private ShouldAssertException? _first;

    /// <summary>The time that it reports, in UTC; by default 2000-01-01T00:00Z.</summary>
    public DateTimeOffset Now
    {
        get => new(Volatile.Read(ref _now), TimeSpan.Zero);
        set => Volatile.Write(ref _now, value.UtcTicks);
    }

    /// <summary>Always UTC.</summary>
    public override TimeZoneInfo LocalTimeZone => TimeZoneInfo.Utc;

    /// <summary>Ten million: a timestamp counts <see cref="TimeSpan"/> ticks.</summary>
    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    /// <inheritdoc cref="Now"/>
    public override DateTimeOffset GetUtcNow() => Now;

    /// <summary>A count that moves with <see cref="Now"/>.</summary>
    public override long GetTimestamp() => Now.UtcTicks;

    /// <summary>Fails, unless the due time is infinite. Such a timer fails when it is started.</summary>
    /// <inheritdoc/>
    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new IdleTimer(this, new TimerCall(callback, state));
        return TimerStart.Start(timer, callback, dueTime, period);
    }

    /// <summary>Fails.</summary>
    /// <inheritdoc/>
    public IDisposable Schedule<TState>(TState state, Func<IScheduler, TState, IDisposable> action) =>
        Schedule(state, TimeSpan.Zero, action);

    /// <summary>Fails.</summary>
    /// <inheritdoc/>
    public IDisposable Schedule<TState>(TState state, TimeSpan dueTime, Func<IScheduler, TState, IDisposable> action) =>
        throw Fail(WorkNames.Of(action, state), After(dueTime));

    /// <summary>Fails.</summary>
    /// <inheritdoc/>
    public IDisposable Schedule<TState>(TState state, DateTimeOffset dueTime, Func<IScheduler, TState, IDisposable> action) =>
        throw Fail(WorkNames.Of(action, state), $"at {TimeText.Readable(dueTime)}");

    /// <summary>Fails if anything has tried to schedule work since it was created or last disposed.</summary>
    /// <exception cref="ShouldAssertException">Something has. The first attempt is the inner exception, with its stack trace.</exception>
    public void Dispose()
    {
        if (Interlocked.Exchange(ref _first, null) is { } first)
            throw new ShouldAssertException(first.Message, first);
    }

    private static string After(TimeSpan wait) => wait > TimeSpan.Zero ? $"in {Durations.Say(wait.Ticks)}" : "now";

    private ShouldAssertException Fail(string work, string when)
    {
        var lead = string.IsNullOrEmpty(prefix) ? "" : $"{prefix}: ";
        var failure = new ShouldAssertException($"{lead}Nothing should be scheduled on this clock, but {work} asked to run {when}.");
        Interlocked.CompareExchange(ref _first, failure, null);
        return failure;
    }

    private sealed class IdleTimer(FailingClock clock, TimerCall call) : ITimer
    {
        private volatile bool _isDisposed;

        public bool Change(TimeSpan dueTime, TimeSpan period) =>
            TimerCall.Check(dueTime, period).Wait is { } wait && !_isDisposed ? throw clock.Fail(call.Name, After(wait)) : !_isDisposed;

        public void Dispose() => _isDisposed = true;

        public ValueTask DisposeAsync()
        {
            Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
