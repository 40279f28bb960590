using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient;

/// <remarks>
/// <c>Wait()</c>, <c>Result</c> and the awaiters' <c>GetResult</c> need no shim: the runtime tells a run of those waits. It also runs
/// the task inline if it can, so the other endless waits are left to it too.
/// </remarks>
[Replaces(typeof(Task))]
[Replaces(typeof(TaskAsyncEnumerableExtensions))]
[StackTraceHidden]
internal static class TaskWaitShims
{
    public static void Wait(Task task, CancellationToken token) => Wait(task, Timeout.Infinite, token);

    public static bool Wait(Task task, int milliseconds) => Wait(task, milliseconds, default);

    public static bool Wait(Task task, TimeSpan timeout) => Wait(task, timeout, default);

    public static bool Wait(Task task, int milliseconds, CancellationToken token) =>
        (task.IsCompleted || BlockingCall.For(milliseconds, token) is not { } call || Ends(task, call)) && task.Wait(milliseconds, token);

    public static bool Wait(Task task, TimeSpan timeout, CancellationToken token) =>
        (task.IsCompleted || BlockingCall.For(timeout, token) is not { } call || Ends(task, call)) && task.Wait(timeout, token);

    public static void WaitAll(Task[] tasks) => WaitAll(tasks, Timeout.Infinite, default);

    public static void WaitAll(Task[] tasks, CancellationToken token) => WaitAll(tasks, Timeout.Infinite, token);

    public static bool WaitAll(Task[] tasks, int milliseconds) => WaitAll(tasks, milliseconds, default);

    public static bool WaitAll(Task[] tasks, TimeSpan timeout) =>
        (BlockingCall.For(timeout) is not { } call || AllEnd(tasks, call)) && Task.WaitAll(tasks, timeout);

    public static bool WaitAll(Task[] tasks, int milliseconds, CancellationToken token) =>
        (BlockingCall.For(milliseconds, token) is not { } call || AllEnd(tasks, call)) && Task.WaitAll(tasks, milliseconds, token);

#if NET9_0_OR_GREATER
    public static void WaitAll(ReadOnlySpan<Task> tasks)
    {
        if (BlockingCall.For() is { } call)
            AllEnd([.. tasks], call);
        Task.WaitAll(tasks);
    }

    public static void WaitAll(IEnumerable<Task> tasks, CancellationToken token)
    {
        if (tasks is not null && BlockingCall.For(token: token) is not null)
            WaitAll([.. tasks], Timeout.Infinite, token);
        else
            Task.WaitAll(tasks!, token);
    }
#endif

    public static int WaitAny(Task[] tasks) => WaitAny(tasks, Timeout.Infinite, default);

    public static int WaitAny(Task[] tasks, CancellationToken token) => WaitAny(tasks, Timeout.Infinite, token);

    public static int WaitAny(Task[] tasks, int milliseconds) => WaitAny(tasks, milliseconds, default);

    public static int WaitAny(Task[] tasks, TimeSpan timeout) =>
        BlockingCall.For(timeout) is { } call ? FirstToEnd(tasks, call) : Task.WaitAny(tasks, timeout);

    public static int WaitAny(Task[] tasks, int milliseconds, CancellationToken token) =>
        BlockingCall.For(milliseconds, token) is { } call ? FirstToEnd(tasks, call) : Task.WaitAny(tasks, milliseconds, token);

    public static void RunSynchronously(Task task) => RunSynchronously(task, TaskScheduler.Current);

    // If the scheduler will not run it inline, the runtime waits for it with no event.
    public static void RunSynchronously(Task task, TaskScheduler scheduler)
    {
        Locks.Caller?.ExpectWait(task.Id);
        try
        {
            task.RunSynchronously(scheduler);
        }
        finally
        {
            BorrowedContext.GiveBack();
        }
    }

    public static IEnumerable<T> ToBlockingEnumerable<T>(IAsyncEnumerable<T> source, CancellationToken token)
    {
        var items = source.GetAsyncEnumerator(token);
        try
        {
            while (items.MoveNextAsync().AsTask().GetAwaiter().GetResult())
                yield return items.Current;
        }
        finally
        {
            items.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }

    public static YieldAwaitable Yield()
    {
        Polls.BeforeAsyncYield();
        return Task.Yield();
    }

    // From last to first, as the runtime tries to run them inline. A null is left for the real member to refuse.
    private static bool AllEnd(Task[] tasks, BlockingCall call) =>
        tasks is null || Array.IndexOf(tasks, null) >= 0 || Enumerable.Reverse(tasks).All(task => task.IsCompleted || Ends(task, call));

    private static bool Ends(Task task, BlockingCall call)
    {
        if (call is not { Timeout: null, Token.CanBeCanceled: false })
            return FirstToEnd([task], call) == 0;
        task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        return true;
    }

    private static int FirstToEnd(Task[] tasks, BlockingCall call)
    {
        var first = Array.FindIndex(tasks ?? [], task => task?.IsCompleted != false);
        if (first >= 0 || tasks is not [_, ..] || Array.IndexOf(tasks, null) >= 0)
            return Task.WaitAny(tasks!, 0);

        // The runtime tells of a task's end only if it has a continuation. This one goes away again.
        var done = new TaskCompletionSource();
        if (call.Timeout != TimeSpan.Zero)
            _ = Task.WhenAny([.. tasks, done.Task]);
        try
        {
            call.Until(
                tasks.Length == 1 ? "a task" : "any of several tasks",
                [.. tasks.Select(task => (object)task.Id).Distinct()],
                () => (first = Array.FindIndex(tasks, task => task.IsCompleted)) >= 0);
            return first;
        }
        finally
        {
            done.SetResult();
        }
    }
}
