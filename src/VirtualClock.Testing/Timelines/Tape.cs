using System.Reactive;
using System.Reactive.Disposables;
using System.Reflection;

namespace VirtualClock.Testing;

/// <summary>Records one stream in a diagram's time, and the streams that it emits, each from the moment that it appears.</summary>
/// <param name="subject">The user's expression for the stream.</param>
/// <param name="clock">The clock that it runs on.</param>
/// <param name="grid">The frames.</param>
/// <param name="origin">The clock's elapsed ticks at the first frame.</param>
internal sealed class Tape(string subject, VirtualTimeClock clock, FrameGrid grid, long origin) : IDisposable
{
    public const string EndlessAdvice = "give Expect a subscription diagram that ends it, as in m.Expect(stream, \"^-----!\")";

    private static readonly MethodInfo ListenMethod =
        typeof(Tape).GetMethod(nameof(Listen), BindingFlags.NonPublic | BindingFlags.Instance)!;

    private readonly CompositeDisposable _subscriptions = [];
    private readonly List<Signal> _signals = [];
    private long _count;
    private long _dropped;

    public string Subject => subject;

    /// <summary>Whether it is still listening, since the stream has not ended and nothing has unsubscribed.</summary>
    public bool IsOpen => _subscriptions.Count > 0;

    public bool IsEmpty => Volatile.Read(ref _count) == 0;

    /// <summary>Those of the stream and of its inner streams that are still open.</summary>
    public IEnumerable<IDisposable> Subscriptions => _subscriptions;

    /// <summary>Set if the stream sent more than the step budget allows without ever returning to the clock.</summary>
    public StepBudgetExceededException? Overflow { get; private set; }

    /// <summary>How many events to keep. Beyond it they are only counted, so that an endless stream does not fill the memory.</summary>
    public int Capacity { get; set; } = int.MaxValue;

    /// <summary>When it subscribed; null until then.</summary>
    public Moment? Start { get; private set; }

    /// <summary>Whether more may come: it is listening, or has yet to subscribe.</summary>
    public bool IsUnfinished => IsOpen || (Start is null && !_subscriptions.IsDisposed);

    /// <summary>A copy of what has come, and how many more events were only counted. Other threads may still be sending.</summary>
    public (List<Signal> Signals, long Dropped) Snapshot()
    {
        lock (_signals)
            return (Copy(_signals), _dropped);
    }

    public void Subscribe<T>(IObservable<T> stream)
    {
        var time = clock.Elapsed.Ticks;
        clock.Strays.InStreams(() => Listen(stream, _signals, 0));
        Start = new Moment(time, clock.Timeline.NextDue);
    }

    public void Dispose() => _subscriptions.Dispose();

    private static List<Signal> Copy(IReadOnlyList<Signal> signals) =>
    [
        .. signals.Select(signal => signal.Value is InnerStream inner
            ? signal with { Value = new InnerStream(inner.Source, Copy(inner.Signals), inner.Key) }
            : signal),
    ];

    private void Listen<T>(IObservable<T> stream, List<Signal> signals, long start)
    {
        var subscription = new SingleAssignmentDisposable();
        _subscriptions.Add(subscription);
        subscription.Disposable = stream.Subscribe(new Track<T>(this, signals, start, subscription));
    }

    private void Add(List<Signal> signals, long start, NotificationKind kind, object? value, Type? innerType)
    {
        if (_subscriptions.IsDisposed)
            return;
        List<Signal>? inner = value is not null && innerType is not null ? [] : null;
        long time;
        lock (_signals)
        {
            // A stream that loops inside one step never meets the clock's own budget. Twice as much lets the clock speak first.
            if (++_count / 2 > clock.StepBudget)
            {
                throw Overflow ??= new StepBudgetExceededException(
                    $"{subject} does not end: it has sent {ValueText.Count(_count, "event")}. Limit it with Take or, if it waits on the "
                        + $"clock, {EndlessAdvice}. If it does end, raise StepBudget.",
                    subject);
            }
            if (signals == _signals && signals.Count >= Capacity)
            {
                _dropped++;
                return;
            }
            time = grid.ToDiagram(clock.Elapsed.Ticks - origin);
            signals.Add(new Signal(time - start, kind, inner is null ? value : new InnerStream(value!, inner, InnerStream.KeyOf(value!))));
        }
        if (inner is not null)
            ListenMethod.MakeGenericMethod(innerType!).Invoke(this, BindingFlags.DoNotWrapExceptions, null, [value, inner, time], null);
    }

    // Not one of Rx's observers, which would hide an event that comes after the end.
    private sealed class Track<T>(Tape tape, List<Signal> signals, long start, IDisposable subscription) : IObserver<T>
    {
        private static readonly Type? InnerType = InnerStream.ElementOf(typeof(T));

        public void OnNext(T value) => tape.Add(signals, start, NotificationKind.OnNext, value, InnerType);

        public void OnError(Exception error) => End(NotificationKind.OnError, error);

        public void OnCompleted() => End(NotificationKind.OnCompleted, null);

        private void End(NotificationKind kind, Exception? error)
        {
            tape.Add(signals, start, kind, error, null);
            tape._subscriptions.Remove(subscription);
        }
    }
}
