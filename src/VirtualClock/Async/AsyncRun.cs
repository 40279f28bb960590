using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace VirtualClock;

/// <summary>One call of <see cref="VirtualTimeClock.Run"/>: starts the body, and decides what happens each time that all is idle.</summary>
/// <remarks>The calling thread runs none of the user's code, so that it can report a stall wherever that code blocks.</remarks>
internal sealed class AsyncRun
{
    private const string EndlessAdvice =
        "The body of clock.Run is still waiting while that work repeats: look for an await that never ends";

    private readonly VirtualTimeClock _clock;
    private readonly Timeline _timeline;
    private readonly ConcurrentQueue<TaskCompletionSource> _settles = [];
    private readonly TaskCompletionSource _done = new();
    private ExecutionContext? _context;
    private StepCounter _steps;
    private volatile Task? _body;
    private Exception? _failure;

    public AsyncRun(VirtualTimeClock clock)
    {
        (_clock, _timeline) = (clock, clock.Timeline);
        _steps = new StepCounter(clock.Driver.RunBudget, perInstant: false);
        Activity = new RunActivity(this);
    }

    public event Action? Ended;

    public VirtualTimeClock Clock => _clock;

    public RunActivity Activity { get; }

    public BackgroundFailures Background { get; } = new();

    public bool HasFailed => Volatile.Read(ref _failure) is not null;

    public bool IsBodyFinished => _body?.IsCompleted == true;

    // Work that is due now moves no time, so it runs even while time must stand still.
    private long Limit => IsBodyFinished || !_settles.IsEmpty || _clock.Holds.Any ? _timeline.Now : _clock.Driver.Horizon;

    private bool CanFinish => IsBodyFinished && !_clock.Holds.AnyFrom(Activity);

    /// <summary>Runs the body to its end and returns its task, which has succeeded.</summary>
    public Task Execute(Func<Task> body)
    {
        Begin();
        string? stall = null;
        bool hasOwnNews;
        try
        {
            RunWorkItem.Queue(Activity, _ => Start(body), null);
            if (RunWatchdog.Wait(_done.Task, Activity, _clock) is { } symptom)
                stall = StallReport.Write(symptom, this, _clock);

            // Read now, since ending the run breaks off any advance in progress, and that exception is not the news.
            hasOwnNews = HasFailed || _body?.IsFaulted == true;
        }
        finally
        {
            End();
        }
        if (stall is not null && !hasOwnNews)
            throw StallReport.Failure(stall, Background.FindUnobserved(Activity).FirstOrDefault(), Background.LastThrown);
        return Outcome();
    }

    public Task SettleAsync()
    {
        var settled = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _settles.Enqueue(settled);
        Activity.Wake();
        return settled.Task;
    }

    /// <summary>Makes the run end with this exception as soon as it is idle.</summary>
    public void Fail(Exception error) => Interlocked.CompareExchange(ref _failure, error, null);

    /// <summary>Whether <see cref="TakeTurn"/> has anything to do.</summary>
    public bool NeedsTurn() => !_done.Task.IsCompleted && (HasFailed || CanFinish || !_settles.IsEmpty || _timeline.NextDue <= Limit);

    /// <summary>Does one thing, while nothing else in the run is at work.</summary>
    public void TakeTurn()
    {
        if (HasFailed)
            _done.TrySetResult();
        else
            ExecutionContext.Run(_context ?? EmptyContext.Value, static self => ((AsyncRun)self!).Step(), this);
    }

    private void Step()
    {
        if (_clock.Driver.Fire(Limit, Driver.Stay, ref _steps, Activity))
            return;
        if (_steps.IsExhausted)
            Fail(_steps.Failure(_clock, EndlessAdvice));
        else if (_settles.TryDequeue(out var settled))
            settled.SetResult();
        else if (CanFinish)
            _done.TrySetResult();
    }

    private void Begin()
    {
        RefuseSecondRun();
        using var turn = _clock.Driver.Begin();
        RefuseSecondRun();

        // The body's claim comes first, so that time cannot move before it has begun.
        Activity.Acquire();
        _clock.Driver.Run = this;
        _timeline.Changed += Activity.Wake;
    }

    private void RefuseSecondRun()
    {
        if (_clock.Driver.Run is not null)
        {
            throw new InvalidOperationException(
                "This clock is already inside Run. Await the inner work directly, or give each test a clock of its own.");
        }
    }

    private void Start(Func<Task> body)
    {
        TrackedThread.FlowFromHere(Activity);
        _context = ExecutionContext.Capture();
        Task task;
        try
        {
            task = body() ?? throw new InvalidOperationException("The body of clock.Run returned null instead of a task.");
        }
        catch (Exception error)
        {
            task = Task.FromException(error);
        }
        _body = task;

        // Real I/O or a raw thread may be what finishes it.
        task.ContinueWith(
            static (_, activity) => ((RunActivity)activity!).Wake(),
            Activity,
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default);
    }

    private void End()
    {
        _timeline.Changed -= Activity.Wake;
        _clock.Driver.Run = null;
        Activity.End();
        Ended?.Invoke();
    }

    private Task Outcome()
    {
        if (_failure is not null)
            ExceptionDispatchInfo.Throw(_failure);
        _body!.GetAwaiter().GetResult();
        var unobserved = _clock.IgnoreUnobservedExceptions ? [] : Background.FindUnobserved(Activity);
        return unobserved.Length == 0 ? _body : throw new AggregateException(
            "Work that clock.Run started failed, and nothing awaited it. Await its task, or set IgnoreUnobservedExceptions.", unobserved);
    }
}
