using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>
/// Turns an event and the changes to its instances into rules and single times. What is excluded, cancelled or moved away becomes an
/// exception of the rule and not an omit rule, so that a shift which the user adds cannot bring it back.
/// </summary>
internal sealed class EventSeries
{
    private readonly CalendarEvent _master;
    private readonly ErrorLog _errors;
    private readonly Zone _zone;
    private readonly List<RecurrenceRule> _rules;
    private readonly List<RecurrenceRule> _exceptionRules;
    private readonly Matcher[] _matchers;
    private readonly Matcher[] _exceptionMatchers;

    // These times are in the terms of the start: dates, readings in its zone, or instants.
    private readonly Dictionary<CalendarTime, TimeSpan?> _listed = [];
    private readonly HashSet<CalendarTime> _excluded;

    public EventSeries(CalendarEvent master, ErrorLog errors)
    {
        (_master, _errors) = (master, errors);
        _zone = master.Start.Time.Form == TimeForm.Utc ? master.Header.OwnZone ?? Zone.Utc : master.Start.Zone;
        (_rules, _exceptionRules) = ([.. master.Rules.Select(Rule)], [.. master.ExceptionRules.Select(Rule)]);
        _matchers = [.. _rules.Select(rule => rule.Compile(_zone, null))];
        _exceptionMatchers = [.. _exceptionRules.Select(rule => rule.Compile(_zone, null))];
        _excluded = [.. master.Exceptions.Select(Instance)];
        if (_rules.Count == 0 || (!IsByRule(Start) && KeepsOddStart()))
            _listed[Start] = null;
        foreach (var (time, duration) in master.Additions)
            _listed[Addition(time)] = duration;
    }

    private CalendarTime Start => _master.Start.Time;

    /// <summary>The zone on whose wall clock the series counts.</summary>
    private Zone Clock => _master.Start.Zone;

    public void AddTo(CalendarEntries entries, IEnumerable<CalendarEvent> changes)
    {
        var applied = Latest(changes).Where(Applies).ToList();
        _excluded.UnionWith(applied.Select(change => Instance(change.Replaces!.Value)));
        var listed = _listed.Where(pair => !IsExcluded(pair.Key) && (pair.Value is not null || !IsByRule(pair.Key))).ToList();
        _excluded.UnionWith(listed.Select(pair => pair.Key).Where(time => time.IsDate == Start.IsDate && IsByRule(time)));

        // Each change to the future starts a new stretch of the series, which ends where the next one starts.
        List<CalendarEvent> sources = [_master, .. applied.Where(change => change.ChangesFuture).OrderBy(Reading)];
        long[] starts = [0, .. sources.Skip(1).Select(Reading), Tick.End];
        var times = listed.ToLookup(pair => StretchOf(pair.Key.Reading(Clock)), pair => (pair.Key, pair.Value));
        var exceptions = _excluded
            .SelectMany(time => (long[])[time.Reading(Clock), LastReading(time)], (time, reading) => (time, reading))
            .ToLookup(pair => StretchOf(pair.reading), pair => pair.time);
        var groups = sources.Select((source, i) => Add(entries, new Stretch(source, starts[i], starts[i + 1]), exceptions[i], times[i]))
            .ToList();
        foreach (var change in applied.Where(change => !change.IsCancelled))
            entries.AddTime(Label(change), NewStart(change), change.At, groups[StretchOf(Reading(change))]);

        int StretchOf(long reading) =>
            Math.Clamp(Array.BinarySearch(starts, reading) is var found && found >= 0 ? found : ~found - 1, 0, sources.Count - 1);
    }

