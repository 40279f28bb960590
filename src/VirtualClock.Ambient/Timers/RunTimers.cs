using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient;

/// <summary>The ambient timers that wait on one clock, so that none goes dead when the clock's run ends. Thread-safe.</summary>
internal sealed class RunTimers(VirtualTimeClock clock)
{
    private static readonly ConditionalWeakTable<VirtualTimeClock, RunTimers> All = [];

    private readonly HashSet<AmbientTimer> _waiting = [];
    private bool _isWatching;

    public VirtualTimeClock Clock => clock;

    public static RunTimers Of(VirtualTimeClock clock) => All.GetValue(clock, static clock => new(clock));

    public void Note(AmbientTimer timer, bool isWaiting)
    {
        lock (_waiting)
            _ = isWaiting ? _waiting.Add(timer) : _waiting.Remove(timer);
    }

    /// <summary>Call it with no timer's lock held: if the clock is in no run, the timers are handed over at once.</summary>
    public void WatchForEnd()
    {
        lock (_waiting)
        {
            if (_isWatching || _waiting.Count == 0)
                return;
            _isWatching = true;
        }
        if (CurrentRun.Clock == clock)
            CurrentRun.OnEnd(HandOver);
        else
            HandOver();
    }

    private void HandOver()
    {
        AmbientTimer[] timers;
        lock (_waiting)
        {
            (timers, _isWatching) = ([.. _waiting], false);
            _waiting.Clear();
        }
        using (CurrentRun.Leave())
            Array.ForEach(timers, timer => timer.GoOnInRealTime(clock));
    }
}
