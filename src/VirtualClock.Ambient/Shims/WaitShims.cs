using System.Diagnostics;

namespace VirtualClock.Ambient;

// A wait that is zero, endless or out of range needs no timer, so the real member answers it, with its own exceptions.

[Replaces(typeof(Task))]
[Replaces(typeof(Task<>))]
[StackTraceHidden]
internal static class TaskShims
{
    public static Task Delay(int milliseconds) => Delay(milliseconds, CancellationToken.None);

    public static Task Delay(int milliseconds, CancellationToken token) =>
        milliseconds > 0 ? Delay(TimeSpan.FromMilliseconds(milliseconds), token) : Task.Delay(milliseconds, token);

    public static Task Delay(TimeSpan span) => Delay(span, CancellationToken.None);

    // Task.Delay drops what is less than a millisecond, and a loop that waits for the rest of a span would never get there.
    public static Task Delay(TimeSpan span, CancellationToken token) => Waits.IsVirtual(span)
        ? Task.Delay(new TimeSpan(Math.Max(span.Ticks, TimeSpan.TicksPerMillisecond)), TimeProviderShims.System, token)
        : Task.Delay(span, token);

    public static Task WaitAsync(Task task, TimeSpan timeout) => WaitAsync(task, timeout, CancellationToken.None);

    public static Task WaitAsync(Task task, TimeSpan timeout, CancellationToken token) =>
        task.WaitAsync(timeout, Waits.ProviderFor(timeout), token);

    public static Task<T> WaitAsync<T>(Task<T> task, TimeSpan timeout) => WaitAsync(task, timeout, CancellationToken.None);

    public static Task<T> WaitAsync<T>(Task<T> task, TimeSpan timeout, CancellationToken token) =>
        task.WaitAsync(timeout, Waits.ProviderFor(timeout), token);
}

[Replaces(typeof(SemaphoreSlim))]
[StackTraceHidden]
internal static class SemaphoreShims
{
    public static Task<bool> WaitAsync(SemaphoreSlim semaphore, int milliseconds) =>
        WaitAsync(semaphore, milliseconds, CancellationToken.None);

    public static Task<bool> WaitAsync(SemaphoreSlim semaphore, int milliseconds, CancellationToken token) =>
        milliseconds > 0 ? WaitAsync(semaphore, TimeSpan.FromMilliseconds(milliseconds), token) : semaphore.WaitAsync(milliseconds, token);

    public static Task<bool> WaitAsync(SemaphoreSlim semaphore, TimeSpan timeout) => WaitAsync(semaphore, timeout, CancellationToken.None);

    public static Task<bool> WaitAsync(SemaphoreSlim semaphore, TimeSpan timeout, CancellationToken token)
    {
        if (!Waits.IsVirtual(timeout))
            return semaphore.WaitAsync(timeout, token);
        var atOnce = semaphore.WaitAsync(0, token);
        return atOnce is { IsCompletedSuccessfully: true, Result: false } ? WaitInLine(semaphore, timeout, token) : atOnce;
    }

    // Only cancellation takes a waiter out of the line, so that it cannot take a count after its timeout.
    private static async Task<bool> WaitInLine(SemaphoreSlim semaphore, TimeSpan timeout, CancellationToken token)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(token);
        CancellationShims.CancelAfter(patience, timeout);
        var entered = semaphore.WaitAsync(patience.Token);
        await entered.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!entered.IsCompletedSuccessfully)
            token.ThrowIfCancellationRequested();
        return entered.IsCompletedSuccessfully;
    }
}

[Replaces(typeof(Thread))]
[StackTraceHidden]
internal static class ThreadShims
{
    public static void Sleep(int milliseconds)
    {
        if (milliseconds > 0)
            Sleep(TimeSpan.FromMilliseconds(milliseconds));
        else
            Thread.Sleep(milliseconds);
    }

    public static void Sleep(TimeSpan span)
    {
        if (span.TotalMilliseconds <= int.MaxValue && Waits.IsVirtual(span))
            CurrentRun.Sleep(span);
        else
            Thread.Sleep(span);
    }
}

[Replaces(typeof(Process))]
[StackTraceHidden]
internal static class ProcessShims
{
    public static Task WaitForExitAsync(Process process, CancellationToken token)
    {
        Task exit;
        var scope = Outside.Enter();
        try
        {
            exit = process.WaitForExitAsync(token);
        }
        finally
        {
            Outside.Exit(scope);
        }
        return RealIo.Await(exit, isListening: false, token);
    }
}

internal static class Waits
{
    public static bool IsVirtual(TimeSpan span) => span > TimeSpan.Zero && span <= TimerCall.MaxWait && CurrentRun.Clock is not null;

    public static TimeProvider ProviderFor(TimeSpan span) => IsVirtual(span) ? TimeProviderShims.System : TimeProvider.System;
}
