namespace VirtualClock;

/// <summary>A wait or a timer that outlived its run, and goes on in real time.</summary>
internal interface ILeftover
{
    bool HasEnded { get; }

    /// <summary>What still waits, for a report.</summary>
    IEnumerable<string> Names { get; }

    void TakeBack(AsyncRun run);

    /// <summary>Called when it no longer stands still.</summary>
    void GoOnInRealTime();

    void Discard();
}

/// <summary>What a clock's runs have left behind, for its next run to take back. Thread-safe.</summary>
internal sealed class Leftovers
{
    private readonly List<ILeftover> _all = [];
    private AsyncRun? _live;

    /// <summary>Whether any run of the process has left anything behind.</summary>
    public static bool Exist { get; private set; }

    /// <summary>Whether the clock will have no further run.</summary>
    public bool AreDiscarded { get; private set; }

    /// <summary>Whether their timeouts stand still between runs, as those of a shared fixture do between its tests.</summary>
    public bool StandStill { get; set; }

    public bool Any => _all.Count > 0;

    /// <summary>Ends the standing still, and returns all that is left.</summary>
    public ILeftover[] GoOnInRealTime()
    {
        StandStill = false;
        var all = Snapshot();
        Array.ForEach(all, leftover => leftover.GoOnInRealTime());
        return all;
    }

    public void Add(ILeftover leftover)
    {
        AsyncRun? live;
        using (Gate.Enter(_all))
        {
            (Exist, live) = (true, _live is { Turns.IsOver: false } ? _live : null);
            if (_all.Count == _all.Capacity)
                _all.RemoveAll(each => each.HasEnded);
            if (live is null && !AreDiscarded)
                _all.Add(leftover);
        }
        if (live is not null)
            leftover.TakeBack(live);
        else if (AreDiscarded)
            leftover.Discard();
    }

    /// <summary>Called with a run that begins, and with null when it is over.</summary>
    public void GiveTo(AsyncRun? run)
    {
        foreach (var leftover in Take(run, isWanted: run is not null))
            leftover.TakeBack(run!);
    }

    /// <summary>Releases the threads and stops the timers, for good.</summary>
    public void Discard()
    {
        AreDiscarded = true;
        Array.ForEach(Take(null, isWanted: true), leftover => leftover.Discard());
    }

    /// <summary>Releases the threads.</summary>
    public void Release() =>
        Array.ForEach(Array.FindAll(Snapshot(), each => each is Wait { Piece.IsFixtures: false }), wait => wait.Discard());

    private ILeftover[] Snapshot()
    {
        using var locked = Gate.Enter(_all);
        return [.. _all];
    }

    private ILeftover[] Take(AsyncRun? live, bool isWanted)
    {
        using var locked = Gate.Enter(_all);
        _live = live;
        ILeftover[] taken = isWanted ? [.. _all] : [];
        _all.RemoveRange(0, taken.Length);
        return taken;
    }
}
