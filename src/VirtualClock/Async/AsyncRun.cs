using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace VirtualClock;

/// <summary>One run of a clock: starts the body, decides what the clock does each time that all is idle, and gives the outcome.</summary>
/// <remarks>
/// With <see cref="Execute"/> the calling thread runs none of the user's code, and the clock moves by itself. Under a
/// <see cref="PlainRun"/> the caller is the body, and the clock moves only when told to.
/// </remarks>
internal sealed class AsyncRun
{
    private const string EndlessAdvice =
        "The body of clock.Run is still waiting while that work repeats: look for an await that never ends";

    private readonly Timeline _timeline;
    private readonly ConcurrentQueue<TaskCompletionSource> _settles = [];
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock _gate = new();
    private readonly RunWatch _watch;
    private ExecutionContext _context = RunFlow.Blank;
    private StepCounter _steps;
    private volatile Task? _body;
    private Exception? _failure;
    private string? _stall;
    private Action? _onEnd;
    private bool _hasEnded;

    /// <param name="clock">The clock.</param>
    /// <param name="plainWatch">Makes the watch of a plain run.</param>
    public AsyncRun(VirtualTimeClock clock, Func<AsyncRun, RunWatch>? plainWatch = null)
    {
        (Clock, _timeline, IsPlain) = (clock, clock.Timeline, plainWatch is not null);
        _steps = new StepCounter(clock.Driver.RunBudget, perInstant: false);
        Turns = new Turns(this, Tracking.Pool is not null && !clock.AllowParallelism, _timeline.Faults);
        _watch = plainWatch?.Invoke(this) ?? new RunWatch(this);
        Step = () => InContext(static run => run.TakeStep());
        FireDueWork = () => InContext(static run => run.TryFire(run._timeline.Now));
    }

    public VirtualTimeClock Clock { get; }

    public Turns Turns { get; }

    public BackgroundFailures Background { get; } = new();

    public bool IsPlain { get; }

    /// <summary>How many callbacks the clock has run. Only its change matters.</summary>
    public long Steps { get; set; }

    public bool HasFailed => Volatile.Read(ref _failure) is not null;

    public bool HasWorkDueNow => _timeline.NextDue <= _timeline.Now;

    /// <summary>Whether <see cref="Step"/> has anything to do.</summary>
    public bool NeedsStep => HasFailed || (!IsPlain && (CanFinish || !_settles.IsEmpty || _timeline.NextDue <= Limit));

    /// <summary>Does one thing, while nothing else in the run is at work.</summary>
    public Action Step { get; }

    /// <summary>Runs one callback that is due now.</summary>
    public Action FireDueWork { get; }

    private bool IsBodyFinished => _body?.IsCompleted == true;

    // Work that is due now moves no time, so it runs even while time must stand still.
    private long Limit => IsBodyFinished || !_settles.IsEmpty || Clock.Holds.Any ? _timeline.Now : Clock.Driver.Horizon;

    private bool CanFinish => IsBodyFinished && !Clock.Holds.AnyFrom(Turns);

    /// <summary>Runs the body to its end and returns its task, which has succeeded.</summary>
    public Task Execute(Func<Task> body)
    {
        Start(body);
        TrackedThread.Current.WaitUnseen(_ended.Task);
        return Outcome();
    }

    /// <inheritdoc cref="Execute"/>
    public async Task<Task> ExecuteAsync(Func<Task> body, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();

        // To a run that awaits this one, the wait is like real I/O.
        using var hold = RunFlow.Owner?.Run?.Clock.Hold();
        Start(body);
        using (cancellationToken.UnsafeRegister(_ => Cancel(cancellationToken), null))
            await _ended.Task.ConfigureAwait(false);
        return Outcome();
    }

    /// <summary>Takes the clock, with the first turn for the calling thread, so that time cannot move before the body has begun.</summary>
    public Piece Begin()
    {
        RefuseSecondRun();
        using var turn = Clock.Driver.Begin();
        RefuseSecondRun();
        if (!Turns.IsOrdered)
            NoteDisorder(Tracking.Pool is null ? Disorder.Runtime : Disorder.Parallelism);
        _context = RunFlow.ContextFor(Turns);
        var first = new Piece(Turns);
        Turns.Begin(first);
        RunMonitor.Add(_watch);
        Tracking.Pool?.NoticeListeners();
        Clock.Driver.Run = this;
        _timeline.Changed += Turns.Wake;
        return first;
    }

