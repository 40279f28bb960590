namespace VirtualClock.Schedules;

/// <summary>
/// Finds shifted occurrences in the order in which they happen, by working back from where they can land.
/// A landing lies in a strip of free time whose previous step is omitted. From such a strip, it steps back through omitted time, and
/// the due times that it meets on the way are the ones that land there. So the work depends on how long omissions really are, not on
/// <c>max_shifts</c>. Positions are readings of the shift's clock, on which all steps are equal.
/// </summary>
internal sealed class Landings
{
    private const int StepsBetweenSkips = 16;
    private const int LevelsBeforeStriding = 4;

    private readonly CompiledEntry _entry;
    private readonly ShiftSteps _steps;
    private readonly long _to;
    private readonly long _lastWall;
    private readonly DueTimes _dues;
    private readonly Cover _omitted;
    private readonly Cover _outside;
    private readonly Effort _effort;
    private readonly Stack<Piece> _pieces = new();
    private readonly PriorityQueue<Run, Landing> _runs = new();
    private long _wall;
    private uint _stepCount;

    public Landings(CompiledEntry entry, long from, long to, Cover outside, Effort effort)
    {
        (_entry, _steps, _to, _outside, _effort) = (entry, entry.Steps, to, outside, effort);
        (_dues, _omitted) = (new DueTimes(entry), new Cover(entry.Omit));
        _lastWall = _steps.Clock.SpanAt(to).FirstWall(to);
        Frontier = -1;
        SkipTo(from);
    }

    /// <summary>Every landing before this instant has been found.</summary>
    public long Frontier { get; private set; }

    /// <summary>The most steps back that any answer so far has depended on.</summary>
    public int Depth { get; private set; } = 1;

    /// <summary>The earliest landing that is found and not yet removed.</summary>
    public Landing First { get; private set; } = new(Tick.Never, 0);

    public void RemoveFirst()
    {
        Add(_runs.Dequeue(), First.DueAt + 1);
        UpdateFirst();
    }

    public void SkipTo(long time)
    {
        if (time > Frontier)
            MoveTo(time >= _to ? Tick.Never : _steps.Clock.SpanAt(time).FirstWall(time));
    }

    /// <summary>Moves the frontier past one stretch of time.</summary>
    public void Step()
    {
        var (clock, size) = (_steps.Clock, _steps.Size);
        if (++_stepCount % StepsBetweenSkips == 0 && SkipToDueTimes())
            return;
        if (_wall - size > Tick.End + Tick.Day)
            MoveTo(Tick.Never);
        else if (_omitted.CoversWall(clock, _wall, out var free))
            MoveTo(free);
        else if (!MayBeOmitted(_wall - size, out var before))
            MoveTo(before + size);
        else if (_outside.CoversWall(clock, _wall, out var inside))
            MoveTo(inside);
        else
            Explore(Math.Min(Math.Min(free, before + size), Math.Min(inside, _lastWall)));
    }

    private void MoveTo(long wall) => (_wall, Frontier) = (wall, wall >= _lastWall ? Tick.Never : _steps.Clock.ToUtc(wall));

    private void UpdateFirst() => First = _runs.TryPeek(out _, out var first) ? first : new Landing(Tick.Never, 0);

    // Nothing lands where no due time is in reach.
    private bool SkipToDueTimes()
    {
        var (back, ahead) = _steps.Size > 0 ? (_steps.Reach + _steps.Margin, 0) : (_steps.Margin, _steps.Reach + _steps.Margin);
        var limit = Math.Min(_to + ahead, _entry.End);
        var due = _dues.Next(Math.Max(Frontier - back, _entry.Begin), limit);
        var earliest = due < limit ? due - ahead : Tick.Never;
        if (earliest <= Frontier)
            return false;
        Depth = _steps.Max;
        SkipTo(earliest);
        return true;
    }

