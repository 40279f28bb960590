using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace VirtualClock;

/// <summary>One run of a clock: starts the body, decides what the clock does each time that all is idle, and gives the outcome.</summary>
/// <remarks>
/// With <see cref="Execute"/> the calling thread runs none of the user's code, and the clock moves by itself. Under a
/// <see cref="PlainRun"/> the caller is the body, and the clock moves only when told to, or while the body waits.
/// </remarks>
internal sealed class AsyncRun
{
    private const string EndlessAdvice =
        "The body of clock.Run is still waiting while that work repeats: look for an await that never ends, or " +
        "call ThinOut for a heartbeat";

    // A thread that catches the exception which releases it may wait again.
    private const int MostReleases = 3;

    private readonly Timeline _timeline;
    private readonly ConcurrentQueue<TaskCompletionSource> _settles = [];
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly object _gate = new();
    private ExecutionContext _context = RunFlow.Blank;
    private StepCounter _steps;
    private volatile Task? _body;
    private Exception? _failure;
    private StallReport? _stall;
    private long _earlierHolds;
    private int _releases;
    private Action? _onEnd;
    private bool _hasEnded;

    public AsyncRun(VirtualTimeClock clock)
    {
        (Clock, _timeline) = (clock, clock.Timeline);
        _steps = new StepCounter(clock.Driver.RunBudget, perInstant: false);
        Turns = new Turns(this, Tracking.Pool is not null && !clock.AllowParallelism, _timeline.Faults);
        (Watch, Deadlocks) = (new RunWatch(this), new Deadlocks(this));
        Step = () => InContext(static run => run.TakeStep());
        FireDueWork = () => InContext(static run => run.TryFire(run._timeline.Now));
    }

    public VirtualTimeClock Clock { get; }

    public Turns Turns { get; }

    public BackgroundFailures Background { get; } = new();

    public RunWatch Watch { get; }

    public Deadlocks Deadlocks { get; }

    /// <summary>The piece of the caller's own thread, if that is the body.</summary>
    public Piece? PlainBody { get; private set; }

    /// <summary>How many callbacks the clock has run. Only its change matters.</summary>
    public long Steps { get; set; }

    public bool HasStalled => _stall is not null;

    public bool IsBodyFinished => _body?.IsCompleted == true;

    public bool HasWorkDueNow => _timeline.NextDue <= _timeline.Now;

    /// <summary>Whether <see cref="Step"/> has anything to do.</summary>
    public bool NeedsStep => Deadlocks.IsDue
        || (PlainBody?.Wait?.Kind != WaitKind.Settle && PlainBody is not { Wait: null }
            && (CanFinish || !_settles.IsEmpty || _timeline.NextDue <= Limit));

    /// <summary>Does one thing, while nothing else in the run is at work.</summary>
    public Action Step { get; }

    /// <summary>Runs one callback that is due now.</summary>
    public Action FireDueWork { get; }

    // Work that is due now moves no time, so it runs even while time must stand still.
    private long Limit =>
        IsBodyFinished || !_settles.IsEmpty || Clock.Holds.AnyAfter(_earlierHolds) ? _timeline.Now : Clock.Driver.Horizon;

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

    /// <summary>Makes the calling thread the body, until <see cref="EndOnThisThread"/>.</summary>
    public void BeginOnThisThread()
    {
        _earlierHolds = Clock.Holds.Taken;
        TrackedThread.Current.Begin(Begin(PlainBody = new Piece(Turns)));
    }

    public void EndOnThisThread(bool hasFailed)
    {
        _body = Task.CompletedTask;
        if (hasFailed)
            Stop();
        else if (Deadlocks.IsDue)
            Deadlocks.Decide();
        if (!Turns.IsStopping)
            End();
        Runner.Start(TrackedThread.Current.End(PlainBody!));
        TrackedThread.Current.WaitUnseen(_ended.Task);
        RunMonitor.Remove(Watch);
    }

    public Task SettleAsync()
    {
        var settled = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _settles.Enqueue(settled);
        Turns.Wake();
        return settled.Task;
    }

    /// <summary>Makes the run wind down and end with this exception, unless it has failed already.</summary>
    public void Fail(Exception error) => Stop(() => _failure = error);

    public void NoteDisorder(Disorder disorder) => Clock.Disorder = Clock.Disorder == Disorder.None ? disorder : Clock.Disorder;

