namespace VirtualClock;

/// <summary>Something that waits on a <see cref="VirtualClock.Timeline"/>. It is also the handle that cancels it.</summary>
internal abstract class WorkItem(Timeline timeline) : IDisposable
{
    public const int NoSlot = -1;

    /// <summary>Its place in the queue while it waits.</summary>
    public int Slot = NoSlot;

    /// <summary>The <see cref="Timeline.RunStep"/> at which it was queued.</summary>
    public int QueuedInStep;

    /// <summary>Whether it is due at a reading of the wall clock, rather than after a wait.</summary>
    public bool FollowsWallClock;

    /// <summary>Whether it stays queued and comes due again after each <see cref="Period"/>.</summary>
    public bool Repeats;

    /// <summary>Whether it was cancelled for good. Written under the timeline's lock.</summary>
    public bool IsCancelled;

    public Timeline Timeline { get; } = timeline;

    /// <summary>Ticks between runs, if it <see cref="Repeats"/>.</summary>
    public virtual long Period { get => 0; set { } }

    /// <summary>What a person would call it, such as <c>Task.Delay</c> or <c>Poller.OnTick</c>.</summary>
    public abstract string Name { get; }

    public abstract void Invoke();

    public abstract void Dispose();
}
