namespace VirtualClock;

/// <summary>
/// The scheduler's actions that are in a wait. A scheduler is one thread, as an event loop is, so its other work is held back until
/// they return. Timers go on, and so does work that was scheduled after such an action began, since it may be waiting for that.
/// </summary>
internal sealed class SuspendedCallbacks(Timeline timeline)
{
    private readonly List<(int Step, bool IsSleep)> _waiting = [];
    private readonly List<WorkItem> _heldBack = [];

    public static bool IsSchedulers(WorkItem item) => item is not (ClockTimer or Wait.Alarm);

    public void Add(int step, bool isSleep)
    {
        lock (_waiting)
            _waiting.Add((step, isSleep));
    }

    public void Remove(int step)
    {
        lock (_waiting)
            _waiting.RemoveAll(each => each.Step == step);
    }

    public bool TryHoldBack(WorkItem item)
    {
        lock (_waiting)
        {
            if (!IsSchedulers(item) || !_waiting.Exists(each => each.IsSleep || unchecked(item.QueuedInStep - each.Step) < 0))
                return false;
            _heldBack.Add(item);
        }
        timeline.Suspend(item);
        return true;
    }

    /// <summary>Queues what was held back, to run now.</summary>
    /// <param name="isRunOver">Whether the actions that still wait no longer count.</param>
    public void LetGo(bool isRunOver = false)
    {
        WorkItem[] items;
        lock (_waiting)
        {
            if (isRunOver)
                _waiting.Clear();
            items = [.. _heldBack];
            _heldBack.Clear();
        }
        foreach (var item in items)
        {
            // It is still older than the actions that wait.
            var step = item.QueuedInStep;
            timeline.AddAfter(item, 0, item.Repeats ? item.Period : null);
            item.QueuedInStep = step;
        }
    }
}
