namespace VirtualClock.Schedules;

/// <summary>Puts a <see cref="Series"/> in a zone, and takes out the exceptions and what comes after UNTIL.</summary>
internal sealed class RecurrenceMatcher : Matcher
{
    // More than a reading can differ from its instant.
    private const long Margin = 2 * Tick.Day;

    private readonly Readings _readings;
    private readonly bool _keepsOffset;
    private readonly bool _coversDays;
    private readonly bool _fitsCycle;
    private readonly long _end;
    private readonly long[] _instants;

    // Near these the rule is not like anywhere else: the first reading and the exceptions. So it is near its end.
    private readonly long[] _landmarks;

    public RecurrenceMatcher(RecurrenceRule rule, Zone zone, DstPolicy? policy)
        : base(zone)
    {
        // What a rule with an offset rules out is a time before its move, which only the wall clock can tell.
        var isMoved = rule.Offset != TimeSpan.Zero;
        CalendarTime Usable(CalendarTime time) => isMoved && time.Form == TimeForm.Utc ? new(time.Reading(zone), TimeForm.Local) : time;
        var exceptions = rule.Exceptions.Select(Usable).Order().ToList();
        var until = rule.Parts.Until is { } end ? Usable(end) : rule.Parts.Until;
        (_readings, _keepsOffset) = (new Readings(rule, exceptions, until, zone, policy), policy is null);
        _coversDays = rule.IsAllDay && rule.Parts.Frequency >= Frequency.Daily;
        _end = until is { Form: TimeForm.Utc, Ticks: var instant } ? instant + 1 : Tick.End;

        // A time in a gap has a second name, which is what the clock shows then.
        _instants = [.. exceptions.Where(time => time.Form == TimeForm.Utc || (_keepsOffset && !isMoved && !time.IsDate))
            .Select(time => time.Instant(zone)).Order()];
        _landmarks = [.. exceptions.Select(time => time.Ticks + Tick.Of(rule.Offset)).Append(_readings.First).Order()];
        _fitsCycle = rule.Parts.FitsCycle;
    }

    public override long RepeatsFrom => Math.Min(_readings.Last(Tick.End), _end) is < Tick.End and var last ? Math.Max(last, 0) + Margin
        : _fitsCycle ? Math.Max(Zone.RepeatsFrom, _landmarks.LastOrDefault(time => time < Tick.End) + Margin)
        : Tick.Never;

    /// <summary>As <see cref="WallMatcher.InChange"/>, with the instant at which that reading first fires, if it does.</summary>
    public (long Reading, int Firings, long At)? InChange(ZoneSpan span)
    {
        if (_readings.InChange(span) is not var (reading, firings))
            return null;
        var at = _keepsOffset ? reading - span.Before : Zone.ToUtc(reading);
        return at < _end && Array.BinarySearch(_instants, at) < 0 ? (reading, firings, at) : null;
    }

    public override long Next(long from, long to, ref Cursor cursor)
    {
        for (to = Math.Min(to, _end); from < to; from++)
        {
            from = _keepsOffset ? NextKeepingOffset(from, to, ref cursor) : _readings.Next(from, to, ref cursor);
            if (from < to && (_instants.Length == 0 || Array.BinarySearch(_instants, from) < 0))
                return from;
        }
        return Tick.Never;
    }

    public override bool Probe(long time, out long until, ref Cursor cursor)
    {
        if (!_coversDays)
            return base.Probe(time, out until, ref cursor);
        var span = Zone.SpanAt(time);
        var midnight = (time + span.Offset + Tick.Day) / Tick.Day * Tick.Day;
        until = Math.Min(midnight - span.Offset, span.End);
        return time + span.Offset >= 0 && MatchesDate(time);
    }

    public override bool MatchesTime(long time) => _coversDays || base.MatchesTime(time);

