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

    public static ScheduleSpec Read(Value mapping) => Read(mapping, new ServerWarnings(mapping.Errors.Warn));

    private static ScheduleSpec Read(Value mapping, ServerWarnings server)
    {
        var spec = Form.Read(mapping, new ScheduleSpec(), Advise);
        if (mapping.Errors.Count == 0)
            server.CheckSpec((MapNode)mapping.Node);
        return spec;
    }

    public static MapNode Write(ScheduleSpec spec) => Form.Write(spec);

    /// <summary>Whether a document is a spec, or a schedule or response of Temporal's that holds one.</summary>
    public static bool Recognizes(MapNode root) => Unwrap(root) != root || root.Members.Any(member => Keys.Find(member) is not null);

    /// <summary>Whether the spec has times and no other keys than its own. Many other files have a spec or an interval.</summary>
    public static bool IsLikely(MapNode root) => Unwrap(root) is MapNode spec && spec.Members.All(member => Keys.Find(member) is not null)
        && spec.Members.Any(member => (member.Name, member.Value) is ("cronstring", ListNode)
            or ("calendar" or "structuredcalendar" or "interval", ListNode { Items: [MapNode, ..] }));

    /// <summary>Reads a whole document. What stands around a spec, such as its action, has no effect on the result.</summary>
    public static ScheduleSpec ReadDocument(Node root, DocumentReader document)
    {
        var value = new Value("a Temporal spec", root is MapNode map ? Unwrap(map) : root, document);
        var server = new ServerWarnings(document.Errors.Fault);
        document.Errors.Try(value.Node.At, () => Read(value, server), out var spec);
        document.Errors.ThrowIfAny();
        server.CheckSpelling((MapNode)value.Node);
        WarnOfState((MapNode)root, document);
        return spec!;
    }

    private static void WarnOfState(MapNode root, DocumentReader document)
    {
        var state = (root.Find("schedule")?.Value as MapNode ?? root).Find("state")?.Value as MapNode;
        foreach (var member in state?.Members.Where(each => new Value(each.Key, each.Value, document).AsBoolean == true) ?? [])
        {
            if (member.Name == "paused")
                document.Errors.Warn(member.At, "this schedule is paused, so Temporal starts nothing; here it has the times of its spec");
            else if (member.Name == "limitedactions")
                document.Errors.Warn(member.At, "Temporal stops this schedule after its remainingActions; here it goes on");
        }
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
