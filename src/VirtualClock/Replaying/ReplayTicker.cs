namespace VirtualClock;

/// <summary>Calls a replay's play function from a timer, one call at a time, for as long as it asks for more.</summary>
/// <remarks>There is no await in between, so under a virtual pace the replay keeps in step whatever the caller's context.</remarks>
/// <param name="pace">Gives the timer.</param>
/// <param name="play">Returns the wait before the next call, or null at the end.</param>
/// <param name="cancellationToken">Ends it between two calls.</param>
internal sealed class ReplayTicker(TimeProvider pace, Func<TimeSpan?> play, CancellationToken cancellationToken)
{
    private readonly TaskCompletionSource _done = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private ITimer? _timer;
    private CancellationTokenRegistration _cancellation;
    private int _isWakeWanted;

    // Ticks not yet served. Whoever raises it from zero serves them all.
    private int _ticks;

    public Task Completion => _done.Task;

    public void Start()
    {
        _cancellation = cancellationToken.Register(Wake);
        Interlocked.Exchange(ref _timer, pace.CreateTimer(_ => Tick(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan));
        Wake();
    }

    /// <summary>Ends the present wait. It goes through the timer, so that the calling thread does not end up playing.</summary>
    public void Wake()
    {
        Interlocked.Exchange(ref _isWakeWanted, 1);
        if (!Completion.IsCompleted)
            _timer?.Change(TimeSpan.Zero, Timeout.InfiniteTimeSpan);
    }

    private void Tick()
    {
        if (Interlocked.Increment(ref _ticks) != 1)
            return;
        try
        {
            do
            {
                if (!PlayUntilWait())
                {
                    Stop();
                    _done.SetResult();
                    return;
                }
            }
            while (Interlocked.Decrement(ref _ticks) != 0);
        }
        catch (Exception error)
        {
            Stop();
            if (error is OperationCanceledException && cancellationToken.IsCancellationRequested)
                _done.SetCanceled(cancellationToken);
            else
                _done.SetException(error);
        }
    }

    private bool PlayUntilWait()
    {
        while (true)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (play() is not { } wait)
                return false;
            if (wait == TimeSpan.Zero)
                continue;
            _timer!.Change(wait, Timeout.InfiniteTimeSpan);

            // A wake since play read its state set the timer too, and the line above has just undone that.
            if (Interlocked.Exchange(ref _isWakeWanted, 0) == 0)
                return true;
        }
    }

    private void Stop()
    {
        _cancellation.Unregister();
        _timer!.Dispose();
    }
}