    private CalendarEntries.Group? Add(
        CalendarEntries entries, Stretch stretch, IEnumerable<CalendarTime> exceptions, IEnumerable<(CalendarTime, TimeSpan?)> times)
    {
        var source = stretch.Source;
        if (source.IsCancelled)
            return null;
        var offset = ReferenceEquals(source, _master) ? 0 : NewStart(source).Reading(Clock) - stretch.From;
        var group = entries.AddSeries(
            Label(source), [.. Cut(_rules).Select(rule => rule.Without(exceptions))], [.. Cut(_exceptionRules)], source.At);
        foreach (var (time, duration) in times)
            entries.AddTime(Label(source, duration), Like(time, source).Plus(offset), source.At, group);
        return group;

        IEnumerable<RecurrenceRule> Cut(List<RecurrenceRule> rules) =>
            rules.Select(rule => Within(rule, stretch, offset)).OfType<RecurrenceRule>();
    }

    private CalendarEntries.Label Label(CalendarEvent source, TimeSpan? duration = null) => new(
        source.IsNamed ? source.Name : _master.Name,
        _zone,
        duration ?? source.Duration,
        source.Categories.Count > 0 ? source.Categories : _master.Categories);

    private RecurrenceRule Rule(string text)
    {
        if (CalendarTime.Parse(RecurrenceParser.Find(text, "UNTIL")) is not { Form: TimeForm.Utc } until)
            return new(text, Start);
        if (Start.IsDate)
            return Until(_master.Header.DateOf(until));

        // As with an exception, an end in UTC may be the last reading of a series without a zone.
        var reading = until with { Form = TimeForm.Local };
        return _master is { Start.IsFloating: true, Header.OwnZone: null } && Until(reading) is var written
            && Fires([written.Compile(_zone, null)], reading)
                ? written
                : new(text, Start);

        RecurrenceRule Until(CalendarTime end) => new(RecurrenceParser.With(text, "UNTIL", end.ToCompact()), Start);
    }

    private bool KeepsOddStart()
    {
        var hasEnded = _rules.TrueForAll(rule => Until(rule) < Start.Ticks);
        var keeps = _master.Header.ShowsOddStart && !hasEnded;
        _errors.Warn(_master.At, hasEnded
            ? $"the rule of '{_master.Name}' ends before its start, {Start}, so it gives nothing"
            : $"the start of '{_master.Name}', {Start}, does not fit its rule, "
                + (keeps ? "but is kept, as in Google's and Apple's calendars" : "and is skipped; to keep it, add it as an RDATE"));
        return keeps;
    }

    private long Until(RecurrenceRule rule) => rule.Parts.Until is { } until ? LastReading(until) : Tick.End;

    private long LastReading(CalendarTime time) => time.IsDate ? time.LastTick : time.Reading(Clock);

    private CalendarTime Convert(ZonedTime time) =>
        Start.Form == TimeForm.Utc ? new CalendarTime(time.Near(_master.Start).Instant, TimeForm.Utc).Plus(0)
        : time.Time.Form == TimeForm.Local && (time.IsFloating || time.Zone.Equals(Clock)) ? time.Time
        : CalendarTime.At(time.Instant, Clock);

    /// <summary>What an EXDATE or a RECURRENCE-ID names. In a series with times, a date names all of them on that day.</summary>
    private CalendarTime Instance(ZonedTime time) =>
        Start.IsDate ? _master.Header.DateOf(time.Time) : time.Time.IsDate ? time.Time : AsWritten(time) ?? Convert(time);

    // A start without a zone has no instants, so a program that adds a Z or a TZID to the series' other times means the same reading.
    // Only a calendar that names its zone may mean the instant, and is asked for that first.
    private CalendarTime? AsWritten(ZonedTime time) =>
        _master.Start.IsFloating && !time.IsFloating && time.Time with { Form = TimeForm.Local } is var reading && IsWritten(reading)
        && (_master.Header.OwnZone is null || !IsWritten(Convert(time)))
            ? reading
            : null;

    private bool IsWritten(CalendarTime time) =>
        time == Start || IsByRule(time) || _master.Additions.Any(addition => addition.Start.Time == time);

    // A date that is added to a series with times takes the time of the start.
    private CalendarTime Addition(ZonedTime time) => time.Time.IsDate ? OnDate(time.Time) : Convert(time);

