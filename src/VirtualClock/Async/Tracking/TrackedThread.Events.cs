namespace VirtualClock;

// Turns the runtime's events, which come on the thread that caused them, into the beginnings and ends of pieces.
internal sealed partial class TrackedThread
{
    // Foreign work that queues itself again for ever must not keep a run busy because one of its ids was shared.
    private const int MostDoubt = 8;

    private int _taskBeingQueued;
    private int _awaitedTask;
    private bool _isTaskUnfinished;
    private long? _justDequeued;
    private (int Count, int Epoch) _steps;

    /// <summary>How many async steps it has begun. Only its change matters.</summary>
    public int StepsBegun { get; private set; }

    // How many async steps are on the stack. A count from before the events were last switched on means nothing.
    private int Depth
    {
        get => _steps.Epoch == Tracking.Epoch ? _steps.Count : 0;
        set => _steps = (value, Tracking.Epoch);
    }

    // The event comes just before the pool picks a queue for the item, so this is where the thread's own queue is swapped.
    public void OnEnqueued(long workId)
    {
        var (taskId, owner) = (_taskBeingQueued, workId == PoolQueues.UntrackedId ? null : RunFlow.Owner);
        var isInOrder = owner is not null && WorksInOrderFor(owner);
        using var kept = KeepTurn();
        _taskBeingQueued = 0;
        if (!isInOrder)
            _queue?.Uninstall();
        else if (_queue?.TryInstall() != true)
            (_queue = new PrivateQueue()).TryInstall();

        // The pool reports an item a second time when it moves it between its queues.
        if (workId != PoolQueues.UntrackedId && (isInOrder || !IsPoolWorker || !QueuedWork.Contains(workId) || !IsBeingMoved()))
        {
            var source = isInOrder ? _queue : null;
            Piece[] pieces = owner is null ? Doubtful(workId, taskId)
                : [new Piece(owner) { WorkId = workId, TaskId = taskId, Source = source }];
            QueuedWork.Add(workId, taskId, pieces, isFromOutside: !isInOrder);
            if (isInOrder)
                _uncollected.Add(pieces[0]);
        }
        KeepTripwire();
    }

    public void OnDequeued(long workId)
    {
        EndAll();
        (Depth, _justDequeued) = (0, workId);
        if (workId == PoolQueues.UntrackedId)
            return;
        foreach (var piece in QueuedWork.Take(workId))
        {
            piece.Turns.Arrive(piece, this);
            Push(piece, Until.PoolItemEnds);
        }
    }

    public void OnTaskScheduled(int taskId, bool isLongRunning)
    {
        if (!isLongRunning)
        {
            _taskBeingQueued = taskId;
        }
        else if (RunFlow.Owner is { } owner)
        {
            var piece = new Piece(owner) { TaskId = taskId, HasOwnThread = true };
            QueuedWork.AddLongRunning(piece, this);
            owner.Add(piece, isFromOutside: !WorksInOrderFor(owner));
        }
    }

    public void OnTaskLeftQueue(int taskId, bool willRun)
    {
        var (piece, creator) = QueuedWork.TakeTask(taskId, _justDequeued);
        (_taskBeingQueued, _justDequeued) = (0, null);
        if (piece is null)
            return;
        if (creator == this || Depth > 0 || IsPoolWorker || _stints.Count > 0)
            Runner.Start(piece.Turns.Finish(piece));    // It did not get a thread of its own after all.
        else
            Dedicate(piece, willRun);
    }

    public void OnTaskCompleted(int taskId)
    {
        if (_stints is [{ Until: Until.TaskEnds } stint, ..] && stint.Mark == taskId)
        {
            SynchronizationContext.SetSynchronizationContext(null);
            stint.Piece.Turns.Run?.Background.NoteExiting(_thread);
            EndAll();
        }

        // A task that was run inline has children left, and its caller waits for those with no event.
        if (_isTaskUnfinished)
            ExpectWait(taskId);
        KeepTripwire();
    }

