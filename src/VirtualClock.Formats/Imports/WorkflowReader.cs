using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Reads <c>on.schedule</c> of a GitHub workflow. Each item starts runs of its own, and so is an entry.</summary>
internal static class WorkflowReader
{
    private const string Example = "as in - cron: \"30 5 * * 1-5\"";

    private static readonly KeySet Keys = new("an item of on.schedule", "cron", "timezone");

    public static bool TryRead(MapNode root, Import import)
    {
        // A YAML 1.1 tool turns the key on into true.
        var key = root.Find("on") is null ? "true" : "on";
        if (root.Find(key) is not { } on || (root.Find("jobs") is null && (on.Value as MapNode)?.Find("schedule") is null))
            return false;
        var name = import.Text(import.Find(root, "name")) is { Length: > 0 } given ? given : "workflow";
        import.StrictSystem = "GitHub";
        var schedule = import.Find(root, key, "schedule")?.Value;
        if (schedule is MapNode)
            import.Errors.Fault(schedule.At, $"GitHub refuses a mapping as schedule; make it a list, {Example}");
        foreach (var item in schedule?.Items ?? [])
            ReadItem(item, name, import);
        import.RequireSchedule(on.At, $"this GitHub workflow has no on.schedule, so it runs at no time; give it one, {Example}");
        return true;
    }

    private static void ReadItem(Node item, string name, Import import)
    {
        var (cron, timezone) = (import.Find(item, "cron"), import.Find(item, "timezone"));
        Keys.Read((item as MapNode)?.Members ?? [], import.Document);
        if (cron is null)
            import.Errors.Add(item.At, $"an item of on.schedule needs a value for cron, {Example}");
        var zone = import.Text(timezone) is { } zoneName ? import.IanaZone(zoneName, timezone!.Value.At, "GitHub") : null;
        if (import.Text(cron) is not { } text || import.Cron(text, cron!.Value.At, CronDialect.GitHub) is not { } rule)
            return;
        if (Doubt(rule) is { } doubt)
            import.Errors.Warn(cron.Value.At, doubt);
        import.Add(new VirtualDate(name) { Zone = zone, Due = [rule] }, item.At);
    }

    private static string? Doubt(CronRule rule)
    {
        var fields = rule.Expression.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var (minutes, hours) = (rule.Fields[CronUnit.Minute], rule.Fields[CronUnit.Hour]);
        var nextHour = (hours & (hours >> 1 | hours << 23)) != 0 ? minutes << 60 : 0;
        return Enumerable.Range(1, 4).Any(gap => ((minutes | nextHour) >> gap & minutes) != 0)
                ? "GitHub runs a schedule at most every 5 minutes, and this one has times that are closer; here all are listed"
            : rule.Fields.Either && fields is [_, _, ['*', ..], _, _] or [_, _, _, _, ['*', ..]]
                ? "GitHub does not say how a step after * in one day field goes with the other; here either is enough, as in POSIX"
            : fields[^1].Split(',').Any(item => item.Split('/')[0].Contains('7', StringComparison.Ordinal))
                ? "GitHub documents the days of the week as 0 to 6, and may refuse 7; write Sunday as 0"
            : null;
    }
}
