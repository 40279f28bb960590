using System.Diagnostics;
using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>A timer that a run's work set on something other than the run's clock: on real time, or on another virtual clock.</summary>
/// <param name="clock">The run's clock.</param>
/// <param name="wait">What it was set for.</param>
/// <param name="stack">The calls that set it.</param>
internal sealed class Stray(VirtualTimeClock clock, TimeSpan wait, StackTrace stack)
{
    private const string Operators = "System.Reactive.Linq.ObservableImpl";

    public VirtualTimeClock Clock => clock;

    /// <summary>When it would be due on the run's clock.</summary>
    public long Due { get; } = Timeline.Sum(clock.Timeline.Now, wait.Ticks);

    /// <summary>The work, if it is on another virtual clock.</summary>
    public WorkItem? Work { get; init; }

    /// <summary>The timer's id, if it is a real one.</summary>
    public long Id { get; init; }

    /// <summary>Whether it fired in real time while the test played, which is as wrong as not firing.</summary>
    public bool HasFired { get; set; }

    /// <summary>Whether an Rx operator set it.</summary>
    public bool IsOperators => Types.Any(type => type.Namespace == Operators);

    /// <summary>Whether it serves the whole process: Rx's watch on the system clock, or a timer in a static field.</summary>
    public bool IsProcesses => Types.Any(type => type.Namespace == "System.Reactive.PlatformServices" && type.Name.Contains("Clock"))
        || stack.GetFrames().Any(frame => frame.GetMethod()?.Name == ".cctor");

    /// <summary>What set it, such as <c>Observable.Throttle</c> or <c>Task.Delay</c>.</summary>
    public string Name => Work?.Name ?? Types.TakeWhile(WorkNames.IsPlumbing)
        .Select(type => type.IsSubclassOf(typeof(Alarm)) || type == typeof(Alarm) ? "schedule.Observe" : WorkNames.Operation(type))
        .FirstOrDefault(name => name is not null) ?? "A timer";

    public string? Place => UserCode.PlaceIn(stack);

    public string Reason => Blame(Name, wait, Work is null);

    private IEnumerable<Type> Types => stack.GetFrames().Select(frame => frame.GetMethod()?.DeclaringType).OfType<Type>();

    public static string At(string? place) => place is null ? "" : $"\n    at {place}";

    public static string Blame(string name, TimeSpan wait, bool isReal) =>
        $"{name} waits {TimeText.Span(wait)} {(isReal ? "of real time" : "on another virtual clock")}, which this test does not move, " +
        "so the test cannot see what it does.\n" +
        $"Pass it the test's clock{(isReal ? ", or add the package VirtualClock.Ambient" : "")}. " +
        "If that timer is meant, set the clock's AllowRealTimers.";

    /// <summary>Takes the stack again, with its files and lines, which are slow to read. To be called while it is still there.</summary>
    public void LookUpLines() => stack = new StackTrace(fNeedFileInfo: true);

    public string Blame() => Reason + At(Place);

    public override string ToString() =>
        $"{Name} for {TimeText.Span(wait)}{(Work is null ? "" : " on another virtual clock")}{(Place is { } place ? $", in {place}" : "")}";
}
