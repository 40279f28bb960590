using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Reads <c>crons</c> and <c>schedules</c> of a vercel.json.</summary>
internal static class VercelReader
{
    public static bool TryRead(MapNode root, Import import)
    {
        var crons = root.Find("crons")?.Value as ListNode;
        var named = (root.Find("schedules")?.Value as MapNode)?.Members ?? [];
        if (crons?.Items.Any(item => Has(item, "path")) != true && !named.Any(each => IsSchedule(each.Value))
            && (root.Find("$schema")?.Value as ScalarNode)?.Text.Contains("vercel", StringComparison.Ordinal) != true
            && root.Find("crons")?.Value is not ListNode { Items: [] })
        {
            return false;
        }
        import.StrictSystem = "Vercel";
        foreach (var item in import.Find(root, "crons")?.Value.Items ?? [])
        {
            if (Read(item, import.Text(import.Find(item, "path")) ?? "cron", import) is { } rule && Refusal(rule) is { } refusal)
                import.Errors.Fault(import.Find(item, "schedule")!.Value.At, refusal);
            if (((item as MapNode)?.Find("timezone"))?.At is { } zone)
                import.Errors.Fault(zone, "Vercel refuses a zone in crons, which are in UTC; move this job to schedules");
        }
        foreach (var (name, item, _) in named)
        {
            Read(item, name, import);
            if (import.Find(item, "jitter") is { } jitter)
                import.Errors.Warn(jitter.At, $"Vercel delays '{name}' at random within its jitter; here it runs on time");
        }
        import.RequireSchedule(root.At, "this Vercel configuration has no crons or schedules, so nothing runs at a time");
        return true;
    }

    private static bool Has(Node node, string key) => (node as MapNode)?.Find(key) is not null;

    private static bool IsSchedule(Node node) =>
        Has(node, "schedule") && (Has(node, "path") || Has(node, "function") || Has(node, "topic"));

    private static CronRule? Read(Node item, string id, Import import)
    {
        if (import.Find(item, "schedule") is not { } schedule)
        {
            import.Errors.Add(item.At, $"'{id}' has no schedule; write one, as in \"schedule\": \"30 5 * * *\"");
            return null;
        }
        return new HostedJob(id, item.At, schedule, CronDialect.Unix, "Vercel") { Zone = import.Find(item, "timezone") }
            .AddTo(import, member => member);
    }

    private static string? Refusal(CronRule rule) =>
        rule.Expression.Any(char.IsAsciiLetter) ? $"Vercel refuses the letters in '{rule.Expression}'; write five fields of numbers"
        : rule.Expression.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [_, _, not "*", _, not "*"]
            ? "Vercel refuses a day of month together with a day of week; write * for one of them"
        : null;
}
