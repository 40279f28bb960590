namespace VirtualClock;

/// <summary>Rx's periodic work. One object serves every tick.</summary>
internal sealed class PeriodicAction<TState>(Timeline timeline, TState state, Func<TState, TState> action) : WorkItem(timeline)
{
    private TState _state = state;
    private Func<TState, TState>? _action = action;

    public override long Period { get; set; }

    public override string Name => WorkNames.Of(_action, _state);

    public override void Invoke()
    {
        if (_action is { } action)
            _state = action(_state);
    }

    public override void Dispose()
    {
        Timeline.Cancel(this);
        _action = null;
    }
}
