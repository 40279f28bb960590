using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Reads the CronJobs and Argo's CronWorkflows among Kubernetes objects, in one document or many, in Lists too.</summary>
internal sealed class KubernetesReader(Import import)
{
    private const string Only = "only CronJobs and CronWorkflows are read";

    private static readonly string[] Kinds = ["CronJob", "CronWorkflow"];

    private readonly List<(VirtualDate Entry, Position At, string? Namespace, Member? Suspend)> _jobs = [];
    private readonly SortedSet<string> _otherKinds = new(StringComparer.Ordinal);
    private Position _firstOther;
    private int _others;

    public static bool TryRead(IReadOnlyList<Node> roots, Import import)
    {
        if (!roots.Any(root => root.Items is [var first, ..] && IsObject(first)))
            return false;
        var reader = new KubernetesReader(import);
        import.StrictSystem = "Kubernetes";
        foreach (var item in roots.SelectMany(root => root.Items))
            reader.ReadObject(item, kind: null);
        reader.Finish();
        return true;
    }

    private static bool IsObject(Node node) => node is MapNode map && map.Find("kind") is { } kind
        && (map.Find("apiVersion") is not null || Kinds.Contains((kind.Value as ScalarNode)?.Text));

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
        else if (Array.Find(Kinds, each => each.Equals(kind, StringComparison.OrdinalIgnoreCase)) is { } known)
        {
            if (kind != known)
                import.Errors.Fault(node.At, $"Kubernetes does not know the kind '{kind}'; write {known}");
            ReadJob(node, isArgo: known == "CronWorkflow");
        }
        else
        {
            _otherKinds.Add(kind ?? "no kind");
            _firstOther = _others++ == 0 ? node.At : _firstOther;
            var spec = (node as MapNode)?.Find("spec")?.Value as MapNode;
            if ((spec?.Find("schedule") ?? spec?.Find("schedules")) is not { } schedule)
                return;
            import.Errors.Warn(schedule.At, $"skipped the schedule of this {kind ?? "object"}, since {Only}");

            // A named file with nothing else is refused. In a folder that would pass it over, and the warning with it.
            import.HasSkipped |= import.Document.IsFound;
        }
    }

    // Argo has the same parser. It names its zone timezone, and may have several schedules.
    private void ReadJob(Node job, bool isArgo)
    {
        var (metadata, spec) = (import.Find(job, "metadata")?.Value, import.Find(job, "spec")?.Value);
        var (kind, zoneKey) = isArgo ? ("CronWorkflow", "timezone") : ("CronJob", "timeZone");
        var (timeZone, suspend) = (Setting(spec, zoneKey), Setting(spec, "suspend"));
        var (named, space) = (import.Find(metadata, "name") ?? import.Find(metadata, "generateName"), import.Find(metadata, "namespace"));
        List<Member> schedules = [.. Setting(spec, "schedule") is { } one ? [one] : Array.Empty<Member>(), .. isArgo ? Listed(spec) : []];
        if (Array.Find([.. schedules, timeZone, suspend, named, space], IsTemplate) is { } template)
            throw import.Errors.Unread(template.Value.At, OtherFormats.Helm);
        var name = import.Text(named) ?? kind.ToLowerInvariant();
        if (isArgo)
            WarnOfConditions(spec, name);
        else
            WarnOfMisplaced(job, spec);

        // In a repository, a job without a schedule is mostly a patch for Kustomize, or a base that gets one from a patch.
        if (schedules.Count == 0 && import.Document.IsFound)
            import.Skip((spec ?? job).At, $"the {kind} '{name}', since it has no spec.schedule; if it is a patch, read the built manifest");
        else if (schedules.Count == 0)
            import.Errors.Add((spec ?? job).At, $"the {kind} '{name}' has no spec.schedule; write one, as in schedule: \"30 2 * * *\"");
        var zone = import.Text(timeZone) is { } zoneName ? import.IanaZone(zoneName, timeZone!.Value.At, "Kubernetes") : null;
        var isSuspended = import.Read(suspend, value => value.Boolean);
        if (schedules.Select(schedule => ReadRule(schedule, timeZone, isArgo)).OfType<CronRule>().ToList() is not [var first, ..] rules)
            return;
        zone = (rules.Count == 1 ? first.OwnZone?.Id : null) ?? zone ?? import.AssumeZone(job.At);
        _jobs.Add((new VirtualDate(name) { Zone = zone, Due = [.. rules] }, job.At, import.Text(space), isSuspended ? suspend : null));
    }

    private IEnumerable<Member> Listed(Node? spec) =>
        Setting(spec, "schedules") is { } list ? list.Value.Items.Select(item => list with { Value = item }) : [];

    private CronRule? ReadRule(Member schedule, Member? timeZone, bool isArgo)
    {
        var at = schedule.Value.At;
        if (schedule.Value is ScalarNode { Text: ['$', ..] })
        {
            import.Skip(at, $"the schedule {schedule.Value}, since this value is worked out when it is deployed");
            return null;
        }
        if (import.Text(schedule) is not { } text || import.Cron(text, at, CronDialect.Kubernetes) is not { } rule)
            return null;
        if (rule.OwnZone is not null && timeZone is not null)
            import.Errors.Add(at, $"Kubernetes refuses a zone in schedule together with {timeZone.Key}; keep only {timeZone.Key}");
        else if (rule.OwnZone is not null && !isArgo)
            import.Errors.Fault(at, "Kubernetes refuses a zone in the schedule of a new CronJob; write it as timeZone");
        return rule;
    }

    private void WarnOfConditions(Node? spec, string name)
    {
        if (import.Find(spec, "when") is { } when)
            import.Errors.Warn(when.At, $"Argo runs '{name}' only when this expression holds; here all its times are listed");
        if (import.Find(spec, "stopStrategy") is { } stop)
            import.Errors.Warn(stop.At, $"Argo stops '{name}' when this strategy says so; here it goes on");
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
        if (_jobs.Count == 0)
            import.RequireSchedule(Position.Start, $"this Kubernetes manifest has no CronJob{(_others > 0 ? $", only {others}" : "")}");
        else if (_others > 0 && !import.Document.IsFound)
            import.Errors.Warn(_firstOther, $"skipped {others}, since {Only}");
        var shared = _jobs.GroupBy(job => job.Entry.Id).Where(group => group.Skip(1).Any()).Select(group => group.Key).ToHashSet();
        foreach (var (job, at, space, suspend) in _jobs)
            import.Add(space is not null && shared.Contains(job.Id) ? job with { Id = $"{space}/{job.Id}" } : job, at, suspend);
    }
}
