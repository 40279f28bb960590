using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Reads the CronJobs among Kubernetes objects, in one document or many, in Lists too.</summary>
internal sealed class KubernetesReader(Import import)
{
    private readonly List<(VirtualDate Entry, Position At, string? Namespace, Member? Suspend)> _jobs = [];
    private readonly SortedSet<string> _otherKinds = new(StringComparer.Ordinal);
    private Position _firstOther;
    private int _others;

    public static bool TryRead(IReadOnlyList<Node> roots, Import import)
    {
        if (!roots.Any(root => root.Items is [var first, ..] && IsObject(first)))
            return false;
        var reader = new KubernetesReader(import);
        foreach (var item in roots.SelectMany(root => root.Items))
            reader.ReadObject(item, kind: null);
        reader.Finish();
        return true;
    }

    private static bool IsObject(Node node) => node is MapNode map && map.Find("kind") is { } kind
        && (map.Find("apiVersion") is not null || kind.Value is ScalarNode { Text: "CronJob" });

    // The items of a CronJobList, as the API gives it, have no kind of their own.
    private void ReadObject(Node node, string? kind)
    {
        kind = import.Text(import.Find(node, "kind")) ?? kind;
        var items = kind == "Template" ? import.Find(node, "objects") : import.Find(node, "items");
        if (kind is not null && items is not null)
        {
            foreach (var item in items.Value.Items)
                ReadObject(item, kind.EndsWith("List", StringComparison.Ordinal) && kind.Length > 4 ? kind[..^4] : null);
        }
        else if (string.Equals(kind, "CronJob", StringComparison.OrdinalIgnoreCase))
        {
            ReadCronJob(node);
        }
        else
        {
            _otherKinds.Add(kind ?? "no kind");
            _firstOther = _others++ == 0 ? node.At : _firstOther;
            var spec = (node as MapNode)?.Find("spec")?.Value as MapNode;
            if ((spec?.Find("schedule") ?? spec?.Find("schedules")) is { } schedule)
                import.Errors.Warn(schedule.At, $"skipped the schedule of this {kind ?? "object"}, since only CronJobs are read");
        }
    }

    private void ReadCronJob(Node job)
    {
        var (metadata, spec) = (import.Find(job, "metadata")?.Value, import.Find(job, "spec")?.Value);
        var (schedule, timeZone, suspend) = (Setting(spec, "schedule"), Setting(spec, "timeZone"), Setting(spec, "suspend"));
        var (named, space) = (import.Find(metadata, "name") ?? import.Find(metadata, "generateName"), import.Find(metadata, "namespace"));
        if (Array.Find([schedule, timeZone, suspend, named, space], IsTemplate) is { } template)
            throw import.Errors.Instead(template.Value.At, OtherFormats.Helm);
        var name = import.Text(named) ?? "cronjob";
        WarnOfMisplaced(job, spec);
        if (schedule is null)
            import.Errors.Add((spec ?? job).At, $"the CronJob '{name}' has no spec.schedule; write one, as in schedule: \"30 2 * * *\"");
        var zone = import.Text(timeZone) is { } zoneName ? import.IanaZone(zoneName, timeZone!.Value.At, "Kubernetes") : null;
        var isSuspended = import.Read(suspend, value => value.Boolean);
        if (import.Text(schedule) is not { } text || import.Cron(text, schedule!.Value.At, CronDialect.Kubernetes) is not { } rule)
            return;
        if (rule.OwnZone is not null && timeZone is not null)
            import.Errors.Add(schedule.Value.At, "Kubernetes refuses a zone in schedule together with timeZone; keep only timeZone");
        else if (rule.OwnZone is not null)
            import.Errors.Warn(schedule.Value.At, "Kubernetes refuses a zone in the schedule of a new CronJob; write it as timeZone");
        var entry = new VirtualDate(name) { Zone = rule.OwnZone?.Id ?? zone ?? import.MachineZone, Due = [rule] };
        _jobs.Add((entry, job.At, import.Text(space), isSuspended ? suspend : null));
    }

    private static bool IsTemplate(Member? member) =>
        member?.Value is MapNode { Members: [] } || (member?.Value as ScalarNode)?.Text.Contains("{{", StringComparison.Ordinal) == true;

    // The cluster drops or refuses timezone for timeZone, so honouring it would give times that the job does not have.
    private Member? Setting(Node? spec, string key)
    {
        var member = import.Find(spec, key);
        if (member is not null && member.Key != key)
            import.Errors.Add(member.At, $"Kubernetes does not know the key '{member.Key}'; write {key}");
        return member;
    }

    private void WarnOfMisplaced(Node job, Node? spec)
    {
        var jobSpec = import.Find(import.Find(spec, "jobTemplate")?.Value, "spec")?.Value;
        foreach (var place in (Node?[])[job, jobSpec, import.Find(import.Find(jobSpec, "template")?.Value, "spec")?.Value])
        {
            if (import.Find(place, "timeZone") is { } member)
                import.Errors.Warn(member.At, $"{member.Key} has no effect here; put timeZone beside schedule");
        }
    }

    private void Finish()
    {
        var others = $"{English.Count(_others, "object")} ({string.Join(", ", _otherKinds)})";
        if (_jobs.Count == 0 && import.Errors.Count == 0)
            import.Errors.Add(Position.Start, $"this Kubernetes manifest has no CronJob{(_others > 0 ? $", only {others}" : "")}");
        else if (_others > 0)
            import.Errors.Warn(_firstOther, $"skipped {others}, since only CronJobs are read");
        var shared = _jobs.GroupBy(job => job.Entry.Id).Where(group => group.Skip(1).Any()).Select(group => group.Key).ToHashSet();
        foreach (var (job, at, space, suspend) in _jobs)
        {
            var entry = space is not null && shared.Contains(job.Id) ? job with { Id = $"{space}/{job.Id}" } : job;
            if (suspend is null)
                import.Add(entry, at);
            else
                import.AddDisabled(entry, at, suspend);
        }
    }
}
