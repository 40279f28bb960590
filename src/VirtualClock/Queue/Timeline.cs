using System.Runtime.CompilerServices;
using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>
/// The time and the one queue behind every face of the clock. Times are ticks since the start. Thread-safe; it runs no user code.
/// </summary>
internal sealed class Timeline
{
    /// <summary>The due time of work that never comes due, and of an empty queue.</summary>
    public const long Never = long.MaxValue;

    private readonly WorkQueue _queue = new();
    private SpinGate _gate;
    private long _now;
    private long _wallOrigin;

    // Repeating work stays in the queue while it runs, and takes its next place under the lock that the next step needs anyway.
    private int _repeatSlot = WorkItem.NoSlot;
    private long _repeatDue;

    public Timeline(VirtualTimeClock clock, DateTimeOffset start)
    {
        (Clock, _wallOrigin) = (clock, start.UtcTicks);
        Scheduler = new ClockScheduler(this);
    }

    /// <summary>Raised, outside the lock, when work may have come due earlier than any before.</summary>
    public event Action? Changed;

    public VirtualTimeClock Clock { get; }

    public ClockScheduler Scheduler { get; }

    public FaultInjector? Faults { get; set; }

    public WorkOrigins? Origins { get; set; }

    /// <summary>Counts the callbacks that runs have begun, so that work can be told from what a callback has queued.</summary>
    public int RunStep { get; set; }

    // Rx's base class writes its own Clock in methods that cannot be overridden, at times to an earlier value.
    public long Now => Math.Max(Volatile.Read(ref _now), Scheduler.Clock);

    /// <summary>The last tick at which the wall clock still has a reading.</summary>
    public long End => DateTimeOffset.MaxValue.UtcTicks - Volatile.Read(ref _wallOrigin);

    public DateTimeOffset WallNow => new(WallTicks, TimeSpan.Zero);

    /// <summary>The reading of the wall clock, in UTC ticks.</summary>
    public long WallTicks => Math.Clamp(Sum(Now, Volatile.Read(ref _wallOrigin)), 0, Tick.End - 1);

    public long NextDue
    {
        get
        {
            using var locked = SpinGate.Enter(ref _gate);
            return _queue.FirstDue is var due && due <= End ? due : Never;
        }
    }

    /// <summary>The work that is next, or null.</summary>
    public (WorkItem? Item, long Due) First
    {
        get
        {
            using var locked = SpinGate.Enter(ref _gate);
            Repeat();
            return _queue.First();
        }
    }

    /// <summary>When the last work that can come due does, or now.</summary>
    public long LastDue
    {
        get
        {
            using var locked = SpinGate.Enter(ref _gate);
            return _queue.Snapshot().Select(work => work.Due).Where(due => due <= End).Append(Now).Max();
        }
    }

    /// <summary>The first work, if it is past <see cref="End"/> though nearer than the time so far: no mere wait for ever.</summary>
    public WorkItem? CutOff
    {
        get
        {
            using var locked = SpinGate.Enter(ref _gate);
            return _queue.FirstDue is var due && due > End && due - Now < Now ? _queue.Snapshot()[0].Item : null;
        }
    }

    /// <summary>Adds without overflow, so that a wait of <see cref="TimeSpan.MaxValue"/> means never.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Sum(long time, long span)
    {
        var sum = unchecked(time + span);
        return ((time ^ sum) & (span ^ sum)) >= 0 ? sum : span > 0 ? Never : long.MinValue;
    }

    public DateTimeOffset WallAt(long time) =>
        new(Math.Clamp(Sum(time, Volatile.Read(ref _wallOrigin)), 0, DateTimeOffset.MaxValue.UtcTicks), TimeSpan.Zero);

    public long TimeAt(DateTimeOffset wall) => wall.UtcTicks - Volatile.Read(ref _wallOrigin);

    /// <summary>Queues or moves an item, to run after a wait. False if it was cancelled.</summary>
    public bool AddAfter(WorkItem item, long wait, long? period = null)
    {
        Origins?.Record(item);
        using (SpinGate.Enter(ref _gate))
        {
            if (item.IsCancelled)
                return false;
            if (item.Repeats = period.HasValue)
                item.Period = period.GetValueOrDefault();
            Put(item, Sum(Now, wait));
        }
        OnAdded(item, wait);
        return true;
    }

    /// <summary>
    /// Queues an item for a time: a reading of the wall clock in UTC ticks if it follows that, else ticks since the start.
    /// </summary>
    public void AddAt(WorkItem item, long time)
    {
        Origins?.Record(item);
        using (SpinGate.Enter(ref _gate))
        {
            if (item.IsCancelled)
                return;
            Put(item, item.FollowsWallClock ? time - _wallOrigin : time);
        }
        OnAdded(item, time - (item.FollowsWallClock ? WallTicks : Now));
    }

    /// <summary>Takes an item off the queue for good. False if it was not waiting.</summary>
    public bool Cancel(WorkItem item)
    {
        using var locked = SpinGate.Enter(ref _gate);
        item.IsCancelled = true;
        return Remove(item);
    }

    /// <summary>Takes an item off the queue until it is added again. False if it was cancelled.</summary>
    public bool Suspend(WorkItem item)
    {
        using var locked = SpinGate.Enter(ref _gate);
        Remove(item);
        return !item.IsCancelled;
    }

