using System.Runtime.InteropServices;

namespace VirtualClock.Schedules;

/// <summary>
/// Ends a search that finds nothing, with a proof rather than a guess. A day or year in which every rule behaves as in one that gave
/// nothing gives nothing too, so it is skipped. And once the rules repeat, 400 empty years mean "never".
/// </summary>
internal sealed class BarrenPeriods(CompiledEntry entry, long to, Effort effort)
{
    private const int MostRemembered = 10_000;

    private readonly Matcher[] _rules = [.. entry.Due, .. entry.Obstacles, .. entry.Bounds];
    private readonly Cursor[] _cursors = new Cursor[entry.Due.Length + entry.Obstacles.Length + entry.Bounds.Length];
    private readonly Scale _years = new(YearOf);
    private readonly Scale _days = new(DayOf);
    private readonly List<long> _key = [];
    private long _start;
    private long _horizon;
    private int _depth;

    /// <summary>Starts a new stretch without occurrences.</summary>
    public void Restart(long position)
    {
        var repeatsFrom = Math.Max(_rules.Max(rule => rule.RepeatsFrom), Math.Max(entry.Steps.Clock.RepeatsFrom, entry.Begin));
        _start = position;
        _horizon = Math.Min(Math.Max(position, repeatsFrom + entry.Steps.Reach + entry.Steps.Margin) + Tick.Cycle, to);
        (_years.Current, _days.Current) = (YearOf(position), DayOf(position));
    }

    /// <summary>
    /// Where a search can go on that has found nothing up to a position, looking at most <paramref name="depth"/> steps back.
    /// </summary>
    public long Skip(long position, int depth)
    {
        if (depth != _depth)
        {
            _years.Barren.Clear();
            _days.Barren.Clear();
            _depth = depth;
        }
        if (position >= _years.Current.End)
            position = Leave(_years, position, _horizon);
        if (position >= _days.Current.End)
            position = Leave(_days, position, Math.Min(_years.Current.End, _horizon));
        return position < _horizon ? position : Tick.Never;
    }

    private static (long Start, long End) DayOf(long time) => (time - time % Tick.Day, time - time % Tick.Day + Tick.Day);

    private static (long Start, long End) YearOf(long time)
    {
        var year = new DateTime(time).Year;
        return (Tick.OfYear(year), Math.Min(Tick.OfYear(year + 1), Tick.End));
    }

    private long Leave(Scale scale, long position, long limit)
    {
        var window = Window(scale.Current);
        var wasCostly = effort.Spent - scale.SpentBefore > 8 + (window.End - window.Start) / Tick.Day / 8;
        var wasSeenWhole = scale.Current.Start > _start && window.Start >= entry.Begin && window.End <= entry.End;
        if (wasCostly && wasSeenWhole && scale.Barren.Count < MostRemembered)
            scale.Barren.Add(Fingerprint(window));
        for (; position < limit; position = scale.Current.End)
        {
            scale.Current = scale.PeriodOf(position);
            window = Window(scale.Current);
            if (scale.Barren.Count == 0 || window is not ( >= 0, <= Tick.End) || !scale.Barren.Contains(Fingerprint(window)))
                break;
        }
        scale.SpentBefore = effort.Spent;
        return position;
    }

    // Everything that the occurrences of a period depend on, between midnights.
    private (long Start, long End) Window((long Start, long End) period)
    {
        var steps = entry.Steps;
        var reach = (Math.Abs(steps.Size) * _depth + Tick.Day - 1) / Tick.Day * Tick.Day;
        return (period.Start - steps.Margin - (steps.Size > 0 ? reach : 0), period.End + steps.Margin + (steps.Size < 0 ? reach : 0));
    }

    private string Fingerprint((long Start, long End) window)
    {
        var (start, end) = window;
        effort.Spend(1 + (int)((end - start) / Tick.Day / 8));
        _key.Clear();
        _key.Add(end - start);
        entry.Steps.Clock.Fingerprint(_key, start, end);
        for (var i = 0; i < _rules.Length; i++)
            _rules[i].Fingerprint(_key, start, end, ref _cursors[i]);
        return new string(MemoryMarshal.Cast<long, char>(CollectionsMarshal.AsSpan(_key)));
    }

    /// <summary>Days or years: the fingerprints of those that gave nothing, and the one that the search is in.</summary>
    private sealed class Scale(Func<long, (long Start, long End)> periodOf)
    {
        public Func<long, (long Start, long End)> PeriodOf => periodOf;

        public HashSet<string> Barren { get; } = [];

        public (long Start, long End) Current { get; set; }

        public int SpentBefore { get; set; }
    }
}
