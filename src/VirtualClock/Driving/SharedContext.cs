using System.Runtime.CompilerServices;

namespace VirtualClock;

/// <summary>
/// Calls the work of one advance. A test mostly advances in the context in which it made its timers, and then a look at the thread's
/// contexts after each callback does what a switch of context would, and saves about a fifth of a tick.
/// </summary>
internal struct SharedContext
{
    // The thread's contexts between timers. Null after other work, which is free to change them.
    private ExecutionContext? _execution;
    private SynchronizationContext? _synchronization;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Invoke(WorkItem item)
    {
        if (item is ClockTimer { Call: { } call } && (call.Context == _execution || call.Context == Read()))
        {
            call.InvokeHere();
            PutBack();
            return;
        }
        _execution = null;
        item.Invoke();
    }

    /// <summary>Undoes what a timer's callback did to the contexts. Also to be called after one has thrown.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void PutBack()
    {
        if (_execution is null || (ExecutionContext.Capture() == _execution && SynchronizationContext.Current == _synchronization))
            return;
        SynchronizationContext.SetSynchronizationContext(_synchronization);
        ExecutionContext.Restore(_execution);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ExecutionContext? Read()
    {
        _synchronization = SynchronizationContext.Current;
        return _execution = ExecutionContext.Capture();
    }
}
