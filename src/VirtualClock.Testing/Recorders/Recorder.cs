using System.Collections.ObjectModel;
using System.Reactive;
using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using Microsoft.Reactive.Testing;
using Shouldly;

namespace VirtualClock.Testing;

/// <summary>
/// An observer that keeps every notification, with its time if it has a clock. Thread-safe. If the stream breaks the Rx contract, by
/// an event after its end or by overlapping calls, or ends with a failed assertion, the next assertion or wait fails, or else
/// <see cref="Dispose"/> does.
/// </summary>
/// <typeparam name="T">The type of the values.</typeparam>
public partial class Recorder<T> : ITestableObserver<T>, IDisposable
{
    private readonly Lock _gate = new();
    private readonly List<Recorded<Notification<T>>> _messages = [];
    private readonly SingleAssignmentDisposable _subscription = new();
    private readonly Func<long> _now;
    private ReadOnlyCollection<Recorded<Notification<T>>>? _snapshot;
    private int _calls;
    private bool _hasEnded;
    private volatile bool _overlapped;
    private volatile bool _wasReported;
    private volatile bool _isErrorRead;

    internal Recorder(IScheduler? clock, string name) => (Clock, Name, _now) = (clock, name, Ticks.Of(clock));

    /// <summary>
    /// A snapshot of what has come. Times are ticks: on a virtual clock since its start, on another since recording began, and without
    /// a clock zero.
    /// </summary>
    public IList<Recorded<Notification<T>>> Messages
    {
        get
        {
            var messages = Snapshot();
            if (messages is [.., { Value.Exception: not null }])
                _isErrorRead = true;
            return messages;
        }
    }

    /// <summary>A snapshot of the values that have come.</summary>
    public IReadOnlyList<T> Values => [.. Snapshot().Where(message => message.Value.HasValue).Select(message => message.Value.Value)];

    internal IScheduler? Clock { get; }

    internal VirtualTimeClock? VirtualClock => Clock as VirtualTimeClock ?? (Clock as ClockScheduler)?.Timeline.Clock;

    /// <summary>The earliest that it can have listened. Null if the test chose a time for that, which is no slip.</summary>
    internal Moment? Start { get; set; }

    /// <summary>When it unsubscribed, if the stream had not ended by then.</summary>
    internal Moment? Stop { get; private set; }

    /// <summary>Whether an assertion has asked for the stream's error, although that is itself a failed assertion.</summary>
    internal bool ExpectsItsError { get; set; }

    internal string Name { get; }

    internal bool Overlapped => _overlapped;

    internal bool IsListening => !_subscription.IsDisposed && !Volatile.Read(ref _hasEnded);

    /// <inheritdoc/>
    public void OnNext(T value) => Add(Notification.CreateOnNext(value));

    /// <inheritdoc/>
    public void OnError(Exception error) => Add(Notification.CreateOnError<T>(error));

    /// <inheritdoc/>
    public void OnCompleted() => Add(Notification.CreateOnCompleted<T>());

    /// <summary>It should have failed with this type of error or a subclass, and at <paramref name="at"/> if that is given.</summary>
    /// <returns>The error.</returns>
    /// <exception cref="ShouldAssertException">It has completed, has not ended, or failed otherwise.</exception>
    public TException ShouldHaveFailedWith<TException>(TimeSpan? at = null)
        where TException : Exception => (TException)this.ShouldHaveFailedWith(typeof(TException), at, Name);

    /// <summary>Unsubscribes. What was recorded stays.</summary>
    /// <exception cref="ShouldAssertException">
    /// The stream broke the Rx contract or ended with a failed assertion, and the test has not seen that yet.
    /// </exception>
    public void Dispose()
    {
        Unsubscribe();
        GC.SuppressFinalize(this);
        if (!_wasReported)
            Verify();
    }

    internal void Subscribe(IObservable<T> stream) => _subscription.Disposable = stream.Subscribe(this);

    internal void SubscribeNow(IObservable<T> stream)
    {
        var time = VirtualClock?.Elapsed.Ticks;
        Subscribe(stream);
        Start = time is null ? null : new Moment(time.Value, VirtualClock!.Timeline.NextDue);
    }

    internal void Unsubscribe()
    {
        if (IsListening && VirtualClock is { } clock)
            Stop = new Moment(clock.Elapsed.Ticks, clock.Timeline.NextDue);
        _subscription.Dispose();
    }

    /// <summary>Why the time since the last event proves nothing, if the stream waits on another clock than the recorder's.</summary>
    internal string? HiddenWait()
    {
        if (!IsListening || VirtualClock is not { Holds.Taken: 0 } clock || Start is not { } start)
            return null;
        var quietSince = Snapshot() is [.., var last] ? last.Time : start.Time;
        return quietSince >= clock.Elapsed.Ticks ? null
            : HiddenWaits.Find(_subscription, clock, clock.Elapsed - new TimeSpan(quietSince), withTimers: true);
    }

    internal void NoteReported() => _wasReported = true;

    // A test that has read the error from Messages has made of it what it wanted.
    private protected virtual void Verify()
    {
        var isErrorRead = _isErrorRead;
        Recording.Of(this, Name, _ => isErrorRead);
    }

    private ReadOnlyCollection<Recorded<Notification<T>>> Snapshot()
    {
        lock (_gate)
            return _snapshot ??= new([.. _messages]);
    }

    private void Add(Notification<T> notification)
    {
        if (Interlocked.Increment(ref _calls) > 1)
            _overlapped = true;
        try
        {
            lock (_gate)
            {
                _messages.Add(new(_now(), notification));
                _snapshot = null;
                _hasEnded |= !notification.HasValue;
                WakeWaiters();
            }
        }
        finally
        {
            Interlocked.Decrement(ref _calls);
        }
    }
}