    // A due time, unlike an attempt, can be in the second pass of a repeated hour, which a reading alone cannot speak for.
    private bool MayBeOmitted(long wall, out long until)
    {
        if (_omitted.CoversWall(_steps.Clock, wall, out until))
            return true;
        if (_steps.Clock.IsFixed)
            return false;
        var end = _steps.Clock.SpanOfWall(wall).End;
        var repeatedFrom = end + _steps.Clock.SpanAt(end).Offset;
        until = wall < repeatedFrom ? Math.Min(until, repeatedFrom) : until;
        return wall >= repeatedFrom;
    }

    private void Explore(long end)
    {
        _pieces.Push(new Piece(_wall - _steps.Size, end - _steps.Size, 1));
        while (_pieces.TryPop(out var next))
        {
            var piece = next.Level >= LevelsBeforeStriding ? Stride(next) : next;
            Depth = Math.Max(Depth, piece.Level);
            _effort.Spend();
            if (piece.End + Tick.Day < _entry.Begin || piece.Start - Tick.Day > _entry.End)
                continue;
            AddRuns(piece);
            if (piece.Level < _steps.Max)
                PushOmittedParts(piece);
        }
        UpdateFirst();
        MoveTo(end);
    }

    // Passes over levels that are wholly omitted and hold no due time, in doubling strides.
    private Piece Stride(Piece piece)
    {
        for (var stride = 1L; stride > 0; _effort.Spend())
        {
            var distance = piece.Level + stride <= _steps.Max ? stride * _steps.Size : 0;
            var (start, end) = (piece.Start - Math.Max(distance, 0), piece.End - Math.Min(distance, 0));
            if (distance != 0 && _omitted.CoversWall(_steps.Clock, start, out var until) && until >= end && !HasDueTime(start, end))
                (piece, stride) = (new Piece(piece.Start - distance, piece.End - distance, piece.Level + (int)stride), stride * 2);
            else
                stride /= 2;
        }
        return piece;
    }

    private bool HasDueTime(long start, long end)
    {
        var offset = _steps.Clock.SpanOfWall(start).Offset;
        var to = end - offset + _steps.Margin;
        return _dues.Next(start - offset - _steps.Margin, to) < Math.Min(to, Tick.End);
    }

    private void PushOmittedParts(Piece piece)
    {
        for (var (start, wall) = (piece.Start, piece.Start); wall < piece.End; _effort.Spend())
        {
            var omitted = _omitted.CoversWall(_steps.Clock, wall, out var until);
            var end = omitted ? piece.End : wall;
            if (start < end && (!omitted || until >= piece.End))
                _pieces.Push(new Piece(start - _steps.Size, end - _steps.Size, piece.Level + 1));
            (start, wall) = (omitted ? start : until, until);
        }
    }

    // Within one zone interval, later due times land later, so each interval gives one sorted run.
    private void AddRuns(Piece piece)
    {
        for (var span = _steps.Clock.SpanAt(piece.Start - Tick.Day); ; span = _steps.Clock.SpanAt(span.End))
        {
            var end = Math.Min(Math.Min(piece.End - span.Offset, span.End), _entry.End);
            var start = Math.Max(Math.Max(piece.Start - span.Offset, span.Start), _entry.Begin);
            Add(new Run(end, span.Offset + piece.Level * _steps.Size), start);
            if (span.End > piece.End + Tick.Day || span.End == Tick.Never)
                return;
        }
    }

    private void Add(Run run, long from)
    {
        for (; from < run.End && _dues.Next(from, run.End) is var due && due < run.End; _effort.Spend())
        {
            if (!_outside.Covers(due, out from) && _omitted.Covers(due, out from))
            {
                _runs.Enqueue(run, new Landing(_steps.Clock.ToUtc(due + run.Distance), due));
                return;
            }
        }
    }

    /// <summary>A shifted occurrence.</summary>
    public readonly record struct Landing(long At, long DueAt) : IComparable<Landing>
    {
        public int CompareTo(Landing other) => At != other.At ? At.CompareTo(other.At) : DueAt.CompareTo(other.DueAt);
    }

    /// <summary>Readings that reach a strip in Level steps, with every attempt before that omitted.</summary>
    private readonly record struct Piece(long Start, long End, int Level);

    /// <summary>The omitted due times before End, each of which lands on the reading that is Distance after it.</summary>
    private readonly record struct Run(long End, long Distance);
}
