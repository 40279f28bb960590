using System.Globalization;
using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Reads and writes a <see cref="ScheduleSpec"/> as Protocol Buffers' JSON mapping prints Temporal's message.</summary>
internal static class SpecForm
{
    private static readonly KeySet IntervalKeys = new("an interval", "interval", "phase");

    // With zone data any name will do, so the data is read first. The times come after all that can name their zone.
    private static readonly Form<ScheduleSpec> Form = new("a Temporal spec")
    {
        { "timezoneData", (s, v) => s.WithTimeZoneData(ReadBytes(v)), s => WriteBytes(s.TimeZoneData) },
        { "timezoneName", (s, v) => s.WithTimeZoneName(v.Verbatim), s => Nodes.Text(s.TimeZoneName) },
        {
            "structuredCalendar",
            (s, v) => s.WithStructuredCalendars(v.Each(CalendarForms.ReadStructured)),
            s => Nodes.List(s.StructuredCalendars, CalendarForms.Write)
        },
        { "cronString", (s, v) => s.WithCronStrings(v.Each(item => ReadCron(item, s))), s => Nodes.List(s.CronStrings, Nodes.Text) },
        { "calendar", (s, v) => s.WithCalendars(v.Each(CalendarForms.ReadText)), s => Nodes.List(s.Calendars, CalendarForms.Write) },
        { "interval", (s, v) => s.WithIntervals(v.Each(ReadInterval)), s => Nodes.List(s.Intervals, WriteInterval) },
        {
            "excludeCalendar",
            (s, v) => s.WithExcludeCalendars(v.Each(CalendarForms.ReadText)),
            s => Nodes.List(s.ExcludeCalendars, CalendarForms.Write)
        },
        {
            "excludeStructuredCalendar",
            (s, v) => s.WithExcludeStructuredCalendars(v.Each(CalendarForms.ReadStructured)),
            s => Nodes.List(s.ExcludeStructuredCalendars, CalendarForms.Write)
        },
        { "startTime", (s, v) => s.WithStartTime(ReadTime(v, s, wholeDay: false)), s => WriteTime(s.StartTime) },
        { "endTime", (s, v) => s.WithEndTime(ReadTime(v, s, wholeDay: true)), s => WriteTime(s.EndTime) },
        { "jitter", (s, v) => s.WithJitter(v.Span), s => s.Jitter == TimeSpan.Zero ? null : WriteSpan(s.Jitter) },
    };

    public static KeySet Keys => Form.Keys;

    public static ScheduleSpec Read(Value mapping)
    {
        var spec = Form.Read(mapping, new ScheduleSpec(), Advise);
        if (mapping.Errors.Count == 0)
            new ServerWarnings(mapping.Errors).CheckSpec((MapNode)mapping.Node);
        return spec;
    }

    public static MapNode Write(ScheduleSpec spec) => Form.Write(spec);

    /// <summary>Whether a document is a spec, or a schedule or response of Temporal's that holds one.</summary>
    public static bool Recognizes(MapNode root) => Unwrap(root) != root || root.Members.Any(member => Keys.Find(member) is not null);

    /// <summary>Reads a whole document. What stands around a spec, such as its action and state, is ignored.</summary>
    public static ScheduleSpec ReadDocument(Node root, DocumentReader document)
    {
        var value = new Value("a Temporal spec", root is MapNode map ? Unwrap(map) : root, document);
        document.Errors.Try(value.Node.At, () => Read(value), out var spec);
        document.Errors.ThrowIfAny();
        new ServerWarnings(document.Errors).CheckSpelling((MapNode)value.Node);
        return spec!;
    }

    private static Node Unwrap(MapNode root) => (root.Find("schedule")?.Value as MapNode ?? root).Find("spec")?.Value ?? root;

    // The SDKs name these differently from the JSON.
    private static string? Advise(Member member) => member.Name switch
    {
        "cron" or "cronexpressions" => "did you mean 'cronString'?",
        "skip" => "did you mean 'excludeStructuredCalendar' or 'excludeCalendar'?",
        "timezone" or "zone" => "did you mean 'timezoneName'?",
        _ => null,
    };

    // The spec's own entry knows the zone, whether it came from the name, the data or a cron string.
    private static DateTimeOffset ReadTime(Value value, ScheduleSpec spec, bool wholeDay) =>
        value.Parsed(text => InstantText.Parse(text, ((VirtualDate)((ICompositeSchedule)spec).Parts.Single()).ResolvedZone, wholeDay));

    private static string ReadCron(Value value, ScheduleSpec spec) => spec.WithCronStrings(value.Verbatim).CronStrings[0];

    private static IntervalRule? ReadInterval(Value mapping)
    {
        var fields = new Fields(mapping, IntervalKeys, member => member.Name switch
        {
            "every" => "did you mean 'interval'?",
            "offset" => "did you mean 'phase'?",
            _ => null,
        });
        var every = fields.Required(
            "interval", "3600s", value => value.Span is { Ticks: > 0 } span ? span : throw value.Expected("positive"));
        var phase = fields.Optional("phase", value => value.Span);
        return fields.Make(() => new IntervalRule(every, phase));
    }

    private static MapNode WriteInterval(IntervalRule rule) => new(rule.Phase == TimeSpan.Zero
        ? [new("interval", WriteSpan(rule.Every))]
        : [new("interval", WriteSpan(rule.Every)), new("phase", WriteSpan(rule.Phase))]);

    // The mapping allows the URL-safe alphabet too, and no padding.
    private static byte[] ReadBytes(Value value)
    {
        var text = string.Concat(value.Text.Where(each => !char.IsWhiteSpace(each))).Replace('-', '+').Replace('_', '/');
        var bytes = new byte[text.Length];
        return Convert.TryFromBase64String(text.PadRight((text.Length + 3) / 4 * 4, '='), bytes, out var length)
            ? bytes[..length]
            : throw value.Expected("a TZif file in base64");
    }

    private static Node? WriteBytes(IReadOnlyList<byte> bytes) => bytes.Count == 0 ? null : Nodes.Text(Convert.ToBase64String([.. bytes]));

    private static Node WriteSpan(TimeSpan span) =>
        Nodes.Text(((decimal)span.Ticks / TimeSpan.TicksPerSecond).ToString("0.#######'s'", CultureInfo.InvariantCulture))!;

    private static Node? WriteTime(DateTimeOffset? time) =>
        Nodes.Text(time?.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture));
}
