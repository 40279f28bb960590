namespace VirtualClock.Formats;

/// <summary>Reads the EventBridge rules and schedules among the resources of a CloudFormation or SAM template.</summary>
/// <param name="import">The file.</param>
/// <param name="values">The template's values.</param>
/// <param name="prepare">Fills in the variables of a tool that makes the template, or gives null if it cannot.</param>
internal sealed class TemplateReader(Import import, TemplateValues values, Func<Member, Member?>? prepare = null)
{
    public const string Expression = "ScheduleExpression";

    private const string Loop = "Fn::ForEach::";
    private const int MostInLoops = 100_000;

    private static readonly string[] SchedulerKeys = ["ScheduleExpressionTimezone", "StartDate", "EndDate", "FlexibleTimeWindow"];

    private int _inLoops;

    public static bool HasResources(MapNode root) => (root.Find("Resources")?.Value as MapNode)?.Members.Any(
        each => TypeOf(each) is ['A', 'W', 'S', ':', ..] || each.Key.StartsWith(Loop, StringComparison.Ordinal)) == true;

    /// <summary>The settings that a template and the output of the AWS tool have in common.</summary>
    public static HostedJob Job(Import import, string id, Position at, Node? properties, Member schedule) =>
        HostedJob.OnAws(id, at, schedule) with
        {
            Zone = import.Find(properties, "ScheduleExpressionTimezone"),
            Start = import.Find(properties, "StartDate"),
            End = import.Find(properties, "EndDate"),
            State = import.Find(properties, "State"),
            Enabled = import.Find(properties, "Enabled"),
            Window = import.Find(properties, "FlexibleTimeWindow", "Mode"),
        };

    public void Read()
    {
        import.StrictSystem = "CloudFormation";
        foreach (var (resource, scope) in Expand(import.Find(values.Root, "Resources")?.Value, values))
            ReadResource(resource, scope);
    }

    private static string? TypeOf(Member resource) => ((resource.Value as MapNode)?.Find("Type")?.Value as ScalarNode)?.Text;

    /// <summary>The members of a mapping, with each loop written out.</summary>
    private IEnumerable<(Member Member, TemplateValues Scope)> Expand(Node? mapping, TemplateValues scope)
    {
        foreach (var member in (mapping as MapNode)?.Members ?? [])
        {
            if (!ReferenceEquals(scope, values) && ++_inLoops > MostInLoops)
                throw import.Errors.Fatal(member.At, "the loops give more than the limit of 100,000 resources; split the template");
            if (member.Key == "Fn::Transform")
            {
                import.Errors.Warn(member.At, "what Fn::Transform adds here is known only at deployment, so its schedules are not read");
            }
            else if (!member.Key.StartsWith(Loop, StringComparison.Ordinal))
            {
                yield return (new Member(scope.Name(member.Key), member.Value, member.At), scope);
            }
            else if (member.Value.Items is [ScalarNode name, var list, MapNode body]
                && scope.Items(member with { Value = list }) is { } items)
            {
                foreach (var each in items.SelectMany(item => Expand(body, scope.With(name.Text, item))))
                    yield return each;
            }
            else if (Mentions(member.Value))
            {
                import.Skip(member.At, $"the schedules in {member.Key}, since its collection is worked out when it is deployed");
            }
        }

        static bool Mentions(Node node) => node is MapNode map
            ? map.Members.Any(member => member.Name is "schedule" or "scheduleexpression" || Mentions(member.Value))
            : node is ListNode && node.Items.Any(Mentions);
    }

    private void ReadResource(Member resource, TemplateValues scope)
    {
        var (properties, before) = (import.Find(resource.Value, "Properties")?.Value, import.Count);
        if (TypeOf(resource) is "AWS::Events::Rule" or "AWS::Scheduler::Schedule")
            ReadSchedule(resource.Key, resource, scope);
        else if (((properties as MapNode)?.Find(Expression) ?? (properties as MapNode)?.Find("Schedule")) is { } other)
            import.Skip(other.Value.At, $"the schedule of '{resource.Key}', since {TypeOf(resource)} is not EventBridge");
        foreach (var (trigger, inner) in Expand((properties as MapNode)?.Find("Events")?.Value, scope))
        {
            if (TypeOf(trigger) is "Schedule" or "ScheduleV2")
                ReadSchedule($"{resource.Key}/{trigger.Key}", trigger, inner);
        }
        if (import.Count > before && import.Find(resource.Value, "Condition") is { } condition)
        {
            import.Errors.Warn(condition.At, $"'{resource.Key}' exists only where the condition {condition.Value} holds, which is "
                + "worked out when it is deployed; here it is listed");
        }
    }

    private void ReadSchedule(string id, Member resource, TemplateValues scope)
    {
        var (type, properties) = (TypeOf(resource), import.Find(resource.Value, "Properties")?.Value);
        var (key, isRule) = (type == "Schedule" ? "Schedule" : Expression, type is "Schedule" or "AWS::Events::Rule");
        if (import.Find(properties, key) is not { } schedule)
        {
            // A rule with a pattern waits for events.
            if (properties is ListNode or MapNode { Members: [{ Key: "Fn::If" or "Fn::Transform" }] })
                import.Skip(properties.At, $"'{id}', since its properties are worked out when it is deployed");
            else if (import.Find(properties, "EventPattern") is null)
                import.Errors.Add(resource.At, $"'{id}' has no {key}; write one, as in {key}: cron(0 12 ? * MON *)");
            return;
        }
        var job = Job(import, id, resource.At, properties, schedule) with { IsRule = isRule };
        var scheduler = type == "Schedule" ? "ScheduleV2" : "AWS::Scheduler::Schedule";
        foreach (var member in SchedulerKeys.Where(_ => isRule).Select(each => import.Find(properties, each)).OfType<Member>())
            import.Errors.Fault(member.At, $"CloudFormation refuses {member.Key} on the type {type}; make it a {scheduler}");
        if (job.Enabled is { } enabled && (type != "Schedule" || job.State is not null))
        {
            var where = type == "Schedule" ? "beside State" : $"on the type {type}";
            import.Errors.Fault(enabled.At, $"CloudFormation refuses Enabled {where}; write only State: ENABLED or State: DISABLED");
        }
        job.AddTo(import, member => (prepare is null ? member : prepare(member)) is { } ready ? scope.Resolve(ready) : null);
    }
}
