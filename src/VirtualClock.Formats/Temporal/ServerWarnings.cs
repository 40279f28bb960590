using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Warns of what loads here, but what a Temporal server refuses. It looks at a spec that was read without mistakes.</summary>
internal sealed partial class ServerWarnings(ErrorLog log)
{
    public void CheckSpec(MapNode spec)
    {
        if (Scalar(spec, "timezoneName") is { Text.Length: > 0 } name && Scalar(spec, "timezoneData") is not { Text.Length: > 0 })
            CheckZone(name.Text, name.At);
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
            CheckInterval(Span(Scalar(interval, "interval")?.Text), Span(Scalar(interval, "phase")?.Text), interval.At);
    }

    /// <summary>For a document that is meant for the server as it stands: its JSON has one spelling each for spans and times.</summary>
    public void CheckSpelling(MapNode spec)
    {
        var spans = Items<MapNode>(spec, "interval").SelectMany(each => (ScalarNode?[])[Scalar(each, "interval"), Scalar(each, "phase")]);
        foreach (var span in spans.Append(Scalar(spec, "jitter")).OfType<ScalarNode>())
        {
            if (!Seconds().IsMatch(span.Text))
                Refuses(span.At, $"the span {span}", $"write {Span(span.Text).TotalSeconds.ToString(CultureInfo.InvariantCulture)}s");
        }
        foreach (var time in ((ScalarNode?[])[Scalar(spec, "startTime"), Scalar(spec, "endTime")]).OfType<ScalarNode>())
        {
            if (!Timestamp().IsMatch(time.Text))
                Refuses(time.At, $"the time {time}", "write it as in 2027-01-31T09:30:00Z");
        }
    }

    private static ScalarNode? Scalar(MapNode map, string key) =>
        map.Find(key)?.Value is ScalarNode { IsNull: false } scalar ? scalar : null;

    private static IEnumerable<T> Items<T>(MapNode map, string key) => (map.Find(key)?.Value.Items ?? []).OfType<T>();

    private static TimeSpan Span(string? text) => SpanText.TryParse(text ?? "", out var span) ? span : TimeSpan.Zero;

    private void CheckCronStrings(List<ScalarNode> strings)
    {
        var zones = strings.ConvertAll(CheckCronString);
        if (zones.FindIndex(zone => zone != zones[0]) is > 0 and var other)
            Refuses(strings[other].At, "cron strings that differ in their zone prefix, which @every never has", "write timezoneName");
    }

    /// <summary>Gives the zone as the server sees it.</summary>
    private string? CheckCronString(ScalarNode cron)
    {
        var parts = CronString().Match(cron.Text.Trim()).Groups;
        var (zone, body) = (parts["zone"].Success ? parts["zone"].Value : null, parts["body"].Value.Trim());
        if (zone is not null && (parts["prefix"].Value is not ("TZ" or "CRON_TZ") || parts["space"].Value != " "))
            Refuses(cron.At, $"the prefix of {cron}", "write CRON_TZ= in capitals, and a space after the zone");
        if (body.StartsWith("@every ", StringComparison.OrdinalIgnoreCase))
        {
            var spans = body["@every ".Length..].Split('/');
            if (!Every().IsMatch(body))
                Refuses(cron.At, $"the spelling '{body}'", "write days, hours, minutes and seconds in small letters, as in @every 7d12h");
            CheckInterval(Span(spans[0]), Span(spans.ElementAtOrDefault(1)), cron.At);
            if (zone is not null)
                log.Warn(cron.At, "Temporal ignores a zone before @every, and here it applies to the whole spec; write it as timezoneName");
            return null;
        }
        if (zone is not null)
            CheckZone(zone, cron.At);
        CheckComment(parts["comment"].Value.Trim(), cron.At);
        if (body.StartsWith('@') && (body.Any(char.IsUpper) || body.StartsWith("@every_", StringComparison.Ordinal)))
            Refuses(cron.At, $"the macro {body}", "write @yearly, @monthly, @weekly, @daily or @hourly in small letters, or the fields");
        var fields = body.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        for (var i = 0; i < fields.Length; i++)
            CheckField(fields[i], isYear: i > 4 && i == fields.Length - 1, cron.At);
        return zone;
    }

