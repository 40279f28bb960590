using System.Reactive.Disposables;

namespace VirtualClock.Testing;

/// <summary>Work that this package puts on the clock, marked so that it is not taken for a timer of the code under test.</summary>
internal sealed class TestWork(Action action, string name) : INamedWork
{
    /// <summary>The name of a marble test's source events and cues.</summary>
    public const string OfMarbleTest = "an event of the marble test";

    [ThreadStatic]
    private static TestWork? _beingQueued;

    /// <summary>The work that this thread is putting on a clock, for those whom the clock tells of new work.</summary>
    public static TestWork? BeingQueued => _beingQueued;

    public string Name => name;

    /// <summary>For an event of a marble test's source: how many sources the test made before that one.</summary>
    public int? Source { get; init; }

    /// <param name="clock">The clock.</param>
    /// <param name="time">Its elapsed ticks.</param>
    public IDisposable QueueAt(VirtualTimeClock clock, long time)
    {
        _beingQueued = this;
        try
        {
            return clock.Scheduler.ScheduleAbsolute(this, time, static (_, work) => work.Run());
        }
        finally
        {
            _beingQueued = null;
        }
    }

    private IDisposable Run()
    {
        action();
        return Disposable.Empty;
    }
}
