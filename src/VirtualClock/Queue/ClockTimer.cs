namespace VirtualClock;

/// <summary>The clock's <see cref="ITimer"/>.</summary>
internal sealed class ClockTimer(Timeline timeline, TimerCallback callback, object? state) : WorkItem(timeline), ITimer
{
    /// <summary>Null once it is disposed.</summary>
    public TimerCall? Call { get; private set; } = new(callback, state);

    public override long Period { get; set; }

    public override string Name => Call?.Name ?? WorkNames.Cancelled;

    public bool Change(TimeSpan dueTime, TimeSpan period)
    {
        var (wait, repeat) = TimerCall.Check(dueTime, period);
        return wait is null ? Timeline.Suspend(this) : Timeline.AddAfter(this, wait.Value.Ticks, repeat?.Ticks);
    }

    public override void Invoke() => Call?.Invoke();

    public override void Dispose()
    {
        Timeline.Cancel(this);
        Call = null;
    }

    public ValueTask DisposeAsync()
    {
        Dispose();
        return ValueTask.CompletedTask;
    }
}