    /// <summary>Calls an action when the run ends, or at once if it has.</summary>
    public void OnEnd(Action action)
    {
        using (Gate.Enter(_gate))
        {
            if (!_hasEnded)
            {
                _onEnd += action;
                return;
            }
        }
        action();
    }

    public void Stalled(StallReport report)
    {
        var stuck = report.IsStuck ? Turns.AtWork() : [];
        Stop(() => _stall = report);
        foreach (var piece in stuck)
        {
            piece.Thread!.Abandon();
            Runner.Start(Turns.Finish(piece));
        }
    }

    /// <summary>Gives the clock back. Only the first call counts, and the others wait for it.</summary>
    public void End()
    {
        using (Gate.Enter(_gate))
        {
            if (_hasEnded)
                return;
            _hasEnded = true;
            _timeline.Changed -= Turns.Wake;
            Clock.Driver.Run = null;
            Clock.Leftovers.GiveTo(null);
            Turns.End();
            Clock.Driver.EndRun();
            if (PlainBody is null)
                RunMonitor.Remove(Watch);
            try
            {
                _onEnd?.Invoke();
            }
            catch (Exception error)
            {
                _failure ??= error;
            }
        }
        _ended.SetResult();
    }

    /// <summary>Throws if the run stalled, or if a callback or an <c>async void</c> method threw.</summary>
    public void ThrowIfBroken(string? place = null)
    {
        if (_stall is not null)
            throw _stall.Failure(place, Background.FindUnobserved().FirstOrDefault(), Background.LastThrown);
        if (_failure is not null)
            ExceptionDispatchInfo.Throw(_failure);
    }

    /// <summary>Fails a run that has ended, for the exceptions that nothing awaited.</summary>
    public void ThrowIfLost(string subject, Exception[] unobserved)
    {
        if (unobserved.Length == 0)
            return;
        Clock.Leftovers.Release();
        throw BackgroundFailures.Failure(subject, unobserved);
    }

    // Takes the clock, with the first turn for the body, so that time cannot move before that has begun.
    private Piece Begin(Piece first)
    {
        RefuseSecondRun();
        using var turn = Clock.Driver.Begin();
        RefuseSecondRun();
        if (!Turns.IsOrdered)
            NoteDisorder(Tracking.Pool is null ? Disorder.Runtime : Disorder.Parallelism);
        _context = RunFlow.ContextFor(Turns);
        if (RunFlow.Owner?.Run?.Watch.Pause() is { } pause)
            OnEnd(pause.Dispose);
        Turns.Begin(first);
        RunMonitor.Add(Watch);
        Tracking.Pool?.NoticeListeners();
        Clock.Driver.Run = this;
        _timeline.Changed += Turns.Wake;
        Clock.Leftovers.GiveTo(this);
        return first;
    }

    // What the released threads throw is not the news, so only the first cause is recorded.
    private void Stop(Action? recordCause = null)
    {
        using (Gate.Enter(_gate))
        {
            if (!Turns.TryStop())
                return;
            recordCause?.Invoke();
        }
        Release();
        Turns.Wake();
    }

    // The caller may be about to join them, when it has found a deadlock.
    private bool Release()
    {
        var waits = Turns.Waits().Concat(Turns.AtWork().Select(piece => piece.Wait).OfType<Wait>())
            .Where(wait => !wait.Piece.IsFixtures || wait.IsReported)
            .ToList();
        waits.ForEach(wait => wait.End(WaitEnd.Released));
        return waits.Count > 0;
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
        var first = Begin(new Piece(Turns));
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
            static (body, turns) => ((Turns)turns!).Run?.OnBodyFinished(body),
            Turns,
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default);
    }

    private void OnBodyFinished(Task body)
    {
        if (!body.IsCompletedSuccessfully)
            Stop();
        Turns.Wake();
    }

    private void Cancel(CancellationToken token) => Fail(new OperationCanceledException($"The run was cancelled at {Clock}.", token));

    private void InContext(Action<AsyncRun> action)
    {
        ExecutionContext.Restore(_context);
        if (!Turns.IsOver)
            action(this);
    }

    private void TakeStep()
    {
        if (Turns.IsStopping)
        {
            if (++_releases > MostReleases || !Release())
                End();
        }
        else if (Turns.Recheck())
            return;
        else if (Deadlocks.IsDue)
            Deadlocks.Decide();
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
        ThrowIfLost(Clock.IsTests ? "the test" : "clock.Run", Clock.IgnoreUnobservedExceptions ? [] : Background.FindUnobserved());
        return _body;
    }
}
