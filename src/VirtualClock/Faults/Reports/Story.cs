using System.Diagnostics;

namespace VirtualClock;

/// <summary>The steps of a clock under faults, by task and by the user's line, for the failure of a sweep. Thread-safe.</summary>
/// <remarks>Tasks are known from the task library's events, so they are the same on whichever thread a step runs.</remarks>
/// <param name="timeline">The clock's time.</param>
/// <param name="log">The clock's choices.</param>
/// <param name="focus">The values of <see cref="ChoiceLog.Progress"/> near which steps are kept. A step may cost a stack trace.</param>
/// <param name="test">The name of the test.</param>
internal sealed class Story(Timeline timeline, ChoiceLog log, long[] focus, string test = "the test")
{
    private const int Reach = 150;
    private const int MostStepsWithoutProgress = 100;
    private const string AsyncPrefix = "Async: ";
    private const string TaskPrefix = "Task: ";

    private readonly object _gate = new();
    private readonly StoryTask _body = new(test, null) { Method = test, IsTest = true };
    private readonly StoryTask _clock = new("the clock", null);
    private readonly List<StoryStep> _steps = [];
    private readonly Dictionary<Piece, Track> _tracks = [];
    private readonly Dictionary<int, StoryTask> _operations = [];
    private readonly Dictionary<string, StoryTask> _firstOfKind = [];
    private readonly Dictionary<WorkItem, StoryTask> _timers = [];
    private (long Progress, int Steps) _burst;
    private long _untold;

    /// <summary>One of the user's async methods that has begun and not ended.</summary>
    public string? Unfinished
    {
        get
        {
            using var locked = Gate.Enter(_gate);
            return _operations.Values.FirstOrDefault(operation => operation is { IsAsync: true, IsUsers: true })?.Name;
        }
    }

    private bool IsInFocus => Array.Exists(focus, moment => Math.Abs(log.Progress - moment) <= Reach)
        && (_burst.Progress != log.Progress || _burst.Steps < MostStepsWithoutProgress);

    public void NoteBody(Piece piece) => Note(_ => _tracks[piece] = new(_body));

    public void NoteTimer(WorkItem timer) => Note(track =>
    {
        var name = IsInFocus ? timer.Name : null;
        if (name is not null && !_timers.ContainsKey(timer))
            _timers[timer] = new($"the timer {name}", null) { Method = name };
        track.Timer = (_timers.GetValueOrDefault(timer, _clock), track.Steps.Count);
        Add(track, _clock, $"fires {name}", () => null);
    });

    /// <summary>Notes a task that is queued, or an async method at its first wait. Its code is on the stack.</summary>
    public void NoteOperation(int taskId, string kind) => Note(track =>
    {
        var isAsync = kind.StartsWith(AsyncPrefix, StringComparison.Ordinal);
        if (!isAsync && !kind.StartsWith(TaskPrefix, StringComparison.Ordinal))
            return;
        var task = _operations[taskId] = !IsInFocus && _firstOfKind.TryGetValue(kind, out var like)
            ? new(like.Name, null) { Method = like.Method, IsAsync = isAsync, IsUsers = like.IsUsers }
            : isAsync ? AsyncMethod(kind[AsyncPrefix.Length..]) : Delegate(kind[TaskPrefix.Length..]);
        _firstOfKind.TryAdd(kind, task);
        if (isAsync)
            (track.Begun, track.BegunCount) = ((task, track.Begun.Last), track.BegunCount + 1);
    });

    public void NoteOperationEnd(int taskId) => Note(_ => _operations.Remove(taskId));

    public void NoteAwait(int awaitedId, int awaiterId) => Note(track =>
    {
        var (awaited, awaiter) = (_operations.GetValueOrDefault(awaitedId), _operations.GetValueOrDefault(awaiterId));
        if (awaiter is null)
            return;
        if (awaited is not null && awaited == (track.Begun.Last == awaiter ? track.Begun.Before : track.Begun.Last))
            Join(track, awaited, awaiter);
        else
            Await(track, awaiter, "awaits");
    });

    public void NoteQueued(Piece piece) => Note(track =>
    {
        var frames = IsInFocus ? new StackTrace(fNeedFileInfo: true).GetFrames() : [];
        var (place, current) = (CodePlace.In(frames), Current(track));
        var isYield = frames.TakeWhile(frame => !UserCode.Owns(frame.GetMethod()))
            .Any(frame => frame.GetMethod() is { Name: "AwaitUnsafeOnCompleted" } or { DeclaringType.Name: "YieldAwaiter" });
        var kind = piece.HasOwnThread ? "a thread" : "pool work";
        _tracks[piece] = _operations.GetValueOrDefault(piece.TaskId) is { } task ? new(task)
            : place is not null ? new(new($"{kind} from {place.Method}", place)) { IsSilent = true }
            : new(current == track.Timer.Task ? current : new(kind, null));
        if (isYield)
            Await(track, track.Begun.Last is { } begun && begun.Method == place?.Method ? begun : current, "yields");
        else if (place is not null && (piece.TaskId != 0 || piece.HasOwnThread))
            Add(track, current, piece.HasOwnThread ? "starts a thread" : "starts a task", () => place);
    });

    public void NoteStep(int taskId) => Note(track =>
    {
        var task = _operations.GetValueOrDefault(taskId);
        track.Steps.Add(task ?? Current(track));
        (track.Begun, track.BegunCount, track.IsSilent) = (default, 0, track.IsSilent && task is null);
        if (task is { IsUsers: true } && (task.LastAwait is not null || !task.IsAsync || !IsInFocus))
            Add(track, task, task.IsAsync ? "resumes" : "begins", () => task.LastAwait);
        task?.LastAwait = null;
    });

