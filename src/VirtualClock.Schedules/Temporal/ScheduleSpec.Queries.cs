namespace VirtualClock.Schedules;

// What a spec means. Its parts are in ScheduleSpec.cs.
public sealed partial record ScheduleSpec : ICompositeSchedule
{
    private const string DefaultId = "schedule";

    private Derived<VirtualDate> _entry;

    IEnumerable<ISchedule> ICompositeSchedule.Parts => [Entry];

    // A file holds Temporal's JSON here, which the formats package writes.
    internal override IEnumerable<(string Key, string Text)> Keys => [("temporal", Describe())];

    private VirtualDate Entry => _entry.Get(this, static spec => spec.ToCanonical().Build());

    /// <inheritdoc/>
    public IEnumerable<Occurrence> Occurrences(DateTimeOffset from, DateTimeOffset to) => Entry.Occurrences(from, to);

    /// <inheritdoc/>
    public Occurrence? Next(DateTimeOffset after) => Entry.Next(after);

    /// <inheritdoc/>
    public Occurrence? Previous(DateTimeOffset before) => Entry.Previous(before);

    /// <inheritdoc/>
    public override string Describe() => Entry.On is null ? EntryWords.Clauses(Entry) : "never";

    /// <summary>The same schedule with structured calendars and intervals only, as Temporal reports it back.</summary>
    public ScheduleSpec ToCanonical()
    {
        var crons = CronStrings.Select(ReadCron).ToList();
        return this with
        {
            Calendars = ValueList<CalendarSpec>.Empty,
            CronStrings = ValueList<string>.Empty,
            ExcludeCalendars = ValueList<CalendarSpec>.Empty,
            StructuredCalendars = new ValueList<StructuredCalendarSpec>(
            [
                .. StructuredCalendars,
                .. Calendars.Select(calendar => calendar.ToStructured()),
                .. crons.Where(cron => cron.Interval is null).Select(cron => StructuredCalendarSpec.Of(cron.Ranges!, cron.Comment)),
            ]),
            Intervals = new ValueList<IntervalRule>([.. Intervals, .. crons.Select(cron => cron.Interval).OfType<IntervalRule>()]),
            ExcludeStructuredCalendars = new ValueList<StructuredCalendarSpec>(
                [.. ExcludeStructuredCalendars, .. ExcludeCalendars.Select(calendar => calendar.ToStructured())]),
            TimeZoneName = TimeZoneName ?? crons.Select(cron => cron.Zone?.Id).FirstOrDefault(id => id is not null),
        };
    }

    /// <summary>
    /// The same schedule as an entry, to explain it or to add holidays and shifts. Calendars become patterns. An entry cannot hold
    /// TZif bytes, so a spec with those becomes the one due rule of an entry in UTC.
    /// </summary>
    /// <param name="id">The entry's id, which also seeds the jitter. The spec's own occurrences have the id <c>schedule</c>.</param>
    public VirtualDate ToVirtualDate(string id) => _zoneData.Count > 0 ? new VirtualDate(id) { Due = [this] } : Entry with { Id = id };

    internal override Matcher Compile(Zone zone, DstPolicy? policy) => new NestedMatcher(Entry.Compiled);

    private static CronRarities ReadCron(string expression)
    {
        var rarities = new CronRarities { Ranges = [] };
        var fields = new CronFields { Rare = rarities };
        CronParser.Parse(expression, CronDialect.Temporal, null, ref fields);
        return rarities;
    }

    private VirtualDate Build() => new(DefaultId)
    {
        ResolvedZone = FindZone(),
        Due = [.. StructuredCalendars.Select(calendar => calendar.ToPattern()), .. Intervals],
        Omit = [.. ExcludeStructuredCalendars.Select(calendar => calendar.ToPattern())],
        Begin = StartTime,
        End = EndTime,
        Jitter = Jitter,
        Dst = DstPolicy.Literal,
        On = StructuredCalendars.Count + Intervals.Count == 0 ? false : null,
    };

    private Zone FindZone() =>
        _zoneData.Count > 0 ? Tzif.Read([.. _zoneData], TimeZoneName ?? "TZif data") : Zone.Find(TimeZoneName, "name");

    private ScheduleSpec CheckZones()
    {
        var zone = FindZone();
        var named = CronStrings.Select(expression => ReadCron(expression).Zone)
            .Append(TimeZoneName is null || _zoneData.Count > 0 ? null : zone);
        return named.OfType<Zone>().Distinct().ToList() is [var first, var second, ..]
            ? throw new ArgumentException(
                $"a spec has one zone, but this names both {first} and {second}; remove a CRON_TZ prefix, or merge two specs")
            : this;
    }
}
