using Shouldly;

namespace VirtualClock.Testing;

// Waiting in real time for a stream on other threads. Every wait ends as soon as its outcome is known.
public partial class Recorder<T>
{
    private static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(5);

    private readonly List<(int Count, TaskCompletionSource Done)> _waiters = [];

    /// <summary>Blocks until the stream completes, for at most a real <paramref name="timeout"/> (by default 5 s).</summary>
    /// <returns>All its values.</returns>
    /// <exception cref="ShouldAssertException">It failed, or the time ran out. The message shows what arrived.</exception>
    public IReadOnlyList<T> WaitForCompletion(TimeSpan? timeout = null) => Completed(Wait(int.MaxValue, timeout));

    /// <summary>Blocks until the stream fails, for at most a real <paramref name="timeout"/> (by default 5 s).</summary>
    /// <returns>The error.</returns>
    /// <exception cref="ShouldAssertException">It completed, or the time ran out. The message shows what arrived.</exception>
    public Exception WaitForError(TimeSpan? timeout = null) => Failed(Wait(int.MaxValue, timeout));

    /// <summary>Blocks until enough values are here, for at most a real <paramref name="timeout"/> (by default 5 s).</summary>
    /// <returns>The first <paramref name="count"/> values.</returns>
    /// <exception cref="ShouldAssertException">It ended with fewer, or the time ran out. The message shows what arrived.</exception>
    public IReadOnlyList<T> WaitForValues(int count, TimeSpan? timeout = null) => First(count, Wait(count, timeout));

    /// <summary>Like <see cref="WaitForCompletion"/>, without blocking.</summary>
    public async Task<IReadOnlyList<T>> WaitForCompletionAsync(TimeSpan? timeout = null, CancellationToken cancellationToken = default) =>
        Completed(await WaitAsync(int.MaxValue, timeout, cancellationToken).ConfigureAwait(false));

    /// <summary>Like <see cref="WaitForError"/>, without blocking.</summary>
    public async Task<Exception> WaitForErrorAsync(TimeSpan? timeout = null, CancellationToken cancellationToken = default) =>
        Failed(await WaitAsync(int.MaxValue, timeout, cancellationToken).ConfigureAwait(false));

    /// <summary>Like <see cref="WaitForValues"/>, without blocking.</summary>
    public async Task<IReadOnlyList<T>> WaitForValuesAsync(
        int count, TimeSpan? timeout = null, CancellationToken cancellationToken = default) =>
        First(count, await WaitAsync(count, timeout, cancellationToken).ConfigureAwait(false));

    // Both waits return the timeout if it ran out.
    private TimeSpan? Wait(int count, TimeSpan? timeout) =>
        Arrival(count).Wait(timeout ?? DefaultTimeout) ? null : timeout ?? DefaultTimeout;

    private async Task<TimeSpan?> WaitAsync(int count, TimeSpan? timeout, CancellationToken cancellationToken)
    {
        try
        {
            await Arrival(count).WaitAsync(timeout ?? DefaultTimeout, cancellationToken).ConfigureAwait(false);
            return null;
        }
        catch (TimeoutException)
        {
            return timeout ?? DefaultTimeout;
        }
    }

    private Task Arrival(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_gate)
        {
            _waiters.Add((count, done));
            WakeWaiters();
        }
        return done.Task;
    }

    private void WakeWaiters()
    {
        if (_waiters.Count > 0)
            _waiters.RemoveAll(waiter => (_hasEnded || _messages.Count >= waiter.Count) && waiter.Done.TrySetResult());
    }

    private IReadOnlyList<T> Completed(TimeSpan? expired)
    {
        Outcome("should complete", expired, recording => recording is { End: not null, Error: null });
        return Values;
    }

    private Exception Failed(TimeSpan? expired) => Outcome("should fail", expired, recording => recording.Error is not null).Error!;

    private List<T> First(int count, TimeSpan? expired) =>
        Outcome($"should send {ValueText.Count(count, "value")}", expired, all => all.Messages.Count(m => m.Value.HasValue) >= count)
            .Messages.GetRange(0, count).ConvertAll(message => message.Value.Value);

    private Recording<T> Outcome(string should, TimeSpan? expired, Func<Recording<T>, bool> isMet)
    {
        var recording = Recording.Of(this, Name);
        if (expired is not { } timeout)
            return isMet(recording) ? recording : throw recording.Failure(should);
        throw recording.Failure(
            $"{should} within {Durations.Say(timeout.Ticks)} of real time",
            Clock is VirtualTimeClock { Pending.Count: > 0 } ? "Waiting does not move a virtual clock: advance it instead." : null);
    }
}