    private void CheckCalendarField(Member member)
    {
        if (member.Value is not ScalarNode { IsNull: false } value)
            return;
        if (member.Name == "comment")
            CheckComment(value.Text, value.At);
        else
            CheckField(value.Text.Trim(), member.Name == "year", value.At);
    }

    private void CheckField(string text, bool isYear, Position at)
    {
        if (text.Contains('?', StringComparison.Ordinal))
            Refuses(at, "?", "write *");
        if (text.Any(char.IsWhiteSpace))
            Refuses(at, $"the space in '{text}'", "remove it");
        foreach (var value in isYear ? text.Split(',').SelectMany(item => item.Split('/')[0].Split('-')) : [])
            CheckYear(value, at);
    }

    private void CheckRanges(Member member)
    {
        if (member is { Name: "comment", Value: ScalarNode comment })
            CheckComment(comment.Text, comment.At);
        foreach (var range in member.Value.Items.OfType<MapNode>())
        {
            var (start, end) = (Number(Scalar(range, "start")?.Text), Number(Scalar(range, "end")?.Text));
            if (end != 0 && end < start)
                Refuses(range.At, "a range that ends before it starts", "remove its end");
            if (member.Name == "year" && start is not null)
                CheckYear(English.Number(start < 2000 ? start.Value : Math.Max(start.Value, end ?? 0)), range.At);
        }
    }

    private static int? Number(string? text) => int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null;

    private void CheckYear(string text, Position at)
    {
        if (Number(text) is < 2000 or > 2100)
            Refuses(at, $"the year {text.Trim()}", "write 2000 to 2100");
    }

    private void CheckComment(string text, Position at)
    {
        if (Encoding.UTF8.GetByteCount(text) > 200)
            Refuses(at, "a comment of more than 200 bytes", "shorten it");
    }

    private void CheckInterval(TimeSpan every, TimeSpan phase, Position at)
    {
        if (every < TimeSpan.FromSeconds(1))
            Refuses(at, "an interval of less than a second", "write 1s or more");
        else if (phase < TimeSpan.Zero || phase >= every)
        {
            var same = new TimeSpan((phase.Ticks % every.Ticks) + (phase.Ticks % every.Ticks < 0 ? every.Ticks : 0));
            Refuses(at, "a phase outside its interval", $"a phase of {TimeText.Span(same)} gives the same times");
        }
    }

    private void CheckZone(string name, Position at)
    {
        if (ZoneNames.Find(name)?.Id is { } id && (id != name || id[0] is '+' or '-'))
            Refuses(at, $"the zone '{name}'", id[0] is '+' or '-' ? "write an IANA name, such as Europe/Berlin" : $"write {id}");
    }

    private void Refuses(Position at, string what, string advice) => log.Warn(at, $"a Temporal server refuses {what}; {advice}");

    [GeneratedRegex(@"^(?:(?<prefix>(?i:CRON_TZ|TZ))=(?<zone>\S*)(?<space>\s))?(?<body>[^#]*)(?:#(?s)(?<comment>.*))?")]
    private static partial Regex CronString();

    [GeneratedRegex(@"^@every [+-]?(?:[0-9.]+(?:ns|us|ms|s|m|h|d))+(?:/[+-]?(?:0|(?:[0-9.]+(?:ns|us|ms|s|m|h|d))+))?\z")]
    private static partial Regex Every();

    [GeneratedRegex(@"^-?[0-9]+(?:\.[0-9]{1,9})?s\z")]
    private static partial Regex Seconds();

    [GeneratedRegex(@"^[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-9]{2}(?:\.[0-9]+)?(?:Z|[+-][0-9]{2}:[0-9]{2})\z")]
    private static partial Regex Timestamp();
}