    public void NoteStepEnd() => Note(track =>
    {
        if (track.Steps.Count == 0)
            return;
        Adopt(track, track.Steps[^1]);
        track.Steps.RemoveAt(track.Steps.Count - 1);
    });

    public void NoteEnd(Piece piece) => Note(_ =>
    {
        if (!_tracks.Remove(piece, out var track))
            return;
        Adopt(track, track.Task);
        if (track.IsSilent)
            Add(track, track.Task, "runs", () => null);
    });

    public void NoteWait(Wait wait) => Note(track =>
    {
        if (wait.Kind is not (WaitKind.Yield or WaitKind.Settle))
            Add(track, Current(track), wait.Kind == WaitKind.Sleep ? "sleeps" : $"waits for {wait.What}", CodePlace.OfCaller);
    });

    public void NotePoint(SwitchPoint point) => Note(track =>
    {
        var isPlainAccess = point.IsMinor && !point.What.StartsWith("unlocks", StringComparison.Ordinal)
            && !point.What.Contains(".Exit", StringComparison.Ordinal);
        Add(track, Current(track), point.What, () => CodePlace.Of(point), isPlainAccess: isPlainAccess);
    });

    public void NoteInterruption(SwitchPoint point) =>
        Note(track => Add(track, Current(track), "is interrupted", () => CodePlace.Of(point), isSwitch: true));

    /// <summary>Notes that the last step is followed by other work than it usually would be.</summary>
    public void NotePassedOver() => Note(_ =>
    {
        if (_untold == 0 && _steps is [.., var last])
            _steps[^1] = last with { IsSwitch = true };
    });

    public Interleaving Fold()
    {
        using var locked = Gate.Enter(_gate);
        return new(_steps, _untold);
    }

    private static StoryTask AsyncMethod(string stateMachine)
    {
        var frames = new StackTrace(fNeedFileInfo: true).GetFrames()
            .SkipWhile(frame => frame.GetMethod()?.DeclaringType?.Name != stateMachine).ToList();
        var method = frames.FirstOrDefault()?.GetMethod();
        var name = method is null ? WorkNames.AsWritten(stateMachine) : WorkNames.Of(method);
        return new(name, CodePlace.In(frames.Skip(1))) { Method = name, IsAsync = true, IsUsers = UserCode.Owns(method) };
    }

    // The event has the delegate's bare name. It is the user's if the user's code started the task.
    private static StoryTask Delegate(string name)
    {
        var frames = new StackTrace(fNeedFileInfo: true).GetFrames();
        var starter = frames.Select(frame => frame.GetMethod())
            .FirstOrDefault(method => method?.Module != typeof(Story).Module && method?.Module != typeof(Task).Module);
        var place = CodePlace.In(frames);
        return new(name is not ['<', ..] ? $"the task {name}" : place is null ? "a task" : $"a task in {place.Method}", place)
        {
            IsUsers = UserCode.Owns(starter),
        };
    }

    private static void Join(Track track, StoryTask callee, StoryTask caller)
    {
        if (callee.Caller is null && caller.Outermost != callee)
            (callee.Caller, track.BegunCount) = (caller, track.BegunCount - 1);
    }

    // An async lambda goes on as the task, or the test, whose delegate it is.
    private static void Adopt(Track track, StoryTask task)
    {
        if (!task.IsAsync && track.Begun.Last is { } last && (track.BegunCount == 1 || last.Method == task.Method))
            Join(track, last, task);
        (track.Begun, track.BegunCount) = (default, 0);
    }

    private void Await(Track track, StoryTask awaiter, string what)
    {
        if (awaiter.IsUsers)
            Add(track, awaiter, what, () => awaiter.LastAwait = CodePlace.OfCaller());
    }

    private StoryTask Current(Track track) =>
        track.Timer.Task is { } timer && track.Timer.Depth == track.Steps.Count && timeline.Clock.Driver.IsInCallback ? timer
        : track.Steps is [.., var innermost] ? innermost
        : track.Task;

    private void Note(Action<Track> change)
    {
        var thread = TrackedThread.Current;
        var piece = timeline.Clock.Driver.Run?.Turns is { } turns ? thread.PieceOf(turns) : null;
        using var kept = thread.KeepTurn();
        using var locked = Gate.Enter(_gate);
        change(piece is null ? new(_clock) : _tracks.TryGetValue(piece, out var track) ? track : _tracks[piece] = new(_clock));
    }

    private void Add(Track track, StoryTask task, string what, Func<CodePlace?> place, bool isSwitch = false, bool isPlainAccess = false)
    {
        track.IsSilent = false;
        if (!IsInFocus)
        {
            _untold++;
            return;
        }
        _burst = (log.Progress, _burst.Progress == log.Progress ? _burst.Steps + 1 : 1);
        _steps.Add(new(timeline.Now, task, what, place(), _untold, isSwitch) { IsPlainAccess = isPlainAccess });
        _untold = 0;
    }

    /// <summary>Where one piece stands.</summary>
    private sealed class Track(StoryTask task)
    {
        public StoryTask Task => task;

        /// <summary>The tasks whose steps are on its stack, innermost last.</summary>
        public List<StoryTask> Steps { get; } = [];

        /// <summary>The timer that it last fired, and how many steps were on its stack then.</summary>
        public (StoryTask? Task, int Depth) Timer { get; set; }

        /// <summary>The last two async methods that began in the present step.</summary>
        public (StoryTask? Last, StoryTask? Before) Begun { get; set; }

        /// <summary>How many began in it and have no caller that awaits them.</summary>
        public int BegunCount { get; set; }

        /// <summary>Whether nothing has told of it yet.</summary>
        public bool IsSilent { get; set; }
    }
}