    /// <summary>
    /// Moves the time to the first work due by <paramref name="limit"/> and hands it out, if the counter allows a step. With no such
    /// work, moves the time to <paramref name="rest"/> in the same atomic act, so that no other thread's work is passed over.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WorkItem? Take(long limit, long rest, ref StepCounter steps)
    {
        using var locked = SpinGate.Enter(ref _gate);
        Repeat();
        var ((item, due), now) = (_queue.First(), Now);
        if (due > limit || due == Never)
        {
            SetNow(Math.Max(now, rest));
            return null;
        }
        if (!steps.TrySpend(due))
            return null;
        SetNow(now = Math.Max(now, due));
        if (item!.Repeats)
            (_repeatSlot, _repeatDue) = (item.Slot, now + Math.Min(item.Period, Never - now));
        else
            _queue.Remove(item);
        return item;
    }

    /// <summary>Ends a step that no further <see cref="Take"/> follows at once.</summary>
    public void EndStep()
    {
        if (_repeatSlot == WorkItem.NoSlot)
            return;
        using var locked = SpinGate.Enter(ref _gate);
        Repeat();
    }

    /// <summary>Moves the time forward past any work.</summary>
    public void Skip(long span)
    {
        using (SpinGate.Enter(ref _gate))
            SetNow(Math.Min(Sum(Now, span), End));
    }

    /// <summary>Corrects the wall clock. True if work that follows it is now due.</summary>
    public bool SetWall(DateTimeOffset wall)
    {
        var anyDue = false;
        using (SpinGate.Enter(ref _gate))
        {
            var now = Now;
            var correction = wall.UtcTicks - now - _wallOrigin;
            Volatile.Write(ref _wallOrigin, _wallOrigin + correction);
            _queue.Retime((item, due) =>
            {
                anyDue |= item.FollowsWallClock && due - correction <= now;
                return item.FollowsWallClock ? due - correction : due;
            });
        }
        Changed?.Invoke();
        return anyDue;
    }

    /// <summary>When an item is due, or <see cref="Never"/> if it is not waiting. It takes as long as listing all work.</summary>
    public long DueOf(WorkItem item)
    {
        using var locked = SpinGate.Enter(ref _gate);
        return item.Slot == WorkItem.NoSlot ? Never : Array.Find(_queue.Snapshot(), work => work.Item == item).Due;
    }

    /// <summary>When the first work of a kind comes due, or <see cref="Never"/>.</summary>
    public long FirstDueOf(Func<WorkItem, bool> isOfKind)
    {
        using var locked = SpinGate.Enter(ref _gate);
        var due = _queue.First() is (Item: { } item, var first) && isOfKind(item) ? first
            : _queue.Snapshot().Where(work => isOfKind(work.Item)).Select(work => work.Due).Append(Never).Min();
        return due <= End ? due : Never;
    }

    public PendingWork[] ListPending(Zone zone)
    {
        (WorkItem Item, long Due)[] all;
        long now;
        using (SpinGate.Enter(ref _gate))
        {
            (all, now) = (_queue.Snapshot(), Now);
            var running = Array.FindIndex(all, work => work.Item.Slot == _repeatSlot);
            if (running >= 0)
                all[running].Due = _repeatDue;
        }
        return
        [
            .. all.OrderBy(work => work.Due).Select(work => new PendingWork(
                work.Item.Name,
                zone.At(WallAt(work.Due).UtcTicks),
                new TimeSpan(Math.Max(work.Due, now) - now),
                work.Item.Repeats ? new TimeSpan(work.Item.Period) : null,
                Origins?.Find(work.Item))),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OnAdded(WorkItem item, long wait)
    {
        if (Changed is { } changed)
            changed();
        else if (RunMonitor.IsOn)
            RunFlow.Owner?.Run?.Clock.Strays.NoteWork(item, wait);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetNow(long now)
    {
        Volatile.Write(ref _now, now);
        Scheduler.Show(now);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Repeat()
    {
        var slot = _repeatSlot;
        if (slot == WorkItem.NoSlot)
            return;
        _repeatSlot = WorkItem.NoSlot;
        if (Faults is null)
            _queue.Postpone(slot, _repeatDue);
        else
            RepeatWithFaults(_queue[slot]);
    }

    private void RepeatWithFaults(WorkItem item)
    {
        var step = item.QueuedInStep;
        Put(item, Sum(_repeatDue, -Faults!.SkewOf(item)));
        item.QueuedInStep = step;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(WorkItem item, long due)
    {
        item.QueuedInStep = RunStep;
        var rank = Faults is null ? _queue.NextRank() : Faults.NextRank();
        if (Faults is not null)
            due = Faults.Skew(item, due, Now);
        if (item.Slot == _repeatSlot)
            _repeatSlot = WorkItem.NoSlot;
        _queue.Put(item, Math.Max(due, long.MinValue / 2), rank);
    }

    private bool Remove(WorkItem item)
    {
        if (item.Slot == WorkItem.NoSlot)
            return false;
        if (item.Slot == _repeatSlot)
            _repeatSlot = WorkItem.NoSlot;
        _queue.Remove(item);
        return true;
    }
}
