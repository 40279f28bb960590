using System.Collections.Immutable;
using System.Reactive;
using System.Reactive.Disposables;
using Microsoft.Reactive.Testing;

namespace VirtualClock.Testing;

/// <summary>Sends its messages at their times on the clock, to whoever is subscribed then.</summary>
internal sealed class HotSource<T> : TestSource<T>
{
    private ImmutableList<Listener> _listeners = [];
    private volatile Notification<T>? _end;

    public HotSource(VirtualTimeClock clock, IEnumerable<Recorded<Notification<T>>> messages, long origin = 0, SourceHost? host = null)
        : base(clock, messages, host)
    {
        var isPast = Messages.ToLookup(message => message.Time < clock.Elapsed.Ticks - origin);
        _end = isPast[true].Select(message => message.Value).FirstOrDefault(notification => !notification.HasValue);
        Play([.. isPast[false]], origin, Send);
    }

    /// <summary>Whether a subscriber that comes after the end is told of it, as by a subject and in RxJS. TestScheduler's is not.</summary>
    public bool RemembersEnd { get; init; }

    protected override IDisposable Connect(IObserver<T> observer)
    {
        // Through the queue, so that retrying for ever meets the step budget.
        if (RemembersEnd && _end is { } end)
            return Play([new(0, end)], Clock.Elapsed.Ticks, notification => notification.Accept(observer));
        var listener = new Listener(observer);
        ImmutableInterlocked.Update(ref _listeners, all => all.Add(listener));
        return Disposable.Create(() =>
        {
            listener.Observer = null;
            ImmutableInterlocked.Update(ref _listeners, all => all.Remove(listener));
        });
    }

    private void Send(Notification<T> notification)
    {
        if (!notification.HasValue)
            _end ??= notification;
        foreach (var listener in _listeners)
        {
            if (listener.Observer is { } observer)
                notification.Accept(observer);
        }
    }

    private sealed class Listener(IObserver<T> observer)
    {
        public IObserver<T>? Observer { get; set; } = observer;
    }
}