    private CalendarTime OnDate(CalendarTime date) => Start with { Ticks = date.Ticks + Start.Ticks % Tick.Day };

    private CalendarTime NewStart(CalendarEvent change) => change.Start.Time.IsDate ? change.Start.Time : Convert(change.Start);

    private long Reading(CalendarEvent change) =>
        (Instance(change.Replaces!.Value) is var instance && instance.IsDate ? OnDate(instance) : instance).Reading(Clock);

    private bool IsByRule(CalendarTime time) => Fires(_matchers, time);

    private bool IsExcluded(CalendarTime time) =>
        _excluded.Contains(time) || _excluded.Contains(time.Date) || Fires(_exceptionMatchers, time);

    private bool Fires(Matcher[] rules, CalendarTime time)
    {
        var instant = Math.Clamp(time.Instant(Clock), 0, Tick.End - 1);
        return Array.Exists(rules, rule =>
        {
            var cursor = default(Cursor);
            return time.IsDate ? rule.MatchesDate(instant) : rule.Next(instant, instant + 1, ref cursor) == instant;
        });
    }

    private IEnumerable<CalendarEvent> Latest(IEnumerable<CalendarEvent> changes) =>
        changes.Select(Mend).GroupBy(change => Instance(change.Replaces!.Value)).Select(same => EventVersions.Latest([.. same], _errors));

    // Exchange names an instance by the midnight of its day.
    private CalendarEvent Mend(CalendarEvent change) =>
        change.Replaces is { Time: { Form: TimeForm.Local } time } replaces && time.Ticks % Tick.Day == 0 && !IsInstance(Instance(replaces))
            ? change with { Replaces = replaces with { Time = time.Date } }
            : change;

    private bool IsInstance(CalendarTime time) => IsByRule(time) || _listed.ContainsKey(time.IsDate ? OnDate(time) : time);

    private bool Applies(CalendarEvent change)
    {
        var instance = Instance(change.Replaces!.Value);
        var subject = $"the change to '{_master.Name}' on {instance}";
        if (change.Recurs && !change.Rules.SequenceEqual(_master.Rules))
            _errors.Warn(change.At, $"{subject} has a recurrence of its own, which is skipped; give a new series a new UID");
        if (change.IsCancelled)
            return true;
        if (_excluded.Contains(instance) && change.Sequence < _master.Sequence)
        {
            _errors.Warn(change.At, $"{subject} is skipped, because a later version of the series excludes that instance");
            return false;
        }
        if (!IsInstance(instance))
            _errors.Warn(change.At, $"{subject} names no instance of the series, so it is read as one more");
        return true;
    }

    /// <summary>The part of a rule in a stretch, moved by an offset; null if there is none.</summary>
    private RecurrenceRule? Within(RecurrenceRule rule, Stretch stretch, long offset)
    {
        if (stretch is { From: 0, To: Tick.End })
            return rule;
        var last = Math.Min(Math.Min(Until(rule), stretch.To == Tick.End ? Tick.End : stretch.To - 1), rule.Series.Last());
        var cursor = default(Cursor);
        if (rule.Series.Next(stretch.From, last, ref cursor) is not (< Tick.End and var first))
            return null;
        var start = Like(Start with { Ticks = first }, stretch.Source);
        var until = last == Tick.End ? null : (start with { Ticks = last }).ToCompact();
        var text = RecurrenceParser.With(RecurrenceParser.With(rule.Expression, "COUNT", null), "UNTIL", until);
        return new RecurrenceRule(text, start) { Offset = new TimeSpan(offset) };
    }

    // A change can give whole days a time.
    private static CalendarTime Like(CalendarTime time, CalendarEvent source) =>
        time.IsDate && !source.Start.Time.IsDate ? time with { Form = TimeForm.Local } : time;

    /// <summary>The instances whose readings lie in [From, To), and the event that says what they are like.</summary>
    private readonly record struct Stretch(CalendarEvent Source, long From, long To);
}
