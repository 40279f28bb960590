using System.Reactive.Concurrency;
using System.Reactive.Disposables;

namespace VirtualClock;

/// <summary>One piece of <see cref="IScheduler"/> work. Disposing it also disposes what its action returned.</summary>
internal abstract class ScheduledAction(Timeline timeline) : WorkItem(timeline)
{
    // Null until the action returns something; Disposable.Empty once disposed.
    private IDisposable? _result;

    public sealed override void Dispose()
    {
        // Recursive scheduling chains each action to the next, and a loop keeps a long chain off the stack.
        IDisposable? next = this;
        while (next is ScheduledAction action)
        {
            if (action.Slot != NoSlot && action.Timeline.Cancel(action))
            {
                action.Release();
                return;
            }
            next = Interlocked.Exchange(ref action._result, Disposable.Empty);
        }
        next?.Dispose();
    }

    protected abstract void Release();

    protected void Keep(IDisposable? result)
    {
        if (result is not null && result != Disposable.Empty && Interlocked.CompareExchange(ref _result, result, null) is not null)
            result.Dispose();
    }
}

/// <inheritdoc/>
internal sealed class ScheduledAction<TState>(Timeline timeline, TState state, Func<IScheduler, TState, IDisposable> action)
    : ScheduledAction(timeline)
{
    private TState _state = state;
    private Func<IScheduler, TState, IDisposable>? _action = action;

    /// <summary>Whether it came through <see cref="VirtualTimeClock.Scheduler"/>, which its action then gets back.</summary>
    public bool CameThroughScheduler { get; init; }

    public override string Name => WorkNames.Of(_action, _state);

    public override void Invoke()
    {
        var (action, state) = (_action!, _state);
        Release();
        Keep(action(CameThroughScheduler ? Timeline.Scheduler : Timeline.Clock, state));
    }

    protected override void Release() => (_action, _state) = (null, default!);
}
