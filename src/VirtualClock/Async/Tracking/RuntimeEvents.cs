using System.Diagnostics.Tracing;

namespace VirtualClock;

/// <summary>
/// Hears what the thread pool, the task library and the real timers do. Each event arrives on the thread that caused it, before that
/// thread goes on, which is what makes the account of unfinished work exact.
/// </summary>
internal sealed class RuntimeEvents : EventListener
{
    private const EventKeywords PoolKeywords = (EventKeywords)0x12;    // ThreadPool, ThreadTransfer
    private const EventKeywords TaskKeywords = (EventKeywords)0x6A;    // Tasks, AsyncCausalityOperation and SynchronousWork, TaskStops

    private const int Enqueued = 30;
    private const int Dequeued = 31;
    private const int TimerArmed = 150;
    private const int TimerFired = 151;
    private const int TaskScheduled = 7;
    private const int TaskStarted = 8;
    private const int TaskCompleted = 9;
    private const int TaskWaitBegin = 10;
    private const int OperationBegin = 14;
    private const int OperationEnd = 15;
    private const int StepBegin = 17;
    private const int StepEnd = 18;

    private const int SynchronousWait = 1;
    private const int Canceled = 2;
    private const int Faulted = 3;
    private const int Completion = 0;
    private const int Execution = 2;
    private const int TimerKind = 1;

    // Static, because the base constructor raises events before this one's body could run.
    private static EventSource? _pool;
    private static EventSource? _tasks;
    private static volatile bool _poolHasNoticed;

    public static bool AreEnabled => _pool?.IsEnabled() == true && _tasks?.IsEnabled() == true;

    /// <summary>The pool looks for listeners only when a worker wakes, so its events begin a little after they are enabled.</summary>
    public static bool PoolHasNoticed => _poolHasNoticed;

    public void Switch(bool on)
    {
        if (on)
        {
            EnableEvents(_pool!, EventLevel.Verbose, PoolKeywords);
            EnableEvents(_tasks!, EventLevel.Informational, TaskKeywords);
        }
        else
        {
            DisableEvents(_pool!);
            DisableEvents(_tasks!);
        }
    }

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
            OnTaskEvent(eventData);
        else if (eventData.EventSource == _pool)
            OnPoolEvent(eventData);
    }

    private static void OnPoolEvent(EventWrittenEventArgs eventData)
    {
        long Id() => (long)eventData.Payload![0]!;
        int Field(int index) => (int)eventData.Payload![index]!;

        switch (eventData.EventId)
        {
            case Enqueued:
                if (!_poolHasNoticed)
                    _poolHasNoticed = true;
                TrackedThread.Current.OnEnqueued(Id());
                break;
            case Dequeued:
                TrackedThread.Current.OnDequeued(Id());
                break;
            case TimerArmed when Field(1) == TimerKind:
                RunFlow.Owner?.Run?.Clock.Strays.NoteRealTimer(Id(), TimeSpan.FromMilliseconds((uint)Field(4)));
                break;
            case TimerFired when Field(1) == TimerKind:
                Strays.NoteFired(Id());
                break;
        }
    }

    private static void OnTaskEvent(EventWrittenEventArgs eventData)
    {
        // An enum comes boxed as itself or as its number, and either unboxes to int.
        int Field(int index) => (int)eventData.Payload![index]!;
        static Story? Story() => RunFlow.Owner?.Faults?.Story;

        switch (eventData.EventId)
        {
            case TaskScheduled when Field(0) == TaskScheduler.Default.Id:
                TrackedThread.Current.OnTaskScheduled(Field(2), (Field(4) & (int)TaskCreationOptions.LongRunning) != 0);
                break;
            case TaskStarted:
                BorrowedContext.GiveBack();
                TrackedThread.Current.OnTaskLeftQueue(Field(2), willRun: true);
                break;
            case OperationBegin:
                Story()?.NoteOperation(Field(0), (string)eventData.Payload![1]!);
                break;
            case OperationEnd:
                Story()?.NoteOperationEnd(Field(0));
                TrackedThread.Current.OnOperationEnd();
                if (Field(1) == Canceled)
                    TrackedThread.Current.OnTaskLeftQueue(Field(0), willRun: false);
                else if (Field(1) == Faulted)
                    RunFlow.Owner?.Run?.Background.NoteFaulted(Field(0));
                break;
            case TaskCompleted:
                TrackedThread.Current.OnTaskCompleted(Field(2));
                break;
            case TaskWaitBegin when Field(3) == SynchronousWait:
                TrackedThread.Current.OnBlockingWait(Field(2));
                break;
            case TaskWaitBegin when RunFlow.Owner is { } owner:
                owner.Faults?.Story?.NoteAwait(Field(2), Field(4));
                owner.Run?.Deadlocks.Awaited?.NoteAwait(Field(2), Field(4));
                break;
            case StepBegin:
                TrackedThread.Current.OnStepBegin();
                if (Field(1) == Execution && RunFlow.Owner is { } turns)
                {
                    turns.Faults?.Story?.NoteStep(Field(0));
                    turns.Run?.Deadlocks.Awaited?.NoteResumed(Field(0));
                }
                if (Waiters.Any && Field(1) == Completion)
                    Waiters.Signal(Field(0));
                break;
            case StepEnd:
                if (Interleaver.AnyWatches && Field(0) == Execution)
                    Story()?.NoteStepEnd();
                TrackedThread.Current.OnStepEnd(wasExecution: Field(0) == Execution);
                break;
        }
    }
}
