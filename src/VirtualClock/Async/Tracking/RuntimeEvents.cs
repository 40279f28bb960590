using System.Diagnostics.Tracing;

namespace VirtualClock;

/// <summary>
/// Hears what the thread pool and the task library do. Each event arrives on the thread that caused it, before that thread goes on,
/// which is what makes the count of unfinished work exact.
/// </summary>
internal sealed class RuntimeEvents : EventListener
{
    private const EventKeywords PoolKeywords = (EventKeywords)0x12;    // ThreadPool, ThreadTransfer
    private const EventKeywords TaskKeywords = (EventKeywords)0x6A;    // Tasks, AsyncCausalityOperation and SynchronousWork, TaskStops

    private const int Enqueued = 30;
    private const int Dequeued = 31;
    private const int TaskScheduled = 7;
    private const int TaskStarted = 8;
    private const int TaskCompleted = 9;
    private const int TaskWaitBegin = 10;
    private const int OperationEnd = 15;
    private const int StepBegin = 17;
    private const int StepEnd = 18;

    private const int SynchronousWait = 1;
    private const int Canceled = 2;

    // Static, because the base constructor raises events before this one's body could run.
    private static EventSource? _pool;
    private static EventSource? _tasks;
    private static volatile bool _poolHasNoticed;

    public static bool AreEnabled => _pool?.IsEnabled() == true && _tasks?.IsEnabled() == true;

    /// <summary>The pool looks for listeners only when a worker wakes, so its events begin a little after they are enabled.</summary>
    public static bool PoolHasNoticed => _poolHasNoticed;

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == "System.Diagnostics.Eventing.FrameworkEventSource")
            EnableEvents(_pool = eventSource, EventLevel.Verbose, PoolKeywords);
        else if (eventSource.Name == "System.Threading.Tasks.TplEventSource")
            EnableEvents(_tasks = eventSource, EventLevel.Informational, TaskKeywords);
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        if (eventData.EventSource == _tasks)
        {
            OnTaskEvent(eventData, TrackedThread.Current);
        }
        else if (eventData.EventSource == _pool && eventData.EventId == Enqueued)
        {
            if (!_poolHasNoticed)
                _poolHasNoticed = true;
            TrackedThread.Current.OnEnqueued((long)eventData.Payload![0]!);
        }
        else if (eventData.EventSource == _pool && eventData.EventId == Dequeued)
        {
            TrackedThread.Current.OnDequeued((long)eventData.Payload![0]!);
        }
    }

    private static void OnTaskEvent(EventWrittenEventArgs eventData, TrackedThread thread)
    {
        // An enum comes boxed as itself or as its number, and either unboxes to int.
        int Field(int index) => (int)eventData.Payload![index]!;

        switch (eventData.EventId)
        {
            case TaskScheduled when Field(0) == TaskScheduler.Default.Id:
                thread.OnTaskScheduled(Field(2), ((TaskCreationOptions)Field(4)).HasFlag(TaskCreationOptions.LongRunning));
                break;
            case TaskStarted:
                thread.OnTaskLeftQueue(Field(2), willRun: true);
                break;
            case OperationEnd when Field(1) == Canceled:
                thread.OnTaskLeftQueue(Field(0), willRun: false);
                break;
            case TaskCompleted:
                thread.OnTaskCompleted(Field(2));
                break;
            case TaskWaitBegin when Field(3) == SynchronousWait:
                thread.OnBlockingWait();
                break;
            case StepBegin:
                thread.OnStepBegin();
                break;
            case StepEnd:
                thread.OnStepEnd();
                break;
        }
    }
}
