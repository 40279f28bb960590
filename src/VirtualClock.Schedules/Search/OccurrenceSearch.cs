namespace VirtualClock.Schedules;

/// <summary>
/// The search behind every entry. It merges the due times that are not omitted with the <see cref="Landings"/> of those that are.
/// Each side takes a small step only while it is the one behind, so neither pays for the other having nothing more to give.
/// </summary>
internal sealed class OccurrenceSearch : OccurrenceSource
{
    // After this many steps without an occurrence, it pays to look for whole days and years to skip.
    private const int Patience = 64;

    private readonly CompiledEntry _entry;
    private readonly long _to;
    private readonly DueTimes _dues;
    private readonly Cover _omitted;
    private readonly Cover _outside;
    private readonly Effort _effort;
    private readonly Landings? _landings;
    private BarrenPeriods? _barren;

    // No unshifted occurrence is left before this instant. If _directFound, one is at it.
    private long _direct;
    private bool _directFound;

    public OccurrenceSearch(CompiledEntry entry, long from, long to)
        : base(entry)
    {
        (_entry, _direct, _to) = (entry, Math.Max(from, entry.Begin), Math.Min(to, entry.End));
        (_dues, _omitted, _outside) = (new DueTimes(entry), new Cover(entry.Obstacles), new Cover(entry.Bounds, negated: true));
        _effort = new Effort(entry);
        _landings = entry.Steps.Max > 0 && _direct < _to ? new Landings(entry, _direct, _to, _outside, _effort) : null;
    }

    public override bool MoveNext() => Find(int.MaxValue);

    /// <summary>Finds the next occurrence only if it is near. After false, the search can still go on.</summary>
    public bool MoveNextIfNear() => Find(Patience / 2);

    private bool Find(int mostSteps)
    {
        _effort.Spent = 0;
        for (var steps = 0; steps < mostSteps; steps++, _effort.Spend())
        {
            var (frontier, landing) = _landings is null ? (Tick.Never, Tick.Never) : (_landings.Frontier, _landings.First.At);
            var position = Math.Min(Math.Min(_direct, landing), frontier);
            if (position >= _to)
                return false;
            if (steps >= Patience && SkipBarrenPeriods(position, restart: steps == Patience))
                continue;
            if (frontier == position)
            {
                _landings!.Step();
            }
            else if (landing < _direct || (landing == _direct && _landings!.First.DueAt < _direct))
            {
                (At, DueAt) = _landings!.First;
                _landings.RemoveFirst();
                return true;
            }
            else if (_directFound)
            {
                At = DueAt = _direct++;
                _directFound = false;
                return true;
            }
            else
            {
                StepDirect();
            }
        }
        return false;
    }

    private void StepDirect()
    {
        _direct = _dues.Next(_direct, _to);
        if (_direct >= _to)
            return;
        _directFound = !_outside.Covers(_direct, out var until) && !_omitted.Covers(_direct, out until);
        _direct = _directFound ? _direct : until;
    }

    private bool SkipBarrenPeriods(long position, bool restart)
    {
        _barren ??= new BarrenPeriods(_entry, _to, _effort);
        if (restart)
            _barren.Restart(position);
        var next = _barren.Skip(position, _landings?.Depth ?? 0);
        if (next == position)
            return false;
        if (_direct < next)
            (_direct, _directFound) = (next, false);
        _landings?.SkipTo(next);
        return true;
    }
}
