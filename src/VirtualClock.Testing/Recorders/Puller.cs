using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using System.Threading.Channels;
using Shouldly;

namespace VirtualClock.Testing;

/// <summary>An async sequence as an observable for one subscriber, pulled at the pace of a <see cref="Demand"/>.</summary>
internal sealed class Puller<T> : IObservable<T>
{
    private readonly IAsyncEnumerable<T> _sequence;
    private readonly VirtualTimeClock _clock;
    private readonly Demand _demand;
    private readonly List<TimeSpan> _pulls = [];

    // Not a task, whose continuation may leave the clock's callback for the thread pool and so run at a later virtual time.
    private readonly Channel<long> _batches = Channel.CreateUnbounded<long>(new() { AllowSynchronousContinuations = true });
    private volatile bool _hasEnded;
    private volatile bool _hasLeft;
    private bool _isInOnNext;

    public Puller(IAsyncEnumerable<T> stream, VirtualTimeClock clock, Demand? demand)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(clock);
        (_sequence, _clock, _demand) = (stream, clock, demand ?? new Demand(long.MaxValue));
    }

    public IReadOnlyList<TimeSpan> Pulls
    {
        get
        {
            lock (_pulls)
                return [.. _pulls];
        }
    }

    public TimeSpan? CancelledAt { get; private set; }

    /// <summary>What went wrong that the observer cannot be told: an error after cancelling, or a sequence that never waits.</summary>
    public ShouldAssertException? Failure { get; private set; }

    /// <summary>Whether unsubscribing inside OnNext acts as a <c>break</c> in <c>await foreach</c>, which cancels no token.</summary>
    public bool BreaksWithoutCancelling { get; set; }

    /// <summary>What GetAsyncEnumerator threw.</summary>
    public Exception? StartError { get; private set; }

    /// <summary>Whether it was unsubscribed, and MoveNextAsync has not answered.</summary>
    public bool IsStuck => _hasLeft && !_hasEnded && !IsDisposing;

    /// <summary>Whether it waits for the enumerator's DisposeAsync.</summary>
    public bool IsDisposing { get; private set; }

    public IDisposable Subscribe(IObserver<T> observer)
    {
        var cancellation = new CancellationDisposable();
        _ = RunAsync(observer, cancellation.Token);
        return Disposable.Create(() =>
        {
            if (_hasEnded)
                return;
            (CancelledAt, _hasLeft) = (_clock.Elapsed, true);
            if (!BreaksWithoutCancelling || !_isInOnNext)
                cancellation.Dispose();
            _batches.Writer.TryComplete();
        });
    }

    private async Task RunAsync(IObserver<T> observer, CancellationToken cancellation)
    {
        Exception? error = null;
        IAsyncEnumerator<T>? values = null;
        var stillSince = (Time: _clock.Elapsed, Pulls: 0);
        try
        {
            values = _sequence.GetAsyncEnumerator(cancellation);
            try
            {
                for (var wanted = _demand.Initial; !_hasLeft; wanted--)
                {
                    if (wanted == 0)
                    {
                        using var refill = _demand.Later == 0 ? null : _clock.Schedule(_demand.Delay, Refill);
                        await _batches.Reader.WaitToReadAsync(CancellationToken.None).ConfigureAwait(false);
                        if (!_batches.Reader.TryRead(out wanted))
                            break;
                    }
                    LogPull(ref stillSince);
                    if (!await values.MoveNextAsync().ConfigureAwait(false) || _hasLeft)
                        break;
                    _isInOnNext = true;
                    observer.OnNext(values.Current);
                    _isInOnNext = false;
                }
            }
            finally
            {
                IsDisposing = true;
                await values.DisposeAsync().ConfigureAwait(false);
            }
        }
        catch (Exception thrown) when (thrown is not OperationCanceledException || !cancellation.IsCancellationRequested)
        {
            (error, StartError) = (thrown, values is null ? thrown : null);
        }
        catch (OperationCanceledException)
        {
            // The answer to our own cancelling.
        }

        (_hasEnded, IsDisposing) = (true, false);
        if (error is not null && (_hasLeft || error is StepBudgetExceededException))
            Failure = new ShouldAssertException($"Pulling the sequence failed with {ValueText.Of(error)}", error);
        if (_hasLeft)
            return;
        if (error is null)
            observer.OnCompleted();
        else
            observer.OnError(error);
    }

    private void Refill() => _batches.Writer.TryWrite(_demand.Later);

    private void LogPull(ref (TimeSpan Time, int Pulls) stillSince)
    {
        lock (_pulls)
        {
            if (stillSince.Time != _clock.Elapsed)
                stillSince = (_clock.Elapsed, _pulls.Count);
            if (_pulls.Count - stillSince.Pulls >= _clock.StepBudget)
            {
                throw new StepBudgetExceededException(
                    $"The sequence gave {ValueText.Count(_clock.StepBudget, "value")} without waiting and has not ended. "
                        + "Limit it with Take or a Demand; if it does end, raise StepBudget.",
                    "The sequence");
            }
            _pulls.Add(stillSince.Time);
        }
    }
}
