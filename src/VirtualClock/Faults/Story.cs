using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>The last steps of a clock under faults, each named by the user's method, for the failure of a sweep. Thread-safe.</summary>
/// <remarks>The names come from the task library's events, so they are the same on whichever thread a step runs.</remarks>
internal sealed class Story(Timeline timeline)
{
    private const int MostSteps = 25;
    private const string AsyncPrefix = "Async: ";
    private const string TaskPrefix = "Task: ";

    private readonly Lock _gate = new();
    private readonly Queue<(long Time, string Name)> _steps = [];

    // The user's name for each kind of operation, or null if it is a library's, and how many there have been.
    private readonly Dictionary<string, (string? Name, int Count)> _kinds = [];
    private readonly Dictionary<int, (string Name, bool IsAsync)> _operations = [];
    private long _count;
    private long _countAtBegin;

    /// <summary>The last of the user's methods to run.</summary>
    public string? Latest { get; private set; }

    /// <summary>One of the user's async methods that has begun and not ended.</summary>
    public string? Unfinished
    {
        get
        {
            lock (_gate)
                return _operations.Values.FirstOrDefault(operation => operation.IsAsync).Name;
        }
    }

    public void NoteMethod(string name) => Add(Latest = name);

    public void NoteTimer(WorkItem timer) => Add($"the clock fires {timer.Name}");

    /// <summary>Notes a task that is queued, or an async method at its first wait. Its code is on the stack.</summary>
    public void NoteOperation(int taskId, string kind)
    {
        var isAsync = kind.StartsWith(AsyncPrefix, StringComparison.Ordinal);
        if (!isAsync && !kind.StartsWith(TaskPrefix, StringComparison.Ordinal))
            return;
        lock (_gate)
        {
            if (!_kinds.TryGetValue(kind, out var known))
                known.Name = isAsync ? AsyncMethod(kind[AsyncPrefix.Length..]) : TaskMethod(kind[TaskPrefix.Length..]);
            _kinds[kind] = (known.Name, ++known.Count);
            if (known.Name is not null)
                _operations[taskId] = (known.Name + (known.Count == 1 ? "" : FormattableString.Invariant($" #{known.Count}")), isAsync);
        }
    }

    public void NoteOperationEnd(int taskId)
    {
        lock (_gate)
            _operations.Remove(taskId);
    }

    public void NoteStep(int taskId)
    {
        lock (_gate)
        {
            if (_operations.TryGetValue(taskId, out var operation))
                NoteMethod(operation.Name);
        }
    }

    public void NoteBegin() => _countAtBegin = _count;

    public void NoteEnd(Piece piece)
    {
        if (piece.QueuedBy is { } queuer && _count == _countAtBegin)
            Add($"pool work from {queuer}");
    }

    /// <summary>A heading and a line for each step, each followed by a line end; nothing if there was no step.</summary>
    public string Tell()
    {
        lock (_gate)
        {
            var times = _steps.Select(step => TimeText.Span(new TimeSpan(step.Time))).ToList();
            var heading = _count > MostSteps
                ? string.Create(CultureInfo.InvariantCulture, $"The last {MostSteps} of its {_count:N0} steps:\n")
                : "Its steps:\n";
            return _count == 0 ? "" : heading + string.Concat(
                _steps.Zip(times, (step, time) => $"  {time.PadLeft(times.Max(other => other.Length))}  {step.Name}\n"));
        }
    }

    private static IEnumerable<MethodBase> Callers() =>
        new StackTrace().GetFrames().Select(frame => frame.GetMethod()).OfType<MethodBase>();

    private static string? AsyncMethod(string stateMachine) =>
        Callers().FirstOrDefault(method => method.DeclaringType?.Name == stateMachine) is { } method && UserCode.Owns(method)
            ? WorkNames.Of(method)
            : null;

    // The event has the delegate's bare name. It is the user's if the user's code started the task.
    private static string? TaskMethod(string name)
    {
        var starter = Callers().FirstOrDefault(
            method => method.Module != typeof(Story).Module && method.Module != typeof(Task).Module);
        return !UserCode.Owns(starter) ? null : name is ['<', ..] ? $"a task in {WorkNames.Of(starter!)}" : $"the task {name}";
    }

    private void Add(string name)
    {
        lock (_gate)
        {
            _count++;
            _steps.Enqueue((timeline.Now, name));
            if (_steps.Count > MostSteps)
                _steps.Dequeue();
        }
    }
}
