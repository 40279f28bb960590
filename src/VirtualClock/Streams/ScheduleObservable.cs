using System.Reactive.Concurrency;
using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>A schedule as a cold observable.</summary>
internal sealed class ScheduleObservable(ISchedule schedule, IScheduler scheduler, StreamOptions options) : IObservable<Occurrence>
{
    public ISchedule Schedule => schedule;

    /// <summary>False also for a scheduler or provider of the user's own, which may well wrap that clock.</summary>
    public bool IsOnAnotherClockThan(VirtualTimeClock clock) => scheduler switch
    {
        VirtualTimeClock other => other != clock,
        ClockScheduler other => other.Timeline != clock.Timeline,
        ProviderScheduler bridge => bridge.Provider.GetType().Module == typeof(TimeProvider).Module,
        _ => false,
    };

    public IDisposable Subscribe(IObserver<Occurrence> observer)
    {
        ArgumentNullException.ThrowIfNull(observer);
        var subscription = new Subscription(observer, scheduler);
        subscription.Start(schedule, options);
        return subscription;
    }

    private sealed class Subscription(IObserver<Occurrence> observer, IScheduler scheduler) : Alarm(scheduler)
    {
        private OccurrenceFeed _feed;
        private volatile bool _isDisposed;

        // Rings and disposals not yet served. Whoever raises it from zero serves them all, so the feed has one user at a time and
        // a scheduler that rings inside Set does not deepen the stack. After an exception it stays raised, which ends the stream.
        private int _requests;

        public override string Name => "schedule.Observe";

        public void Start(ISchedule schedule, StreamOptions options)
        {
            try
            {
                var now = Now;
                _feed = new OccurrenceFeed(schedule, options, now);
                Set(_feed.NextAt == Tick.Never ? now : _feed.NextAt);
            }
            catch (Exception error) when (_requests == 0)    // Else the scheduler rang at once, and the observer threw.
            {
                _feed.Close();
                observer.OnError(error);
            }
        }

        public override void Dispose()
        {
            _isDisposed = true;
            base.Dispose();
            Invoke();
        }

        public override void Invoke()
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
                _feed.Close();
                throw;
            }
        }

        private void Deliver()
        {
            while (!_isDisposed)
            {
                bool isDue;
                Occurrence occurrence;
                try
                {
                    isDue = _feed.TryTake(Now, out occurrence);
                }
                catch (Exception error)
                {
                    observer.OnError(error);
                    break;
                }
                if (isDue)
                {
                    observer.OnNext(occurrence);
                }
                else if (_feed.NextAt != Tick.Never)
                {
                    Set(_feed.NextAt);
                    return;
                }
                else
                {
                    observer.OnCompleted();
                    break;
                }
            }
            _isDisposed = true;
            _feed.Close();
        }
    }
}
