using System.Globalization;
using System.Text.RegularExpressions;
using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Points at the <see cref="ServerRefusals"/> in a spec that was read without mistakes.</summary>
/// <param name="report">Takes each one. It is a fault in a document for the server, and only a warning in a rule of our own files.</param>
internal sealed partial class ServerWarnings(Action<Position, string> report)
{
    public void CheckSpec(MapNode spec)
    {
        if (Scalar(spec, "timezoneName") is { Text.Length: > 0 } name && Scalar(spec, "timezoneData") is not { Text.Length: > 0 })
            Warn(name, ServerRefusals.OfZone(name.Text));
        CheckCronStrings([.. Items<ScalarNode>(spec, "cronString")]);
        foreach (var calendar in Items<MapNode>(spec, "calendar").Concat(Items<MapNode>(spec, "excludeCalendar")))
        {
            foreach (var member in calendar.Members)
                CheckCalendarField(member);
        }
        foreach (var calendar in Items<MapNode>(spec, "structuredCalendar"))
        {
            foreach (var member in calendar.Members)
                CheckRanges(member);
        }
        foreach (var interval in Items<MapNode>(spec, "interval"))
            Warn(interval, ServerRefusals.OfInterval(Scalar(interval, "interval")?.Text, Scalar(interval, "phase")?.Text));
    }

    /// <summary>For a document that is meant for the server as it stands: its JSON has one spelling each for spans and times.</summary>
    public void CheckSpelling(MapNode spec)
    {
        var spans = Items<MapNode>(spec, "interval").SelectMany(each => (ScalarNode?[])[Scalar(each, "interval"), Scalar(each, "phase")]);
        foreach (var span in spans.Append(Scalar(spec, "jitter")).OfType<ScalarNode>())
        {
            if (!Seconds().IsMatch(span.Text) && SpanText.TryParse(span.Text, out var length))
                Refuses(span, $"the span {span}", $"write {length.TotalSeconds.ToString(CultureInfo.InvariantCulture)}s");
        }
        foreach (var time in ((ScalarNode?[])[Scalar(spec, "startTime"), Scalar(spec, "endTime")]).OfType<ScalarNode>())
        {
            if (!Timestamp().IsMatch(time.Text))
                Refuses(time, $"the time {time}", "write it as in 2027-01-31T09:30:00Z");
        }
    }

    private static ScalarNode? Scalar(MapNode map, string key) =>
        map.Find(key)?.Value is ScalarNode { IsNull: false } scalar ? scalar : null;

    private static IEnumerable<T> Items<T>(MapNode map, string key) => (map.Find(key)?.Value.Items ?? []).OfType<T>();

    private static int? Number(ScalarNode? node) => int.TryParse(node?.Text, CultureInfo.InvariantCulture, out var number) ? number : null;

    private void CheckCronStrings(List<ScalarNode> strings)
    {
        foreach (var cron in strings)
            Warn(cron, ServerRefusals.OfCronString(cron.Text));
        var zones = strings.ConvertAll(cron => ServerRefusals.ZoneOf(cron.Text));
        if (zones.FindIndex(zone => zone != zones[0]) is > 0 and var other)
            Refuses(strings[other], "cron strings that differ in their zone prefix, which @every never has", "write timezoneName");
    }

    private void CheckCalendarField(Member member)
    {
        if (member is { Name: var name, Value: ScalarNode { IsNull: false, Text: var text } value })
            Warn(value, name == "comment" ? ServerRefusals.OfComment(text) : ServerRefusals.OfField(text.Trim(), name == "year"));
    }

    private void CheckRanges(Member member)
    {
        if (member.Name == "comment")
            CheckCalendarField(member);
        foreach (var range in member.Value.Items.OfType<MapNode>())
        {
            var (start, end) = (Number(Scalar(range, "start")) ?? 0, Number(Scalar(range, "end")) ?? 0);
            if (end != 0 && end < start)
                Refuses(range, "a range that ends before it starts", "remove its end");
            if (member.Name == "year")
                Warn(range, ServerRefusals.OfField(English.Number(start < 2000 ? start : Math.Max(start, end)), isYear: true));
        }
    }

    private void Refuses(Node node, string what, string advice) => report(node.At, ServerRefusals.Of(what, advice));

    private void Warn(Node node, IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
            report(node.At, warning);
    }

    [GeneratedRegex(@"^-?[0-9]+(?:\.[0-9]{1,9})?s\z")]
    private static partial Regex Seconds();

    [GeneratedRegex(@"^[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-9]{2}(?:\.[0-9]+)?(?:Z|[+-][0-9]{2}:[0-9]{2})\z")]
    private static partial Regex Timestamp();
}
