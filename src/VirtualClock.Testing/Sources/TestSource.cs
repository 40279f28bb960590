using System.Reactive;
using System.Reactive.Disposables;
using Microsoft.Reactive.Testing;

namespace VirtualClock.Testing;

/// <summary>What hot and cold sources share: messages in order of time, and a log of subscriptions. Thread-safe.</summary>
internal abstract class TestSource<T> : ITestableObservable<T>
{
    private readonly List<Subscription> _log = [];
    private readonly SourceHost? _host;
    private readonly int? _number;

    protected TestSource(VirtualTimeClock clock, IEnumerable<Recorded<Notification<T>>> messages, SourceHost? host)
    {
        ArgumentNullException.ThrowIfNull(clock);
        ArgumentNullException.ThrowIfNull(messages);
        (Clock, _host, _number) = (clock, host, host?.NumberSource());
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

    /// <summary>What a failure calls it, if it belongs to a marble test.</summary>
    public Func<string> Name { get; init; } = () => "a test source";

    public IDisposable Subscribe(IObserver<T> observer)
    {
        ArgumentNullException.ThrowIfNull(observer);
        int index;
        lock (_log)
        {
            index = _log.Count;
            _log.Add(new Subscription(Clock.Elapsed.Ticks));
        }
        var link = _host?.Link(Name, observer);
        var connection = Connect(link ?? observer);
        return Disposable.Create(() =>
        {
            link?.IsOver = true;
            lock (_log)
                _log[index] = new Subscription(_log[index].Subscribe, Clock.Elapsed.Ticks);
            connection.Dispose();
        });
    }

    public override string ToString() => Name();

    protected abstract IDisposable Connect(IObserver<T> observer);

    /// <summary>Queues messages at times on the clock. Each turn sends the next in line, so injected faults cannot reorder them.</summary>
    protected IDisposable Play(IReadOnlyList<Recorded<Notification<T>>> messages, long origin, Action<Notification<T>> send)
    {
        var (turns, next) = (new CompositeDisposable(messages.Count), 0);
        void Send()
        {
            _host?.BeforeSending();
            if (!turns.IsDisposed)
                send(messages[next++].Value);
        }
        var turn = new TestWork(Send, _host is null ? "TestSource.Send" : TestWork.OfMarbleTest) { Source = _number };
        foreach (var message in messages)
            turns.Add(turn.QueueAt(Clock, Timeline.Sum(origin, message.Time)));
        return turns;
    }
}
