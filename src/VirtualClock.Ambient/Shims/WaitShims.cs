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
    public static Task Delay(TimeSpan span, CancellationToken token) => Timeouts.IsVirtual(span)
        ? Task.Delay(new TimeSpan(Math.Max(span.Ticks, TimeSpan.TicksPerMillisecond)), TimeProviderShims.System, token)
        : span > TimeSpan.Zero ? OtherTimers.Note(Task.Delay(span, token), "Task.Delay")
        : Task.Delay(span, token);

    public static Task WaitAsync(Task task, TimeSpan timeout) => WaitAsync(task, timeout, CancellationToken.None);

    public static Task WaitAsync(Task task, TimeSpan timeout, CancellationToken token) =>
        task.WaitAsync(timeout, Timeouts.ProviderFor(timeout), token);

    public static Task<T> WaitAsync<T>(Task<T> task, TimeSpan timeout) => WaitAsync(task, timeout, CancellationToken.None);

    public static Task<T> WaitAsync<T>(Task<T> task, TimeSpan timeout, CancellationToken token) =>
        task.WaitAsync(timeout, Timeouts.ProviderFor(timeout), token);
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

internal static class Timeouts
{
    /// <summary>Whether a run is to keep the timeout, or may take it back later.</summary>
    public static bool IsVirtual(TimeSpan span) =>
        span > TimeSpan.Zero && span <= TimerCall.MaxWait && (CurrentRun.Clock is not null || RunTimers.EndedRun is not null);

    public static TimeProvider ProviderFor(TimeSpan span) => IsVirtual(span) ? TimeProviderShims.System : TimeProvider.System;
}
