using System.Reactive.Concurrency;
using System.Reactive.Disposables;

namespace VirtualClock;

/// <summary>
/// Rings once for each <see cref="Set"/>, at a reading of the wall clock or earlier, with one pending timer. Whoever it wakes reads
/// the time and sets it again.
/// </summary>
internal interface IAlarm : IDisposable
{
    DateTimeOffset Now { get; }

    void Set(DateTimeOffset time);
}

/// <summary>Picks the alarm that suits a scheduler.</summary>
internal static class Alarm
{
    // Timers count elapsed time, and some stop while the machine sleeps, so only a look at the wall clock shows that it has moved.
    private static readonly TimeSpan LongestNap = TimeSpan.FromSeconds(30);

    public static IAlarm On(IScheduler scheduler, string name, Action ring) => scheduler switch
    {
        VirtualTimeClock clock => new OnTimeline(clock.Timeline, name, ring),
        ClockScheduler backing => new OnTimeline(backing.Timeline, name, ring),
        _ => new OnScheduler(scheduler, IsVirtual(scheduler.GetType()) ? TimeSpan.MaxValue : LongestNap, ring),
    };

    // Rx's virtual schedulers have a single time, and napping through a TestScheduler's 2,000 years to the present would not end.
    private static bool IsVirtual(Type? type) =>
        type is not null
        && ((type.IsGenericType && type.GetGenericTypeDefinition() == typeof(VirtualTimeSchedulerBase<,>)) || IsVirtual(type.BaseType));

    // The timeline itself keeps such work on the wall clock, so there is nothing to poll for.
    private sealed class OnTimeline : WorkItem, IAlarm
    {
        private readonly Action _ring;

        public OnTimeline(Timeline timeline, string name, Action ring)
            : base(timeline) => (Name, _ring, FollowsWallClock) = (name, ring, true);

        public override string Name { get; }

        public DateTimeOffset Now => Timeline.WallNow;

        public void Set(DateTimeOffset time) => Timeline.AddAt(this, time.UtcTicks);

        public override void Invoke() => _ring();

        public override void Dispose() => Timeline.Cancel(this);
    }

    private sealed class OnScheduler(IScheduler scheduler, TimeSpan longestNap, Action ring) : IAlarm
    {
        private readonly SerialDisposable _pending = new();

        public DateTimeOffset Now => scheduler.Now;

        public void Set(DateTimeOffset time)
        {
            var wait = Math.Clamp((time - Now).Ticks, 0, longestNap.Ticks);

            // System timers round down to whole milliseconds, which would spin through the last fraction of one.
            if (longestNap != TimeSpan.MaxValue && wait is > 0 and < TimeSpan.TicksPerMillisecond)
                wait = TimeSpan.TicksPerMillisecond;

            // It may ring, and be set again, before Schedule returns.
            var handle = new SingleAssignmentDisposable();
            _pending.Disposable = handle;
            if (!handle.IsDisposed)
                handle.Disposable = scheduler.Schedule(ring, new TimeSpan(wait), Ring);
        }

        public void Dispose() => _pending.Dispose();

        private static IDisposable Ring(IScheduler scheduler, Action ring)
        {
            ring();
            return Disposable.Empty;
        }
    }
}
