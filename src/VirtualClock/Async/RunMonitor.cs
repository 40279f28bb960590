namespace VirtualClock;

/// <summary>
/// The one thread that watches all runs in real time. It lives from the first run until half a second after the last, and the
/// runtime's events are on for just that long.
/// </summary>
internal static class RunMonitor
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(500);

    // A glance this late means that the process was paused, as by a debugger.
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private static readonly object Table = new();
    private static readonly HashSet<RunWatch> Watches = [];
    private static volatile bool _isOn;
    private static long _emptySince;

    /// <summary>False only if no run is live.</summary>
    public static bool IsOn => _isOn;

#pragma warning disable RS0030 // Stalls and patience are matters of real time.
    public static long Milliseconds => Environment.TickCount64;
#pragma warning restore RS0030

    /// <summary>Switches the events on and watches a run. With null, only sees to it that they go off again.</summary>
    public static void Add(RunWatch? watch)
    {
        using (Gate.Enter(Table))
        {
            if (watch is null)
                _emptySince = Milliseconds;
            else
                Watches.Add(watch);
            if (_isOn)
                return;
            _isOn = true;
            Tracking.Resume();
            new Thread(Watch) { IsBackground = true, Name = "VirtualClock monitor" }.UnsafeStart();
        }
    }

    public static void Remove(RunWatch watch)
    {
        using (Gate.Enter(Table))
        {
            Watches.Remove(watch);
            _emptySince = Milliseconds;
        }
    }

    private static void Watch()
    {
        for (var last = Milliseconds; ;)
        {
            Thread.Sleep(Interval);
            var since = TimeSpan.FromMilliseconds(Milliseconds - last);
            last = Milliseconds;

            // Glances are added up, not timed, so that a loaded machine or a long collection does not look like a stall.
            if (!LookAtAll(since < Pause ? Interval : TimeSpan.Zero))
                return;
        }
    }

    private static bool LookAtAll(TimeSpan since)
    {
        RunWatch[] watches;
        using (Gate.Enter(Table))
        {
            if (Watches.Count == 0 && Milliseconds - _emptySince >= Linger.TotalMilliseconds)
            {
                Tracking.Pause();
                return _isOn = false;
            }
            watches = [.. Watches];
        }
        foreach (var watch in watches)
            watch.Look(since);
        return true;
    }
}
