using System.Collections.ObjectModel;
using System.Reactive;
using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using Microsoft.Reactive.Testing;
using Shouldly;

namespace VirtualClock.Testing;

/// <summary>
/// An observer that keeps every notification, with its time if it has a clock. Thread-safe. If the stream breaks the Rx contract, by
/// an event after its end or by overlapping calls, the next assertion or wait fails, or else <see cref="Dispose"/> does.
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

    internal Recorder(IScheduler? clock, string name) => (Clock, Name, _now) = (clock, name, Ticks.Of(clock));

    /// <summary>
    /// A snapshot of what has come. Times are ticks: on a virtual clock since its start, on another since recording began, and without
    /// a clock zero.
    /// </summary>
    public IList<Recorded<Notification<T>>> Messages
    {
        get
        {
            lock (_gate)
                return _snapshot ??= new([.. _messages]);
        }
    }

    /// <summary>A snapshot of the values that have come.</summary>
    public IReadOnlyList<T> Values => [.. Messages.Where(message => message.Value.HasValue).Select(message => message.Value.Value)];

    internal IScheduler? Clock { get; }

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
    /// <exception cref="ShouldAssertException">The stream broke the Rx contract, and no assertion has said so yet.</exception>
    public void Dispose()
    {
        Unsubscribe();
        GC.SuppressFinalize(this);
        if (!_wasReported)
            Verify();
    }

    internal void Subscribe(IObservable<T> stream) => _subscription.Disposable = stream.Subscribe(this);

    internal void Unsubscribe() => _subscription.Dispose();

    internal void NoteReported() => _wasReported = true;

    private protected virtual void Verify() => Recording.Of(this, Name);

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
