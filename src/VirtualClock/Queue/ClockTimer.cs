using System.Runtime.CompilerServices;

namespace VirtualClock;

/// <summary>The clock's <see cref="ITimer"/>.</summary>
internal sealed class ClockTimer(Timeline timeline, TimerCallback callback, object? state) : WorkItem(timeline), ITimer
{
    private TimerCall? _call = new(callback, state);

    public override long Period { get; set; }

    public override string Name => _call?.Name ?? WorkNames.Cancelled;

    public bool Change(TimeSpan dueTime, TimeSpan period)
    {
        var (wait, repeat) = TimerCall.Check(dueTime, period);
        return wait is null ? Timeline.Suspend(this) : Timeline.AddAfter(this, wait.Value.Ticks, repeat?.Ticks);
    }

    public override void Invoke()
    {
        if (_call is { } call)
            ExecutionContext.Run(call.Context, static self => Unsafe.As<ClockTimer>(self!).Tick(), this);
    }

    public override void Dispose()
    {
        Timeline.Cancel(this);
        _call = null;
    }

    public ValueTask DisposeAsync()
    {
        Dispose();
        return ValueTask.CompletedTask;
    }

    // Ticks in a row share one switch of context, as long as the callback leaves the contexts as they were.
    private void Tick()
    {
        if (_call is not { } call)
            return;
        var synchronization = SynchronizationContext.Current;
        do
            call.InvokeHere();
        while (Repeats && ExecutionContext.Capture() == call.Context && SynchronizationContext.Current == synchronization
            && Timeline.TakeAgain(Period));
    }
}
