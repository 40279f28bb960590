using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient;

/// <summary>One clock's ambient timers. They go on in real time when its run ends, until the next takes them back. Thread-safe.</summary>
internal sealed class RunTimers(Leftovers leftovers) : ILeftover
{
    private static readonly ConditionalWeakTable<Leftovers, RunTimers> All = [];

    private readonly HashSet<AmbientTimer> _waiting = [];
    private AsyncRun? _watched;
    private int _isLeftOver;

    public bool HasEnded => false;

    public IEnumerable<string> Names => Snapshot().Select(timer => timer.Name);

    /// <summary>The run that has ended and left the calling code behind, or null.</summary>
    public static Turns? EndedRun => Leftovers.Exist && !CurrentRun.IsLeft && RunFlow.Value is Turns { IsOver: true } turns ? turns : null;

    public static RunTimers Of(Leftovers leftovers) => All.GetValue(leftovers, static leftovers => new(leftovers));

    public void Note(AmbientTimer timer, bool isWaiting)
    {
        using var locked = Gate.Enter(_waiting);
        _ = isWaiting ? _waiting.Add(timer) : _waiting.Remove(timer);
    }

    /// <summary>Call it with no timer's lock held: if the clock is in no run, the timers are handed over at once.</summary>
    public void WatchForEnd(AsyncRun? run)
    {
        if (run is null)
            HandOver();
        else if (Interlocked.Exchange(ref _watched, run) != run)
            run.OnEnd(HandOver);
    }

    /// <summary>Has the clock's next run take back a timer that was armed since the last. Call it with no timer's lock held.</summary>
    public void AwaitNextRun()
    {
        if (Interlocked.Exchange(ref _isLeftOver, 1) == 0)
            leftovers.Add(this);
    }

    public void TakeBack(AsyncRun run)
    {
        _isLeftOver = 0;
        ForEach(timer => timer.TakeBack(run.Clock));
        WatchForEnd(run);
    }

    public void GoOnInRealTime() => ForEach(timer => timer.GoOnInRealTime());

    public void Discard()
    {
        _isLeftOver = 0;
        ForEach(timer => timer.Change(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan));
    }

    private void HandOver()
    {
        _watched = null;
        if ((leftovers.StandStill ? _waiting.Count : ForEach(timer => timer.GoOnInRealTime())) > 0)
            AwaitNextRun();
    }

    private AmbientTimer[] Snapshot()
    {
        using var locked = Gate.Enter(_waiting);
        return [.. _waiting];
    }

    private int ForEach(Action<AmbientTimer> action)
    {
        var timers = Snapshot();
        using (CurrentRun.Leave())
            Array.ForEach(timers, action);
        return timers.Length;
    }
}
