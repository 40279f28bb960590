using System.Reactive;
using System.Reactive.Concurrency;
using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>A schedule as a cold observable.</summary>
internal sealed class ScheduleObservable(ISchedule schedule, IScheduler scheduler, StreamOptions options) : ObservableBase<Occurrence>
{
    public ISchedule Schedule => schedule;

    protected override IDisposable SubscribeCore(IObserver<Occurrence> observer)
    {
        var subscription = new Subscription(observer, scheduler);
        subscription.Start(schedule, options);
        return subscription;
    }

    private sealed class Subscription : IDisposable
    {
        private readonly IObserver<Occurrence> _observer;
        private readonly IAlarm _alarm;
        private OccurrenceFeed? _feed;
        private volatile bool _isDisposed;

        // Rings and disposals not yet served. Whoever raises it from zero serves them all, so the feed has one user at a time and
        // a scheduler that rings inside Set does not deepen the stack.
        private int _requests;

        public Subscription(IObserver<Occurrence> observer, IScheduler scheduler) =>
            (_observer, _alarm) = (observer, Alarm.On(scheduler, "schedule.Observe", Serve));

        public void Start(ISchedule schedule, StreamOptions options)
        {
            DateTimeOffset first;
            try
            {
                var now = _alarm.Now;
                _feed = new OccurrenceFeed(schedule, options, now);
                first = _feed.NextAt ?? now;
            }
            catch (Exception error)
            {
                _observer.OnError(error);
                return;
            }
            _alarm.Set(first);
        }

        public void Dispose()
        {
            _isDisposed = true;
            _alarm.Dispose();
            Serve();
        }

        private void Serve()
        {
            if (Interlocked.Increment(ref _requests) != 1)
                return;
            try
            {
                do
                    Deliver();
                while (Interlocked.Decrement(ref _requests) != 0);
            }
            catch
            {
                _feed?.Dispose();
                throw;
            }
        }

        private void Deliver()
        {
            while (!_isDisposed)
            {
                bool isDue;
                Occurrence occurrence;
                DateTimeOffset? next;
                try
                {
                    isDue = _feed!.TryTake(_alarm.Now, out occurrence);
                    next = isDue ? null : _feed.NextAt;
                }
                catch (Exception error)
                {
                    _observer.OnError(error);
                    break;
                }
                if (isDue)
                {
                    _observer.OnNext(occurrence);
                }
                else if (next is not null)
                {
                    _alarm.Set(next.Value);
                    return;
                }
                else
                {
                    _observer.OnCompleted();
                    break;
                }
            }
            _feed?.Dispose();
        }
    }
}
