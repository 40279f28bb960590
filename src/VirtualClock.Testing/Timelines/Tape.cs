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
    private readonly List<IDisposable> _ended = [];
    private int _open;
    private long _count;
    private long _dropped;

    public string Subject => subject;

    /// <summary>Whether it is still listening, since the stream has not ended and nothing has unsubscribed.</summary>
    public bool IsOpen => Volatile.Read(ref _open) > 0 && !_subscriptions.IsDisposed;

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

    /// <summary>
    /// Whether the stream must manage alone. It is then not unsubscribed when it ends, as Rx's observers would do for it, and what it
    /// throws is a <see cref="Breach"/> and goes no further.
    /// </summary>
    public bool IsUnderContract { get; set; }

    /// <summary>The first thing that the stream did against the contract.</summary>
    public Breach? Breach { get; private set; }

    /// <summary>The first exception that went no further because the stream was under contract.</summary>
    public Exception? Thrown { get; private set; }

    /// <summary>The diagram's time at which it was unsubscribed before its end.</summary>
    public long? LeftAt { get; set; }

    /// <summary>Called inside OnNext, for the values of the stream itself.</summary>
    public Action? OnValue { get; set; }

    private long Now => grid.ToDiagram(clock.Elapsed.Ticks - origin);

    /// <summary>A copy of what has come, and how many more events were only counted. Other threads may still be sending.</summary>
    public (List<Signal> Signals, long Dropped) Snapshot()
    {
        lock (_signals)
            return (Copy(_signals), _dropped);
    }

    public void Subscribe<T>(IObservable<T> stream)
    {
        var time = clock.Elapsed.Ticks;
        try
        {
            clock.Strays.InStreams(() => Listen(stream, _signals, 0));
        }
        catch (Exception error) when (Catches(error, "Subscribe"))
        {
            Dispose();
        }
        Start = new Moment(time, clock.Timeline.NextDue);
    }

    /// <summary>Notes a broken rule, unless an earlier one is known.</summary>
    public void Blame(string rule, string deed, Exception? error = null, Signal? lateSignal = null)
    {
        lock (_signals)
            Breach ??= new Breach(rule, deed, Now, _signals.Count) { Error = error, LateSignal = lateSignal };
    }

    /// <summary>Notes that the stream threw out of a call, and tells whether that is all that becomes of the exception.</summary>
    public bool Catches(Exception error, string call)
    {
        if (!IsUnderContract || error is StepBudgetExceededException or ThreadInterruptedException)
            return false;
        Thrown ??= error;
        var thrown = error is MarbleError ? "a source's own error" : ValueText.Of(error);
        Blame(Breach.ThrowsNothing, $"it threw out of {call}\n({thrown})", error);
        return true;
    }

    /// <summary>Unsubscribes from what has ended <see cref="IsUnderContract"/>.</summary>
    public void ReleaseEnded()
    {
        IDisposable[] ended;
        lock (_signals)
            ended = [.. _ended];
        Array.ForEach(ended, subscription => _subscriptions.Remove(subscription));
    }

    public void Dispose()
    {
        LeftAt ??= IsOpen ? Now : null;
        try
        {
            _subscriptions.Dispose();
        }
        catch (Exception error) when (Catches(error, "Dispose"))
        {
            // The verdict tells of it.
        }
    }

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
        Interlocked.Increment(ref _open);
        var track = new Track<T>(this, signals, start, subscription);
        var handle = stream.Subscribe(track);
        track.CanBeDisposed = true;
        subscription.Disposable = handle;
    }

    private void NoteEnd(IDisposable subscription)
    {
        Interlocked.Decrement(ref _open);
        if (IsUnderContract)
        {
            lock (_signals)
                _ended.Add(subscription);
        }
        else
        {
            _subscriptions.Remove(subscription);
        }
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
            time = Now;
            signals.Add(new Signal(time - start, kind, inner is null ? value : new InnerStream(value!, inner, InnerStream.KeyOf(value!))));
        }
        if (inner is not null)
            ListenMethod.MakeGenericMethod(innerType!).Invoke(this, BindingFlags.DoNotWrapExceptions, null, [value, inner, time], null);
    }

    // Not one of Rx's observers, which would hide an event that comes after the end.
    private sealed class Track<T>(Tape tape, List<Signal> signals, long start, SingleAssignmentDisposable subscription) : IObserver<T>
    {
        private static readonly Type? InnerType = InnerStream.ElementOf(typeof(T));

        private int _calls;
        private NotificationKind? _end;

        /// <summary>Whether Subscribe has returned. Until then a stream cannot know that it is to be unsubscribed.</summary>
        public bool CanBeDisposed { get; set; }

        public void OnNext(T value) => Receive(NotificationKind.OnNext, value);

        public void OnError(Exception error) => Receive(NotificationKind.OnError, error);

        public void OnCompleted() => Receive(NotificationKind.OnCompleted, null);

        private void Receive(NotificationKind kind, object? value)
        {
            var overlaps = Interlocked.Increment(ref _calls) > 1;
            try
            {
                Check(kind, value, overlaps);
                tape.Add(signals, start, kind, value, kind == NotificationKind.OnNext ? InnerType : null);
                if (kind == NotificationKind.OnNext && signals == tape._signals)
                    tape.OnValue?.Invoke();
                if (kind == NotificationKind.OnNext || _end is not null)
                    return;
                _end = kind;
                tape.NoteEnd(subscription);
            }
            finally
            {
                Interlocked.Decrement(ref _calls);
            }
        }

        private void Check(NotificationKind kind, object? value, bool overlaps)
        {
            var (rule, when) = _end is NotificationKind.OnError ? (Breach.SilentAfterEnd, "after its error")
                : _end is not null ? (Breach.SilentAfterEnd, "after its completion")
                : CanBeDisposed && subscription.IsDisposed ? (Breach.SilentAfterDisposal, "after it was unsubscribed")
                : overlaps ? (Breach.NoOverlap, "while its previous call had not returned")
                : default;
            if (rule is null || tape.Breach is not null)
                return;
            var (signal, isOuter) = (new Signal(tape.Now, kind, value), signals == tape._signals);
            tape.Blame(rule, $"{(isOuter ? "it" : "an inner stream")} sent {signal} {when}", lateSignal: isOuter ? signal : null);
        }
    }
}
