using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace VirtualClock.Schedules;

/// <summary>Words what a Temporal server refuses in the parts of a spec, which were read here without mistakes.</summary>
internal static partial class ServerRefusals
{
    private const string Every = "@every ";

    public static string Of(string what, string advice) => $"a Temporal server refuses {what}; {advice}";

    /// <summary>The zone of a cron string's prefix, as a server sees it.</summary>
    public static string? ZoneOf(string cron) =>
        Split(cron) is var (parts, body) && parts["zone"].Success && !IsInterval(body) ? parts["zone"].Value : null;

    public static IEnumerable<string> OfCronString(string cron)
    {
        var (parts, body) = Split(cron);
        List<string> found = [];
        if (parts["zone"].Success && (parts["prefix"].Value is not ("TZ" or "CRON_TZ") || parts["space"].Value != " "))
            found.Add(Of($"the prefix of '{cron}'", "write CRON_TZ= in capitals, and a space after the zone"));
        if (IsInterval(body))
        {
            var spans = body[Every.Length..].Split('/');
            if (spans.Select(span => SpanText.Advice(span)).FirstOrDefault(advice => advice is not null) is { } readings)
                found.Add(Of($"'{body}', where M is read here as minutes", readings));
            else if (!GoInterval().IsMatch(body))
                found.Add(Of($"the spelling '{body}'", "write days, hours, minutes and seconds in small letters, as in @every 7d12h"));
            if (parts["zone"].Success)
                found.Add("Temporal ignores a zone before @every, and here it applies to the whole spec; write it as timezoneName");
            return [.. found, .. OfInterval(spans[0], spans.ElementAtOrDefault(1))];
        }
        if (body.StartsWith('@') && (body.Any(char.IsUpper) || body.StartsWith("@every_", StringComparison.Ordinal)))
            found.Add(Of($"the macro {body}", "write @yearly, @monthly, @weekly, @daily or @hourly in small letters, or the fields"));
        var fields = body.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        found.AddRange(fields.SelectMany((field, i) => OfField(field, isYear: i > 4 && i == fields.Length - 1)));
        return found.Concat(OfZone(parts["zone"].Value)).Concat(OfComment(parts["comment"].Value.Trim())).Distinct();
    }

    public static IEnumerable<string> OfField(string text, bool isYear)
    {
        if (text.Contains('?', StringComparison.Ordinal))
            yield return Of("?", "write *");
        if (text.Any(char.IsWhiteSpace))
            yield return Of($"the space in '{text}'", "remove it");
        foreach (var value in isYear ? text.Split(',').SelectMany(item => item.Split('/')[0].Split('-')) : [])
        {
            if (int.TryParse(value, CultureInfo.InvariantCulture, out var year) && year is < 2000 or > 2100)
                yield return Of($"the year {value.Trim()}", "write 2000 to 2100");
        }
    }

    public static IEnumerable<string> OfComment(string text) =>
        Encoding.UTF8.GetByteCount(text) > 200 ? [Of("a comment of more than 200 bytes", "shorten it")] : [];

    public static IEnumerable<string> OfInterval(string? everyText, string? phaseText)
    {
        var (every, phase) = (Ticks(everyText), Ticks(phaseText));
        if (every < Tick.Second)
            return [Of("an interval of less than a second", "write 1s or more")];
        var same = new TimeSpan(phase % every + (phase % every < 0 ? every : 0));
        return same.Ticks == phase ? [] : [Of("a phase outside its interval", $"a phase of {TimeText.Span(same)} gives the same times")];
    }

    public static IEnumerable<string> OfZone(string name) =>
        name.Length > 0 && ZoneNames.Find(name)?.Id is { } id && (id != name || id[0] is '+' or '-')
            ? [Of($"the zone '{name}'", id[0] is '+' or '-' ? "write an IANA name, such as Europe/Berlin" : $"write {id}")]
            : [];

    private static long Ticks(string? text) => SpanText.TryParse(text?.Replace('M', 'm') ?? "", out var span) ? span.Ticks : 0;

    private static bool IsInterval(string body) => body.StartsWith(Every, StringComparison.OrdinalIgnoreCase);

    private static (GroupCollection Parts, string Body) Split(string cron)
    {
        var parts = CronString().Match(cron.Trim()).Groups;
        return (parts, parts["body"].Value.Trim());
    }

    [GeneratedRegex(@"^(?:(?<prefix>(?i:CRON_TZ|TZ))=(?<zone>\S*)(?<space>\s))?(?<body>[^#]*)(?:#(?s)(?<comment>.*))?")]
    private static partial Regex CronString();

    [GeneratedRegex(@"^@every [+-]?(?:[0-9.]+(?:ns|us|ms|s|m|h|d))+(?:/[+-]?(?:0|(?:[0-9.]+(?:ns|us|ms|s|m|h|d))+))?\z")]
    private static partial Regex GoInterval();
}
