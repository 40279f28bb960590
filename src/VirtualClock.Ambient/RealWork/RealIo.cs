namespace VirtualClock.Ambient;

/// <summary>Makes a run wait for real I/O that its code has begun. Outside runs, each method returns the task that it was given.</summary>
internal static class RealIo
{
    public static Task Await(Task io, bool isListening, CancellationToken token) =>
        MustWait(io.IsCompleted) ? Resume(io, isListening, token).Unwrap() : io;

    public static Task<T> Await<T>(Task<T> io, bool isListening, CancellationToken token) =>
        MustWait(io.IsCompleted) ? Resume(io, isListening, token).Unwrap() : io;

    public static ValueTask Await(ValueTask io, bool isListening, CancellationToken token) =>
        MustWait(io.IsCompleted) ? new(Resume(io.AsTask(), isListening, token).Unwrap()) : io;

    public static ValueTask<T> Await<T>(ValueTask<T> io, bool isListening, CancellationToken token) =>
        MustWait(io.IsCompleted) ? new(Resume(io.AsTask(), isListening, token).Unwrap()) : io;

    private static bool MustWait(bool isCompleted)
    {
        if (CurrentRun.Clock is not { } clock)
            return false;

        // A send that ended at once may be what a receive in the same run is waiting for.
        if (isCompleted)
            IoHold.Of(clock).Renew();
        return !isCompleted;
    }

    // The result goes back as a piece of the run's work, and only then is the hold released.
    private static Task<TTask> Resume<TTask>(TTask io, bool isListening, CancellationToken token)
        where TTask : Task
    {
        if (CurrentRun.Clock is not { } clock || CurrentRun.Context is not { } run)
            return Task.FromResult(io);
        var (hold, resumed) = (IoHold.Of(clock), new TaskCompletionSource<TTask>());
        hold.Count(isListening, +1);

        // If a virtual timeout cancels it, time must wait until that has taken effect.
        var cancellation = token.UnsafeRegister(static hold => ((IoHold)hold!).Renew(), hold);
        io.ConfigureAwait(false).GetAwaiter().UnsafeOnCompleted(() =>
        {
            cancellation.Unregister();
            using (ExecutionContext.SuppressFlow())
                run.Post(_ => resumed.SetResult(io), null);
            hold.Count(isListening, -1);
        });
        return resumed.Task;
    }
}