    public override void Fingerprint(List<long> key, long from, long to, ref Cursor cursor)
    {
        var landmark = Array.BinarySearch(_landmarks, from - Margin) is var found && found < 0 ? ~found : found;
        var last = Math.Min(_readings.Last(to + Margin), _end);
        if (to + Margin < _readings.First || from - Margin > last)
        {
            key.Add(-1);
        }
        else if (last <= to + Margin || (landmark < _landmarks.Length && _landmarks[landmark] <= to + Margin))
        {
            key.Add(from);
        }
        else
        {
            key.Add(-2);
            Zone.Fingerprint(key, from, to);
            _readings.AddShapes(key, from - Tick.Day, to + Tick.Day, ref cursor);
        }
    }

    // The safe policy fires a missing time at the end of its gap. In iCalendar it keeps the old offset, so 02:30 becomes 03:30.
    private long NextKeepingOffset(long from, long to, ref Cursor cursor)
    {
        var span = cursor.Span.Contains(from) ? cursor.Span : Zone.SpanAt(from);
        var late = from > span.Start ? Missing(span, from, ref cursor) : Tick.Never;
        var next = Math.Min(_readings.Next(from, to, ref cursor), late);
        if (next >= to)
            return next;
        span = cursor.Span.Contains(next) ? cursor.Span : Zone.SpanAt(next);
        return next == span.Start && Missing(span, next, ref cursor) is var missing and not Tick.Never
            ? Math.Min(missing, _readings.Reading(next + span.Offset, missing + span.Offset, ref cursor) - span.Offset)
            : next;
    }

    // The first instant from a time on that stands for a reading which the start of a span skips.
    private long Missing(ZoneSpan span, long from, ref Cursor cursor) =>
        from + span.Before < span.Start + span.Offset
        && _readings.Reading(from + span.Before, span.Start + span.Offset - 1, ref cursor) is var reading and not Tick.Never
            ? reading - span.Before
            : Tick.Never;

    /// <summary>The part that needs only the wall clock: the series less what dates and local times rule out, then moved.</summary>
    private sealed class Readings(RecurrenceRule rule, List<CalendarTime> exceptions, CalendarTime? until, Zone zone, DstPolicy? policy)
        : WallMatcher(zone, policy ?? DstPolicy.Safe, repeating: policy is not null && rule.Parts.Frequency < Frequency.Daily)
    {
        private readonly Series _series = rule.Series;
        private readonly long _offset = Tick.Of(rule.Offset);
        private readonly long[] _dates = [.. exceptions.Where(time => time.IsDate).Select(time => time.Ticks)];
        private readonly long[] _times = [.. exceptions.Where(time => time.Form == TimeForm.Local).Select(time => time.Ticks)];
        private readonly long _until = until is { Form: not TimeForm.Utc } end ? end.LastTick : Tick.End;

        public long First => Math.Min(_series.First + _offset, Tick.Never);

        /// <inheritdoc cref="Series.Last"/>
        public long Last(long horizon) =>
            Math.Min(_series.Last(Math.Min(horizon < Tick.End ? horizon - _offset : horizon, _until)), _until) is < Tick.End and var last
                ? last + _offset
                : Tick.End;

        public long Reading(long wall, long limit, ref Cursor cursor)
        {
            (wall, limit) = (wall - _offset, Math.Min(limit - _offset, _until));
            while (_series.Next(wall, limit, ref cursor) is var next and not Tick.Never)
            {
                if (_dates.Length > 0 && Array.BinarySearch(_dates, next - next % Tick.Day) >= 0)
                    wall = next - next % Tick.Day + Tick.Day;
                else if (_times.Length > 0 && Array.BinarySearch(_times, next) >= 0)
                    wall = next + 1;
                else
                    return next + _offset;
            }
            return Tick.Never;
        }

        public void AddShapes(List<long> key, long from, long to, ref Cursor cursor)
        {
            for (var midnight = Math.Max(from - _offset, 0) / Tick.Day * Tick.Day; midnight < to - _offset; midnight += Tick.Day)
                key.Add(_series.ShapeOf(midnight, ref cursor));
        }

        protected override long NextWall(long wall, long limit, ref Cursor cursor) => Reading(wall, limit, ref cursor);
    }
}
