using System.Reactive.Concurrency;
using System.Reactive.Disposables;

namespace VirtualClock;

/// <summary>
/// Is invoked once for each <see cref="Set"/>, at a reading of the wall clock or earlier, with one pending timer. It then reads the time
/// and sets itself again. Times are UTC ticks.
/// </summary>
/// <remarks>
/// On a virtual clock it is itself the work in the queue, which follows the wall clock. That matters with thousands of subscriptions,
/// where each further object on the way to the observer is a miss in the processor's cache.
/// </remarks>
internal abstract class Alarm : WorkItem, INamedWork
{
    // Null on a virtual clock, and otherwise used in place of the timeline.
    private readonly Naps? _naps;

    protected Alarm(IScheduler scheduler)
        : base(TimelineOf(scheduler)!) => (_naps, FollowsWallClock) = (TimelineOf(scheduler) is null ? new Naps(scheduler) : null, true);

    public long Now => _naps?.Now ?? Timeline.WallTicks;

    public void Set(long time)
    {
        if (_naps is null)
            Timeline.AddAt(this, time);
        else
            _naps.Take(this, time);
    }

    public override void Dispose()
    {
        if (_naps is null)
            Timeline.Cancel(this);
        else
            _naps.Dispose();
    }

    private static Timeline? TimelineOf(IScheduler scheduler) =>
        (scheduler as VirtualTimeClock)?.Timeline ?? (scheduler as ClockScheduler)?.Timeline;

    private sealed class Naps(IScheduler scheduler) : IDisposable
    {
        // Timers count elapsed time, and some stop while the machine sleeps, so only a look at the wall clock shows that it has moved.
        private const long Longest = 30 * TimeSpan.TicksPerSecond;

        private readonly SerialDisposable _pending = new();
        private readonly bool _isVirtual = IsVirtual(scheduler.GetType());

        public long Now => scheduler.Now.UtcTicks;

        public void Take(Alarm alarm, long until)
        {
            // System timers round down to whole milliseconds, which would spin through the last fraction of one.
            var wait = Math.Max(until - Now, 0);
            if (!_isVirtual && wait > 0)
                wait = Math.Clamp(wait, TimeSpan.TicksPerMillisecond, Longest);

            // It may ring, and be set again, before Schedule returns.
            var handle = new SingleAssignmentDisposable();
            _pending.Disposable = handle;
            if (!handle.IsDisposed)
                handle.Disposable = scheduler.Schedule(alarm, new TimeSpan(wait), Ring);
        }

        public void Dispose() => _pending.Dispose();

        // Rx's virtual schedulers have a single time, and napping through a TestScheduler's 2,000 years to the present would not end.
        private static bool IsVirtual(Type? type) =>
            type is not null
            && ((type.IsGenericType && type.GetGenericTypeDefinition() == typeof(VirtualTimeSchedulerBase<,>)) || IsVirtual(type.BaseType));

        private static IDisposable Ring(IScheduler scheduler, Alarm alarm)
        {
            alarm.Invoke();
            return Disposable.Empty;
        }
    }
}
