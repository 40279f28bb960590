using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>An Rx scheduler as a <see cref="TimeProvider"/>.</summary>
internal sealed class SchedulerTimeProvider(IScheduler scheduler, Zone zone) : TimeProvider
{
    private readonly IStopwatch _stopwatch = scheduler.StartStopwatch();

    public IScheduler Scheduler => scheduler;

    public override TimeZoneInfo LocalTimeZone => ZoneInfos.For(zone, GetUtcNow());

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override DateTimeOffset GetUtcNow() => scheduler.Now.ToOffset(TimeSpan.Zero);

    public override long GetTimestamp() => _stopwatch.Elapsed.Ticks;

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new SchedulerTimer(scheduler, _stopwatch, new TimerCall(callback, state));
        timer.Change(dueTime, period);
        return timer;
    }

    private sealed class SchedulerTimer(IScheduler scheduler, IStopwatch stopwatch, TimerCall call) : ITimer
    {
        // Each Change starts a new series of ticks and disposes the one before.
        private readonly SerialDisposable _series = new();

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            var (wait, repeat) = TimerCall.Check(dueTime, period);
            var series = new SerialDisposable();
            _series.Disposable = series;
            if (_series.IsDisposed)
                return false;
            if (wait is { } first)
                Arm(series, stopwatch.Elapsed + first, first, repeat);
            return true;
        }

        public void Dispose() => _series.Dispose();

        public ValueTask DisposeAsync()
        {
            Dispose();
            return ValueTask.CompletedTask;
        }

        private void Arm(SerialDisposable series, TimeSpan due, TimeSpan wait, TimeSpan? period)
        {
            var handle = new SingleAssignmentDisposable();
            series.Disposable = handle;
            handle.Disposable = scheduler.Schedule(wait, () =>
            {
                try
                {
                    if (!series.IsDisposed)
                        call.Invoke();
                }
                finally
                {
                    if (period is { } step && !series.IsDisposed)
                    {
                        // Ticks keep to their grid, unless a whole period was missed.
                        var now = stopwatch.Elapsed;
                        var next = due + step > now ? due + step : now + step;
                        Arm(series, next, next - now, step);
                    }
                }
            });
        }
    }
}
