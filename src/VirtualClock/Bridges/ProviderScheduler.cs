using System.Reactive.Concurrency;
using System.Reactive.Disposables;

namespace VirtualClock;

/// <summary>
/// A <see cref="TimeProvider"/> as an Rx scheduler. Rx builds periodic work from the stopwatch, without drift or overlap.
/// </summary>
internal sealed class ProviderScheduler(TimeProvider provider) : IScheduler, IStopwatchProvider, IServiceProvider
{
    public TimeProvider Provider => provider;

    public DateTimeOffset Now => provider.GetUtcNow();

    public IDisposable Schedule<TState>(TState state, Func<IScheduler, TState, IDisposable> action) =>
        Schedule(state, TimeSpan.Zero, action);

    public IDisposable Schedule<TState>(TState state, TimeSpan dueTime, Func<IScheduler, TState, IDisposable> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        var stopwatch = StartStopwatch();
        return new Wait(provider, () => action(this, state), () => dueTime > TimerCall.MaxWait ? dueTime - stopwatch.Elapsed : default)
            .Start(dueTime);
    }

    public IDisposable Schedule<TState>(TState state, DateTimeOffset dueTime, Func<IScheduler, TState, IDisposable> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return new Wait(provider, () => action(this, state), () => dueTime - Now).Start(dueTime - Now);
    }

    public IStopwatch StartStopwatch() => new ProviderStopwatch(provider);

    public object? GetService(Type serviceType) => serviceType == typeof(IStopwatchProvider) ? this : null;

    /// <summary>Runs an action when a timer fires and nothing remains to be waited.</summary>
    private sealed class Wait(TimeProvider provider, Func<IDisposable> action, Func<TimeSpan> remaining) : IDisposable
    {
        // Some providers fire a zero wait inside the call that sets it. Such work queues here,
        // or Observable.Range would overflow the stack.
        [ThreadStatic]
        private static Queue<Wait>? _firedInline;

        [ThreadStatic]
        private static Wait? _starting;

        // A system timer that nothing refers to is collected, and Rx's callers may drop their handle.
        private ITimer? _timer;
        private SingleAssignmentDisposableValue _result;

        public Wait Start(TimeSpan wait)
        {
            _timer = provider.CreateTimer(Fire, this, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
            var outer = _starting;
            _starting = this;
            try
            {
                Arm(wait);
            }
            finally
            {
                _starting = outer;
            }
            return this;
        }

        public void Dispose()
        {
            _result.Dispose();
            _timer!.Dispose();
        }

        private static void Fire(object? state)
        {
            var wait = (Wait)state!;
            if (wait != _starting)
                wait.Run();
            else if (_firedInline is { } queue)
                queue.Enqueue(wait);
            else
                RunInTurn(wait);
        }

        private static void RunInTurn(Wait first)
        {
            var queue = _firedInline = new Queue<Wait>([first]);
            try
            {
                while (queue.TryDequeue(out var next))
                    next.Run();
            }
            finally
            {
                _firedInline = null;
            }
        }

        private void Arm(TimeSpan wait) =>
            _timer!.Change(new(Math.Clamp(wait.Ticks, 0, TimerCall.MaxWait.Ticks)), Timeout.InfiniteTimeSpan);

        private void Run()
        {
            if (_result.IsDisposed)
                return;
            if (remaining() is { Ticks: > 0 } rest)
            {
                Arm(TimeSpan.FromTicks(Math.Max(rest.Ticks, TimeSpan.TicksPerMillisecond)));
                return;
            }
            _timer!.Dispose();
            _result.Disposable = action();
        }
    }
}
