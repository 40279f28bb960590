using System.Text.RegularExpressions;

namespace VirtualClock.Formats;

/// <summary>Names the formats that hold schedules but are not read, so that their users do not get a complaint about YAML.</summary>
internal static partial class OtherFormats
{
    public const string Helm = "this is a Helm template, which is not read; render it with helm template, and read the output";

    private const string CopyCron = "give its cron string to Cron.Parse or vclock, or write it as an entry with due: { cron: ... }";
    private const string Rewrite = "write its times as an entry under 'vdates:', such as '- { id: backup, due: { hour: 2 } }'";

    /// <summary>The message for text that is neither YAML nor a format that is read, or null.</summary>
    public static string? OfText(string text)
    {
        var lines = TextLine.Openings(text).Where(line => !Preamble().IsMatch(line.Text)).Take(1);
        if (lines.Select(line => line.Text).FirstOrDefault() is not { } first)
            return null;
        bool Has(string part) => text.Contains(part, StringComparison.OrdinalIgnoreCase);
        return first switch
        {
            ['<', not '<', ..] when Has("<plist") => Message("a launchd property list", Rewrite),
            ['<', not '<', ..] when Has("<Task") && Has("<Triggers") => Message("a task of the Windows Task Scheduler", Rewrite),
            ['<', not '<', ..] when Has("<job-scheduling-data") => Message("Quartz's XML", CopyCron),
            ['<', not '<', ..] when Has("<icalendar") => Message("xCal", "export the calendar as .ics"),
            ['<', not '<', ..] => Message("XML or HTML", "if it is a web page that shows a schedule file, save the raw file"),
            ['[', ..] when JCal().IsMatch(text) => Message("jCal", "export the calendar as .ics"),
            "[Unit]" or "[Timer]" or "[Service]" or "[Install]" => Message(Has("[Timer]") ? "a systemd timer" : "a systemd unit", Rewrite),
            ['[', ..] when Section().IsMatch(first) && Assignment().IsMatch(text) => Message("a TOML or INI file", CopyCron),
            _ when first.StartsWith("OnCalendar", StringComparison.Ordinal) => Message("a systemd timer", Rewrite),
            _ when Anacron().IsMatch(first) => Message("an anacrontab", $"its jobs have no fixed times, so {Rewrite}"),
            _ when Terraform().IsMatch(first) => Message("Terraform", CopyCron),
            _ when Jenkins().IsMatch(first) => Message("a Jenkinsfile", CopyCron),
            _ => null,
        };
    }

    /// <summary>The message for another tool's YAML or JSON, or null.</summary>
    public static string? OfMapping(MapNode root)
    {
        bool Has(string key) => root.Find(key) is not null;
        bool Lists(string key, string itemKey) =>
            root.Find(key)?.Value is ListNode { Items: [MapNode item, ..] } && item.Find(itemKey) is not null;
        var name = Lists("schedules", "cron") ? "an Azure pipeline"
            : Lists("updates", "package-ecosystem") ? "a Dependabot configuration"
            : Lists("crons", "schedule") ? "a Vercel configuration"
            : Lists("cron", "url") ? "an App Engine cron.yaml"
            : Has("provider") && Has("functions") ? "a Serverless Framework service"
            : Has("workflows") && Has("version") ? "a CircleCI configuration"
            : Has("services") ? "a Compose or Render file"
            : null;
        return name is null ? null : Message(name, CopyCron);
    }

    public static bool IsHelmTemplate(string text) => HelmAction().IsMatch(text) && KubernetesKey().IsMatch(text);

    private static string Message(string name, string advice) => $"this is {name}, which is not read; {advice}";

    // Variables and other languages' comments come before the line that tells; OnCalendar= alone tells enough.
    [GeneratedRegex(@"^(?:;|//|/?\*(?:\s+[A-Za-z]|\*|/?\z)|(?!OnCalendar)\w+\s*=)")]
    private static partial Regex Preamble();

    [GeneratedRegex("""\A\s*\[\s*"vcalendar"\s*,""")]
    private static partial Regex JCal();

    [GeneratedRegex(@"^\[\[?[\w.-]+\]\]?\z")]
    private static partial Regex Section();

    [GeneratedRegex(@"^\w+ *=", RegexOptions.Multiline)]
    private static partial Regex Assignment();

    [GeneratedRegex(@"^(?:[0-9]+|@[a-z]+)\s+[0-9]+\s+[A-Za-z][\w.-]+\s+\S")]
    private static partial Regex Anacron();

    [GeneratedRegex("""^(?:(?:resource|module|provider|variable|data) +"[^"]+"[^:]*|terraform *|locals *)\{""")]
    private static partial Regex Terraform();

    [GeneratedRegex(@"^(?:pipeline *\{|@Library\(|properties *\(|node *[({])")]
    private static partial Regex Jenkins();

    [GeneratedRegex(@"\{\{-? *(?:\$?\.(?:Values|Release|Chart)\b|(?:if|range|include|template|with|toYaml|tpl) )")]
    private static partial Regex HelmAction();

    [GeneratedRegex(@"^apiVersion:", RegexOptions.Multiline)]
    private static partial Regex KubernetesKey();
}
