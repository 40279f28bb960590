using System.Reactive;
using System.Reactive.Disposables;
using Microsoft.Reactive.Testing;

namespace VirtualClock.Testing;

/// <summary>What hot and cold sources share: messages in order of time, and a log of subscriptions. Thread-safe.</summary>
internal abstract class TestSource<T> : ITestableObservable<T>
{
    private readonly List<Subscription> _log = [];

    protected TestSource(VirtualTimeClock clock, IEnumerable<Recorded<Notification<T>>> messages, Action? beforeSending)
    {
        ArgumentNullException.ThrowIfNull(clock);
        ArgumentNullException.ThrowIfNull(messages);
        (Clock, BeforeSending) = (clock, beforeSending);
        Messages = messages.OrderBy(message => message.Time).ToList().AsReadOnly();
        if (Messages.Any(message => message.Value is null || Predicates.Is(message.Value)))
            throw new ArgumentException("A source cannot send null or a predicate: write OnNext(time, value).", nameof(messages));
    }

    public IList<Recorded<Notification<T>>> Messages { get; }

    public IList<Subscription> Subscriptions
    {
        get
        {
            lock (_log)
                return [.. _log];
        }
    }

    public VirtualTimeClock Clock { get; }

    /// <summary>Lets a marble test subscribe and unsubscribe ahead of a message at the same instant.</summary>
    protected Action? BeforeSending { get; }

    public IDisposable Subscribe(IObserver<T> observer)
    {
        ArgumentNullException.ThrowIfNull(observer);
        int index;
        lock (_log)
        {
            index = _log.Count;
            _log.Add(new Subscription(Clock.Elapsed.Ticks));
        }
        var connection = Connect(observer);
        return Disposable.Create(() =>
        {
            lock (_log)
                _log[index] = new Subscription(_log[index].Subscribe, Clock.Elapsed.Ticks);
            connection.Dispose();
        });
    }

    protected abstract IDisposable Connect(IObserver<T> observer);

    /// <summary>Queues messages at times on the clock. Each turn sends the next in line, so injected faults cannot reorder them.</summary>
    protected IDisposable Play(IReadOnlyList<Recorded<Notification<T>>> messages, long origin, Action<Notification<T>> send)
    {
        var (turns, next) = (new CompositeDisposable(messages.Count), 0);
        IDisposable Send(System.Reactive.Concurrency.IScheduler scheduler, int state)
        {
            BeforeSending?.Invoke();
            if (!turns.IsDisposed)
                send(messages[next++].Value);
            return Disposable.Empty;
        }
        var turn = Send;
        foreach (var message in messages)
            turns.Add(Clock.Scheduler.ScheduleAbsolute(0, Timeline.Sum(origin, message.Time), turn));
        return turns;
    }
}
