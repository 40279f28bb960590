namespace VirtualClock.Schedules;

/// <summary>One search's view of the times that any of some rules match or, if negated, that any of them does not match.</summary>
internal sealed class Cover(Matcher[] rules, bool negated = false)
{
    private readonly Cursor[] _cursors = rules.Length == 0 ? [] : new Cursor[rules.Length];
    private long _from;
    private long _until = rules.Length == 0 ? Tick.End : 0;
    private bool _covers;

    /// <summary>Whether a time is covered. The answer is the same for every time before <paramref name="until"/>.</summary>
    public bool Covers(long time, out long until)
    {
        if (time < _from || time >= _until)
            Probe(time);
        until = _until;
        return _covers;
    }

    /// <summary>The same for a wall-clock reading, which stands for the end of its gap or for its first pass.</summary>
    public bool CoversWall(Zone clock, long wall, out long until)
    {
        var span = clock.SpanOfWall(wall);
        var time = wall - span.Offset;
        var covers = Covers(Math.Max(time, span.Start), out until);
        until = (time < span.Start ? span.Start : Math.Min(until, span.End)) + span.Offset;
        return covers;
    }

    private void Probe(long time)
    {
        if (time is < 0 or >= Tick.End)
        {
            (_from, _until, _covers) = (time, time < 0 ? 0 : Tick.Never, false);
            return;
        }
        var (coveredUntil, freeUntil) = (0L, Tick.End);
        for (var i = 0; i < rules.Length; i++)
        {
            if (rules[i].Probe(time, out var until, ref _cursors[i]) != negated)
                coveredUntil = Math.Max(coveredUntil, until);
            else
                freeUntil = Math.Min(freeUntil, until);
        }
        (_from, _covers) = (time, coveredUntil > 0);
        _until = _covers ? Math.Min(coveredUntil, Tick.End) : freeUntil;
    }
}