    public Task SettleAsync()
    {
        var settled = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _settles.Enqueue(settled);
        Turns.Wake();
        return settled.Task;
    }

    /// <summary>Makes the run end with this exception as soon as it is idle.</summary>
    public void Fail(Exception error) => Interlocked.CompareExchange(ref _failure, error, null);

    public void NoteDisorder(Disorder disorder) => Clock.Disorder = Clock.Disorder == Disorder.None ? disorder : Clock.Disorder;

    /// <summary>Calls an action when the run ends, or at once if it has.</summary>
    public void OnEnd(Action action)
    {
        lock (_gate)
        {
            if (!_hasEnded)
            {
                _onEnd += action;
                return;
            }
        }
        action();
    }

    // Ending the run breaks off any advance in progress, and that exception is not the news.
    public void Stalled(string report) => End(HasFailed || _body?.IsFaulted == true ? null : report);

    /// <summary>Gives the clock back. Only the first call counts, and the others wait for it.</summary>
    public void End(string? stall = null)
    {
        lock (_gate)
        {
            if (_hasEnded)
                return;
            (_hasEnded, _stall) = (true, stall);
            _timeline.Changed -= Turns.Wake;
            Clock.Driver.Run = null;
            Turns.End();
            if (!IsPlain)
                RunMonitor.Remove(_watch);
            try
            {
                _onEnd?.Invoke();
            }
            catch (Exception error)
            {
                Fail(error);
            }
        }
        _ended.SetResult();
    }

    /// <summary>Throws if the run stalled, or if a callback or an <c>async void</c> method threw.</summary>
    public void ThrowIfBroken(string? place = null)
    {
        if (_stall is not null)
            throw StallReport.Failure(_stall + place, Background.FindUnobserved().FirstOrDefault(), Background.LastThrown);
        if (_failure is not null)
            ExceptionDispatchInfo.Throw(_failure);
    }

    private void RefuseSecondRun()
    {
        if (Clock.Driver.Run is not null)
        {
            throw new InvalidOperationException(
                "This clock is already inside Run. Await the inner work directly, or give each test a clock of its own.");
        }
    }

    private void Start(Func<Task> body)
    {
        var first = Begin();
        first.Item = new PostedCall(Turns, _ => CallBody(body), null, _context);
        Runner.Start(first);
    }

    private void CallBody(Func<Task> body)
    {
        if (!Turns.IsOrdered)
            Turns.Loosen(TrackedThread.Current.PieceOf(Turns)!);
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
            static (_, turns) => ((Turns)turns!).Wake(),
            Turns,
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default);
    }

    private void Cancel(CancellationToken token)
    {
        if (Turns.IsOver)
            return;
        Fail(new OperationCanceledException($"The run was cancelled at {Clock}.", token));
        End();
    }

    private void InContext(Action<AsyncRun> action)
    {
        ExecutionContext.Restore(_context);
        if (!Turns.IsOver)
            action(this);
    }

    private void TakeStep()
    {
        if (HasFailed)
            End();
        else if (TryFire(Limit))
            return;
        else if (_settles.TryDequeue(out var settled))
            settled.SetResult();
        else if (CanFinish)
            End();
    }

    private bool TryFire(long limit)
    {
        if (Clock.Driver.Fire(limit, Driver.Stay, ref _steps, this))
            return true;
        if (_steps.IsExhausted)
            Fail(_steps.Failure(Clock, EndlessAdvice));
        return _steps.IsExhausted;
    }

    private Task Outcome()
    {
        using var background = Background;
        ThrowIfBroken();
        _body!.GetAwaiter().GetResult();
        var unobserved = Clock.IgnoreUnobservedExceptions ? [] : Background.FindUnobserved();
        return unobserved.Length == 0 ? _body : throw BackgroundFailures.Failure("clock.Run", unobserved);
    }
}
