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
            ['<', not '<', ..] => Markup,
            ['[', ..] when JCal().IsMatch(text) => Message("jCal", "export the calendar as .ics"),
            "[Unit]" or "[Service]" or "[Install]" => Message("a systemd unit", "give the timer that starts it"),
            ['[', ..] when Section().IsMatch(first) && Assignment().IsMatch(text) => Message("a TOML or INI file", CopyCron),
            _ when Anacron().IsMatch(first) => Message("an anacrontab", $"its jobs have no fixed times, so {Rewrite}"),
            _ when Jenkins().IsMatch(first) => Message("a Jenkinsfile", CopyCron),
            _ => null,
        };
    }

    /// <summary>The message for another tool's YAML or JSON, or null. The file's name counts only where the content says nothing.</summary>
    public static string? OfNodes(Node root, string? file) => root switch
    {
        MapNode map when Name(map) is { } name => Message(name, CopyCron),
        MapNode map when IsRenovate(map) || (IsNamed(file, "renovate") && !SpecForm.Recognizes(map)) => Renovate,
        MapNode map when IsValues(map) || (IsNamed(file, "values") && !SpecForm.IsLikely(map)) =>
            Message("a Helm values file", "render the chart with helm template, and read the output"),
        ListNode list when list.Items.Take(200).OfType<MapNode>().Any(item => IsAnsible(item, file)) =>
            Message("an Ansible playbook or task list", CopyCron),
        _ => null,
    };

    /// <summary>The message for text that is close to YAML, or null.</summary>
    public static string? OfInvalidYaml(string text) =>
        HelmAction().IsMatch(text) && KubernetesKey().IsMatch(text) ? Helm
        : TemplateAction().IsMatch(text) ? Message("a template", "render it, and read the output")
        : RenovateKey().IsMatch(text) ? Renovate
        : null;

    public static string Markup => Message("XML or HTML", "if it is a web page that shows a schedule file, save the raw file");

    private static string Renovate => Message("a Renovate configuration", "its schedules say when it may run, not when it does");

    private static string? Name(MapNode root)
    {
        bool Has(string key) => root.Find(key) is not null;
        bool Lists(string key, string itemKey) =>
            root.Find(key)?.Value is ListNode { Items: [MapNode item, ..] } && item.Find(itemKey) is not null;
        return Lists("schedules", "cron") ? "an Azure pipeline"
            : Lists("updates", "package-ecosystem") ? "a Dependabot configuration"
            : Lists("cron", "url") ? "an App Engine cron.yaml"
            : Has("workflows") && Has("version") ? "a CircleCI configuration"
            : Has("services") && !IsValues(root) ? "a Compose or Render file"
            : null;
    }

    private static bool IsNamed(string? file, string word) => Path.GetFileName(file)?.Contains(word, StringComparison.Ordinal) == true;

    private static bool IsRenovate(MapNode root) =>
        root.Members.Any(member => member.Name is "packagerules" or "lockfilemaintenance" or "enabledmanagers" or "automerge")
        || (root.Find("$schema")?.Value as ScalarNode)?.Text.Contains("renovate", StringComparison.Ordinal) == true
        || root.Find("extends")?.Value is ListNode { Items: [ScalarNode preset, ..] } && preset.Text.AsSpan().ContainsAny(':', '>')
        || root.Find("schedule")?.Value is ListNode { Items: [ScalarNode, ..] };

    // Values have no fixed keys, but most charts keep some of those that helm create writes.
    private static bool IsValues(MapNode root) => root.Members.Any(member =>
        member.Name is "replicacount" or "nameoverride" or "fullnameoverride" or "imagepullsecrets" or "podannotations" or "nodeselector"
            or "cronjob" or "cronjobs"
        || (member.Value is MapNode part && (member.Name == "image" ? part.Find("repository") ?? part.Find("tag")
            : part.Find("enabled") is null ? null
            : part.Find("schedule")) is not null));

    private static bool IsAnsible(MapNode item, string? file) => (item.Find("due") ?? item.Find("id")) is null
        && item.Members.Any(member => IsAnsible(member, file));

    private static bool IsAnsible(Member member, string? file) =>
        member.Key is "hosts" or "tasks" or "roles" or "become" or "block" or "import_playbook" or "include_tasks" or "import_tasks"
            or "register" or "notify" or "with_items" or "loop"
        || (member.Key == "name" && Path.GetFileName(Path.GetDirectoryName(file)) is "tasks" or "handlers")
        || member.Key.StartsWith("ansible.", StringComparison.Ordinal)
        || (member.Key == "cron" && (member.Value is MapNode || (member.Value as ScalarNode)?.Text.Contains("job=") == true));

    private static string Message(string name, string advice) => $"this is {name}, which is not read; {advice}";

    // Variables and other languages' comments come before the line that tells.
    [GeneratedRegex(@"^(?:;|//|/?\*(?:\s+[A-Za-z]|\*|/?\z)|\w+\s*=)")]
    private static partial Regex Preamble();

    [GeneratedRegex("""\A\s*\[\s*"vcalendar"\s*,""")]
    private static partial Regex JCal();

    [GeneratedRegex(@"^\[\[?[\w.-]+\]\]?\z")]
    private static partial Regex Section();

    [GeneratedRegex(@"^\w+ *=", RegexOptions.Multiline)]
    private static partial Regex Assignment();

    [GeneratedRegex(@"^(?:[0-9]+|@[a-z]+)\s+[0-9]+\s+[A-Za-z][\w.-]+\s+\S")]
    private static partial Regex Anacron();

    [GeneratedRegex(@"renovate-schema|\bpackageRules\b|config:(?:base|recommended|best-practices)")]
    private static partial Regex RenovateKey();

    [GeneratedRegex(@"^(?:pipeline *\{|@Library\(|properties *\(|node *[({])")]
    private static partial Regex Jenkins();

    [GeneratedRegex(@"\{\{-? *(?:\$?\.(?:Values|Release|Chart)\b|(?:if|range|include|template|with|toYaml|tpl) )")]
    private static partial Regex HelmAction();

    [GeneratedRegex(@"(?:^ *|: )(?:\{%|\{\{-? *[\w.$][^{}:]*\}\})", RegexOptions.Multiline)]
    private static partial Regex TemplateAction();

    [GeneratedRegex(@"^apiVersion:", RegexOptions.Multiline)]
    private static partial Regex KubernetesKey();
}
