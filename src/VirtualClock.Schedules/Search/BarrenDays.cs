using System.Runtime.InteropServices;

namespace VirtualClock.Schedules;

/// <summary>
/// Ends a search that finds nothing, with a proof rather than a guess. A day in which every rule behaves as in a day that gave nothing
/// gives nothing too, so it is skipped. And once the rules repeat, 400 empty years mean "never".
/// </summary>
internal sealed class BarrenDays(CompiledEntry entry, long to, Effort effort)
{
    private const int MostRemembered = 10_000;

    private readonly Matcher[] _rules = [.. entry.Due, .. entry.Obstacles, .. entry.Bounds];
    private readonly Cursor[] _cursors = new Cursor[entry.Due.Length + entry.Obstacles.Length + entry.Bounds.Length];
    private readonly HashSet<string> _barren = [];
    private readonly List<long> _key = [];
    private long _horizon;
    private long _firstDay;
    private long _day;
    private int _spentBeforeDay;
    private int _depth;

    /// <summary>Starts a new stretch without occurrences.</summary>
    public void Restart(long position)
    {
        var repeatsFrom = Math.Max(_rules.Max(rule => rule.RepeatsFrom), Math.Max(entry.Steps.Clock.RepeatsFrom, entry.Begin));
        _horizon = Math.Min(Math.Max(position, repeatsFrom + entry.Steps.Reach + entry.Steps.Margin) + Tick.Cycle, to);
        _firstDay = _day = position / Tick.Day;
    }

    /// <summary>Where a search can go on that has found nothing up to a position, looking at most <paramref name="depth"/> steps back.</summary>
    public long Skip(long position, int depth)
    {
        var day = position / Tick.Day;
        if (day == _day)
            return position;
        if (depth != _depth)
            _barren.Clear();
        _depth = depth;
        var known = _barren.GetAlternateLookup<ReadOnlySpan<char>>();
        var (start, end) = Window(_day);
        var worthRemembering = effort.Spent - _spentBeforeDay > 8 + (end - start) / Tick.Day && _barren.Count < MostRemembered;
        if (worthRemembering && _day > _firstDay && start >= entry.Begin && end <= entry.End)
            known.Add(Fingerprint(_day));
        while (position < _horizon && _barren.Count > 0 && Window(day) is (>= 0, <= Tick.End) && known.Contains(Fingerprint(day)))
            position = ++day * Tick.Day;
        (_day, _spentBeforeDay) = (day, effort.Spent);
        return position < _horizon ? position : Tick.Never;
    }

    // Everything that the occurrences of a day depend on, between midnights.
    private (long Start, long End) Window(long day)
    {
        var (steps, start) = (entry.Steps, day * Tick.Day);
        var reach = (Math.Abs(steps.Size) * _depth + Tick.Day - 1) / Tick.Day * Tick.Day;
        return (start - steps.Margin - (steps.Size > 0 ? reach : 0), start + Tick.Day + steps.Margin + (steps.Size < 0 ? reach : 0));
    }

    private ReadOnlySpan<char> Fingerprint(long day)
    {
        var (start, end) = Window(day);
        effort.Spend(1 + (int)((end - start) / Tick.Day / 8));
        _key.Clear();
        entry.Steps.Clock.Fingerprint(_key, start, end);
        for (var i = 0; i < _rules.Length; i++)
            _rules[i].Fingerprint(_key, start, end, ref _cursors[i]);
        return MemoryMarshal.Cast<long, char>(CollectionsMarshal.AsSpan(_key));
    }
}
