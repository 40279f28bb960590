using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace VirtualClock;

/// <summary>Finds the exceptions of a run's work that would otherwise be lost, or would end the process.</summary>
internal sealed class BackgroundFailures
{
    private static readonly ConditionalWeakTable<Exception, BackgroundFailures> Throwers = [];

    private readonly ConcurrentQueue<Exception> _unobserved = [];

    /// <summary>The last exception, other than a cancellation, that the run's work threw, caught or not.</summary>
    public Exception? LastThrown { get; private set; }

    public static void Listen()
    {
        AppDomain.CurrentDomain.FirstChanceException += (_, thrown) =>
        {
            if (thrown.Exception is not (OperationCanceledException or OutOfMemoryException) && TrackedThread.Owner?.Run is { } run)
                Throwers.AddOrUpdate(run.Background.LastThrown = thrown.Exception, run.Background);
        };
        TaskScheduler.UnobservedTaskException += (_, lost) =>
        {
            foreach (var error in lost.Exception.Flatten().InnerExceptions)
            {
                if (Throwers.TryGetValue(error, out var failures))
                    failures._unobserved.Enqueue(error);
            }
        };
        try
        {
            Type.GetType("System.Runtime.ExceptionServices.ExceptionHandling")?.GetMethod("SetUnhandledExceptionHandler")
                ?.Invoke(null, [new Func<Exception, bool>(FailOwner)]);
        }
        catch (System.Reflection.TargetInvocationException)
        {
            // A process has one such handler. The application's own then decides, as it does outside a run.
        }
    }

    /// <summary>The exceptions of faulted tasks that nobody has looked at and nobody can reach any more.</summary>
    public Exception[] FindUnobserved(RunActivity activity)
    {
        if (LastThrown is null)
            return [];

        // Only a finalizer reveals such a task. None of the run's tasks is older than this object, which spares a full collection.
        activity.JoinExitingThreads();
        GC.Collect(GC.GetGeneration(this));
        GC.WaitForPendingFinalizers();
        return [.. _unobserved.Distinct()];
    }

    private static bool FailOwner(Exception error)
    {
        if (TrackedThread.Owner is not { Run: { } run } owner)
            return false;
        run.Fail(error);
        owner.Wake();
        return true;
    }
}
