using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace VirtualClock;

/// <summary>Finds the exceptions of a run's work that would otherwise be lost, or would end the process.</summary>
internal sealed class BackgroundFailures : IDisposable
{
    // By task, not by exception: one exception object may be thrown in several runs.
    private static readonly ConcurrentDictionary<int, BackgroundFailures> ByTask = [];
    private static readonly Lock Collecting = new();

    // By the time that an exception reaches the top of a thread, the context which names its run is gone. On any other thread it
    // has been handed to the run's caller, and is that one's to catch, as is all that a plain body throws.
    private static readonly ConditionalWeakTable<Exception, Tuple<Turns, Thread>> ThrownIn = [];

    private readonly Lock _gate = new();
    private readonly List<int> _faultedTasks = [];
    private readonly List<Exception> _unobserved = [];
    private readonly List<Thread> _exiting = [];
    private bool _isDisposed;

    /// <summary>The last exception, other than a cancellation, that the run's work threw, caught or not.</summary>
    public Exception? LastThrown { get; private set; }

    public static void Listen()
    {
        AppDomain.CurrentDomain.FirstChanceException += (_, thrown) =>
        {
            if (thrown.Exception is OutOfMemoryException || (RunFlow.Owner ?? RunFlow.Value) is not Turns turns)
                return;
            if (turns.Run?.PlainBody?.Thread != TrackedThread.Current)
                ThrownIn.AddOrUpdate(thrown.Exception, new(turns, Thread.CurrentThread));
            if (thrown.Exception is not OperationCanceledException && !turns.IsStopping)
                turns.Run?.Background.LastThrown = thrown.Exception;
        };
        TaskScheduler.UnobservedTaskException += (task, lost) =>
        {
            if (ByTask.TryRemove(((Task)task!).Id, out var failures))
                failures.NoteUnobserved(lost.Exception);
        };
        AppDomain.CurrentDomain.UnhandledException += (_, crash) => HoldBack(crash.ExceptionObject as Exception);
        try
        {
            // Public since .NET 10. Looked up, so that this assembly's .NET 8 build finds it too.
            Type.GetType("System.Runtime.ExceptionServices.ExceptionHandling")?.GetMethod("SetUnhandledExceptionHandler")
                ?.Invoke(null, [new Func<Exception, bool>(FailOwner)]);
        }
        catch (TargetInvocationException)
        {
            // A process has one such handler. The application's own then decides first, as it does outside a run.
        }
    }

    /// <summary>Calls work of a run that has nobody to throw to.</summary>
    public static void Guard(Turns turns, Action work)
    {
        try
        {
            work();
        }
        catch (Exception error)
        {
            Report(RunFlow.Owner ?? turns, error);
        }
    }

    /// <summary>Fails the run. If that is over there is no test left to fail, and the process must live.</summary>
    public static void Report(Turns turns, Exception error)
    {
        if (turns.Run is { } run)
            run.Fail(error);
        else if (error is not RunEndedException && !turns.IsStopping)
            Console.Error.WriteLine($"VirtualClock: work that a run left behind threw after the run had ended. {error}");
    }

    /// <summary>Takes an exception that has reached the top of a thread. False if it is no run's.</summary>
    public static bool FailOwner(Exception error)
    {
        var thrower = ThrownIn.TryGetValue(error, out var thrown) && thrown.Item2 == Thread.CurrentThread ? thrown.Item1 : null;
        if ((RunFlow.Owner ?? thrower) is not { } owner)
            return error is RunEndedException;
        Report(owner, error);
        return true;
    }

    public static AggregateException Failure(string starter, Exception[] unobserved) => new(
        $"Work that {starter} started failed, and nothing awaited it. Await its task, or set IgnoreUnobservedExceptions.", unobserved);

    public void NoteFaulted(int taskId)
    {
        lock (_gate)
        {
            if (!_isDisposed && ByTask.TryAdd(taskId, this))
                _faultedTasks.Add(taskId);
        }
    }

    /// <summary>Notes a dedicated thread whose task has ended, though its stack may still refer to the task.</summary>
    public void NoteExiting(Thread thread)
    {
        lock (_gate)
        {
            _exiting.RemoveAll(other => !other.IsAlive);
            _exiting.Add(thread);
        }
    }

    /// <summary>The exceptions of faulted tasks that nobody has looked at and nobody can reach any more.</summary>
    public Exception[] FindUnobserved()
    {
        Thread[] exiting;
        lock (_gate)
        {
            if (_faultedTasks.Count == 0)
                return [];
            exiting = [.. _exiting];
        }

        Array.ForEach(exiting, thread => thread.Join());
        RunFinalizers();
        lock (_gate)
            return [.. _unobserved.Distinct()];
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
            foreach (var taskId in _faultedTasks)
                ByTask.TryRemove(taskId, out _);
        }
    }

    // Only a finalizer reveals an abandoned task, and only after a full collection: a smaller one takes all older objects for live.
    private static void RunFinalizers()
    {
        // A wait may end with a round of finalizers that began before it, so runs take turns, and each waits twice.
        lock (Collecting)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
            GC.WaitForPendingFinalizers();
        }
    }

    // Before .NET 10 nothing can handle an exception that reaches the top of a thread, and the process ends once this event returns.
    // So it never returns: the run fails, and the process loses one thread. No finally block has run, so its locks are let go here.
    private static void HoldBack(Exception? error)
    {
        if (error is null || !FailOwner(error))
            return;
        Thread.CurrentThread.IsBackground = true;
        foreach (var gate in TrackedThread.Current.Locks)
        {
            while (Monitor.IsEntered(gate))
                Monitor.Exit(gate);
        }
        TrackedThread.Current.EndAll();
        Thread.Sleep(Timeout.Infinite);
    }

    private void NoteUnobserved(AggregateException lost)
    {
        lock (_gate)
            _unobserved.AddRange(lost.Flatten().InnerExceptions.Where(error => error is not OperationCanceledException));
    }
}