    public void OnOperationEnd() => _isTaskUnfinished = false;

    public void OnBlockingWait(int taskId)
    {
        if (_keepsTurn > 0 || _stints is not [.., var stint])
            return;
        var piece = stint.Piece;

        // Outside code that resumed some of the run's inline is back at its own business, which may be to wait for the run.
        if (_stints.Count == 1 && stint.Until != Until.Told && piece is { Doubt: 1, WorkId: 0 } && RunFlow.Value != piece.Turns)
        {
            EndAll();
            return;
        }
        ExpectWait(taskId);
    }

    // The runtime shows a wait only to a context, which the thread gives back when it blocks or runs the task inline.
    public void ExpectWait(int taskId)
    {
        _awaitedTask = taskId;
        if (SynchronizationContext.Current is var own and not RunContext && Yielding is { Turns.IsOver: false } piece)
            SynchronizationContext.SetSynchronizationContext(new BorrowedContext(piece.Turns, own));
    }

    /// <summary>The task that it is about to block on, or zero.</summary>
    public int TakeAwaitedTask()
    {
        BorrowedContext.GiveBack();
        return Interlocked.Exchange(ref _awaitedTask, 0);
    }

    // A step is one stretch of an async method, a task's delegate, or the running of a task's continuations.
    public void OnStepBegin()
    {
        (Depth, StepsBegun) = (Depth + 1, unchecked(StepsBegun + 1));
        if (_stints.Count == 0 && RunFlow.Flowing is { } turns)
            Join(turns);
    }

    public void OnStepEnd(bool wasExecution)
    {
        (Depth, _isTaskUnfinished) = (Math.Max(0, Depth - 1), wasExecution);
        while (_stints is [.., { Until: Until.StepEnds } stint] && Depth < stint.Mark)
            Runner.Start(End(stint.Piece));
        KeepTripwire();
    }

    public void OnContextChanged(object? left, object? entered)
    {
        if (_stints is [.., { Until: Until.StepEnds } stint] && stint.Piece.Turns == left)
            Runner.Start(End(stint.Piece));
        if (entered is Turns { IsOver: false } turns)
            Join(turns);
        else if (entered is null && _stints is [{ Until: Until.PoolItemEnds }, ..] && IsBeingCleared())
            EndAll();
        else
            KeepTripwire();
    }

    // A switch into a context from outside the run clears the value too.
    private bool IsBeingCleared() => Depth == 0 && SynchronizationContext.Current is null && CallStack.IsPoolClearingThread();

    private bool IsBeingMoved() => CallStack.IsPoolMovingItem(isBetweenItems: _stints.Count == 0);

    // The pool replaces the context without notice when it starts an item, so this is repeated at every chance.
    private void KeepTripwire()
    {
        if (_stints.Count > 0)
            RunFlow.SetTripwire();
    }

    private Piece[] Doubtful(long workId, int taskId) => _stints.Count == 0 || _newWork.IsIgnored ? [] :
    [
        .. _stints.Select(stint => stint.Piece).Where(piece => piece is { Turns.IsOver: false, Doubt: < MostDoubt })
            .Select(piece => new Piece(piece.Turns) { WorkId = workId, TaskId = taskId, Doubt = piece.Doubt + 1 }),
    ];

    private void Dedicate(Piece piece, bool willRun)
    {
        piece.Turns.Arrive(piece, this);
        Push(piece, Until.TaskEnds, piece.TaskId);
        if (willRun)
        {
            SynchronizationContext.SetSynchronizationContext(new RunContext(piece.Turns));
            return;
        }

        // A task that was cancelled before it began reports no end, though its continuations still run on this thread.
        new Thread(() =>
        {
            _thread.Join();
            _queue?.Collect();
            Runner.Start(piece.Turns.Finish(piece));
        })
        { IsBackground = true }.UnsafeStart();
    }
}
