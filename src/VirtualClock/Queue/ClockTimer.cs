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

    public override void Invoke() => _call?.Invoke();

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
}
