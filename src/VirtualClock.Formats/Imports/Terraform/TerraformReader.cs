using System.Text.RegularExpressions;
using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Reads the literal schedules of Terraform's AWS, Google and Kubernetes resources.</summary>
internal sealed partial class TerraformReader(Import import)
{
    /// <summary>Whether the text starts with one of Terraform's blocks.</summary>
    public static bool Recognizes(string text) => Opening().IsMatch(text);

    public static bool TryRead(Import import)
    {
        if (!Recognizes(import.Document.Text))
            return false;
        import.Document.RefuseControlCharacters();
        var root = HclNodes.Read(import.Document);
        import.Document.IsParsed = true;
        new TerraformReader(import).Read(root);
        return true;
    }

    public static bool TryReadJson(MapNode root, Import import)
    {
        if (!Blocks(root, "resource").SelectMany(Labelled).Any(type => Type().IsMatch(type.Key) && type.Value is not ScalarNode))
            return false;
        new TerraformReader(import).Read(root);
        return true;
    }

    private static IEnumerable<MapNode> Blocks(Node? node, string key) =>
        ((node as MapNode)?.Members ?? []).Where(member => member.Key == key).SelectMany(member => member.Value.Items).OfType<MapNode>();

    private static IEnumerable<Member> Labelled(Node node) => node.Items.OfType<MapNode>().SelectMany(map => map.Members);

    private static Member? Literal(Member member) => member.Value is ScalarNode { Text: var text }
        && !text.Contains("${", StringComparison.Ordinal) && !text.Contains("%{", StringComparison.Ordinal) ? member : null;

    private static Member? AnySchedule(Node node) => Labelled(node).Select(
        member => member.Value is ScalarNode { IsNull: false } && ScheduleKey().IsMatch(member.Key) ? member : AnySchedule(member.Value))
        .FirstOrDefault(found => found is not null);

    private void Read(MapNode root)
    {
        import.StrictSystem = "Terraform";
        foreach (var type in Blocks(root, "resource").SelectMany(Labelled))
        {
            foreach (var resource in Labelled(type.Value))
                ReadResource(type.Key, $"{type.Key}.{resource.Key}", resource.Value.Items.OfType<MapNode>().FirstOrDefault(), type.At);
        }
        foreach (var module in Blocks(root, "module").SelectMany(Labelled))
        {
            if (AnySchedule(module.Value) is { } schedule)
                import.Skip(schedule.At, $"the schedule of 'module.{module.Key}', since what a module makes of it is not known");
        }
        import.RequireSchedule(Position.Start, "this Terraform file has no resource with a schedule");
    }

    private void ReadResource(string type, string id, MapNode? body, Position at)
    {
        var (jobs, count) = (Jobs(type, id, body, at).OfType<HostedJob>().ToList(), import.Find(body, "count"));
        if (jobs.Count == 0 && body is not null && AnySchedule(body) is { } other)
            import.Skip(other.At, $"the schedule of '{id}', since this kind of resource or block is not read");
        if (count?.Value is ScalarNode { Text: "0" } && jobs.Count > 0)
        {
            import.Skip(count.At, $"'{id}', since its count is 0");
            return;
        }
        var before = import.Count;
        foreach (var job in jobs)
        {
            // Google also takes App Engine's English, such as every monday 09:00.
            if (job is { System: "Cloud Scheduler", Schedule.Value: ScalarNode words } && AppEngine().IsMatch(words.Text))
                import.Skip(words.At, $"'{id}', since App Engine's syntax is not read; write it as cron");
            else if (job.Schedule.Value is not ScalarNode { Text: "" })
                job.AddTo(import, Literal);
        }
        if (import.Count > before && (count ?? import.Find(body, "for_each")) is { Value: not ScalarNode { Text: "1" } } copies)
            import.Errors.Warn(copies.At, $"{copies.Key} decides how many of '{id}' there are, if any; here there is one");
    }

    private IEnumerable<HostedJob?> Jobs(string type, string id, MapNode? body, Position at)
    {
        return type switch
        {
            "aws_cloudwatch_event_rule" => [Aws(body, "schedule_expression") is { } rule
                ? rule with { State = Find("state"), Enabled = Find("is_enabled"), IsRule = true }
                : null],
            "aws_scheduler_schedule" => [Aws(body, "schedule_expression", "schedule_expression_timezone") is { } job
                ? job with
                {
                    Start = Find("start_date"),
                    End = Find("end_date"),
                    State = Find("state"),
                    Window = import.Find(Blocks(body, "flexible_time_window").FirstOrDefault(), "mode"),
                }
                : null],
            "aws_appautoscaling_scheduled_action" => [Timed(Aws(body, "schedule", "timezone"))],
            "aws_autoscaling_schedule" => [Timed(Job(body, "recurrence", "time_zone", CronDialect.Unix, "Auto Scaling"))],
            "aws_backup_plan" => Blocks(body, "rule").Select(rule => Aws(rule, "schedule", "schedule_expression_timezone")),
            "aws_glue_crawler" or "aws_glue_trigger" =>
                [Aws(body, "schedule") is { } glue ? glue with { Enabled = Find("enabled") } : null],
            "google_cloud_scheduler_job" => [Job(body, "schedule", "time_zone", CronDialect.Unix, "Cloud Scheduler") is { } google
                ? google with { Paused = Find("paused"), Dst = DstPolicy.Literal }
                : null],
            "kubernetes_cron_job" or "kubernetes_cron_job_v1" => Blocks(body, "spec").Select(spec => CronJob(spec, "timezone")),
            "kubernetes_manifest" => Blocks(body, "manifest").Where(each => each.Find("kind")?.Value is ScalarNode { Text: "CronJob" })
                .SelectMany(manifest => Blocks(manifest, "spec")).Select(spec => CronJob(spec, "timeZone")),
            _ => [],
        };

        Member? Find(string key) => import.Find(body, key);

        HostedJob? Job(Node? block, string key, string? zone, CronDialect dialect, string system) => import.Find(block, key) is { } schedule
            ? new HostedJob(id, at, schedule, dialect, system) { Zone = zone is null ? null : import.Find(block, zone) }
            : null;

        HostedJob? Aws(Node? block, string key, string? zone = null) => Job(block, key, zone, CronDialect.Aws, "AWS");

        HostedJob? Timed(HostedJob? job) => job is null ? null : job with { Start = Find("start_time"), End = Find("end_time") };

        HostedJob? CronJob(Node spec, string zone) => Job(spec, "schedule", zone, CronDialect.Kubernetes, "Kubernetes") is { } job
            ? job with { Paused = import.Find(spec, "suspend") }
            : null;
    }

    [GeneratedRegex("""
        \A(?>\s+|(?:\#|//)[^\r\n]*|/\*(?s:.*?)\*/)*
        (?:(?:resource|data|ephemeral)(?:[ \t]+(?:"[^"\r\n]+"|[\w-]+)){2}|(?:module|provider|variable|output|check)[ \t]+"[^"\r\n]+"
        |terraform|locals|(?:import|moved|removed)(?=\s*\{\s*\w+\s*=))[ \t]*\{
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Opening();

    [GeneratedRegex("^(?:aws|google|kubernetes)_")]
    private static partial Regex Type();

    [GeneratedRegex(@"(?:^|_)(?:schedule|schedule_expression|cron|cron_expression|cron_schedule|recurrence)\z")]
    private static partial Regex ScheduleKey();

    [GeneratedRegex(@"^\s*(?:[A-Za-z]{5}|[1-5](?:st|nd|rd|th)\b|[0-9,]+ of )")]
    private static partial Regex AppEngine();
}
