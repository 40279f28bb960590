using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Reads EventBridge schedules from a CloudFormation or SAM template, the AWS tool's output, or a list of expressions.</summary>
internal sealed class EventBridgeReader(Import import, MapNode root)
{
    private const string Expression = "ScheduleExpression";

    private bool _hasSkipped;

    public static bool TryReadLines(Import import)
    {
        if (!AwsExpression.Recognizes(TextLine.Openings(import.Document.Text).FirstOrDefault().Text))
            return false;
        import.Document.RefuseControlCharacters();
        foreach (var (text, at) in TextLine.Significant(import.Document.Text))
        {
            if (import.Cron(text, at, CronDialect.Aws) is { } rule)
                import.Add(new VirtualDate(text) { Zone = import.MachineZone, Due = [rule] }, at);
        }
        return true;
    }

    public static bool TryRead(MapNode root, Import import)
    {
        var reader = new EventBridgeReader(import, root);
        var described = (root.Find("Rules")?.Value ?? root).Items.OfType<MapNode>();
        if (root.Find("Resources")?.Value is MapNode resources && resources.Members.Any(each => TypeOf(each) is ['A', 'W', 'S', ':', ..]))
        {
            foreach (var resource in resources.Members)
                reader.ReadResource(resource);
        }
        else if (described.Any(rule => rule.Find(Expression) is not null))
        {
            foreach (var rule in described)
                reader.ReadSchedule(import.Text(import.Find(rule, "Name")) ?? "schedule", rule, Expression, rule.At);
        }
        else
        {
            return false;
        }
        if (import.Count == 0 && import.Errors.Count == 0 && !reader._hasSkipped)
            import.Errors.Add(root.At, "this CloudFormation template has no EventBridge rule or schedule with a ScheduleExpression");
        return true;
    }

    private static string? TypeOf(Member resource) => (((resource.Value as MapNode)?.Find("Type"))?.Value as ScalarNode)?.Text;

    private void ReadResource(Member resource)
    {
        var properties = import.Find(resource.Value, "Properties")?.Value;
        if (TypeOf(resource) is "AWS::Events::Rule" or "AWS::Scheduler::Schedule")
            ReadSchedule(resource.Key, properties, Expression, resource.At);
        else if ((import.Find(properties, Expression) ?? import.Find(properties, "Schedule")) is { } other)
            Skip(other, $"the schedule of '{resource.Key}', since {TypeOf(resource)} is not EventBridge");
        foreach (var trigger in (import.Find(properties, "Events")?.Value as MapNode)?.Members ?? [])
        {
            if (TypeOf(trigger) is { } type and ("Schedule" or "ScheduleV2"))
            {
                var key = type == "Schedule" ? "Schedule" : Expression;
                ReadSchedule($"{resource.Key}/{trigger.Key}", import.Find(trigger.Value, "Properties")?.Value, key, trigger.At);
            }
        }
    }

    private void ReadSchedule(string id, Node? properties, string key, Position at)
    {
        if (import.Find(properties, key) is not { } written)
        {
            // A rule with a pattern waits for events.
            if (import.Find(properties, "EventPattern") is null)
                import.Errors.Add(at, $"'{id}' has no {key}; write one, as in {key}: cron(0 12 ? * MON *)");
            return;
        }
        var timezone = import.Find(properties, "ScheduleExpressionTimezone");
        var (expression, zoneName) = (Resolve(written), Resolve(timezone));
        if (expression is null || (timezone is not null && zoneName is null))
        {
            Skip(expression is null ? written : timezone!, $"'{id}', since this value is worked out when the template is deployed");
            return;
        }
        var zone = import.Text(zoneName) is { } name ? import.IanaZone(name, zoneName!.Value.At, "EventBridge") : null;
        if (import.Text(expression) is not { } text)
            return;
        var isOnce = text.StartsWith("at", StringComparison.OrdinalIgnoreCase);
        var (start, end) = isOnce ? (null, null) : (Bound(properties, "StartDate"), Bound(properties, "EndDate"));
        var rule = (ScheduleRule?)RateFrom(text, start, expression.Value.At) ?? import.Cron(text, expression.Value.At, CronDialect.Aws);
        if (rule is null)
            return;
        if (!AwsExpression.Recognizes(text))
            import.Errors.Add(expression.Value.At, $"EventBridge needs cron( ) around the fields; write cron({text})");
        var entry = new VirtualDate(id) { Zone = zone, Due = [rule], Begin = start, End = end };
        if (import.Find(import.Find(properties, "FlexibleTimeWindow")?.Value, "Mode") is { Value: ScalarNode { Text: "FLEXIBLE" } } mode)
            import.Errors.Warn(mode.At, $"EventBridge delays '{id}' at random within its flexible window; here it runs on time");
        var (state, enabled) = (Setting(properties, "State"), Setting(properties, "Enabled"));
        if (string.Equals(import.Text(state), "DISABLED", StringComparison.OrdinalIgnoreCase))
            import.AddDisabled(entry, at, state!);
        else if (import.Read(enabled, value => value.AsBoolean) == false)
            import.AddDisabled(entry, at, enabled!);
        else
            import.Add(entry, at);
    }

    private DateTimeOffset? Bound(Node? properties, string key) =>
        import.Read<DateTimeOffset?>(Setting(properties, key), value => value.Parsed(text => InstantText.Parse(text, Zone.Utc.Id)));

    // A start date is the first time of a rate.
    private IntervalRule? RateFrom(string text, DateTimeOffset? start, Position at) =>
        start is { } first && import.Errors.Try(at, () => new CronRule(text, CronDialect.Aws), out var rule)
        && rule.Fields.Rare?.Interval is { Every: var every }
            ? new IntervalRule(every, new TimeSpan((first - DateTimeOffset.UnixEpoch).Ticks % every.Ticks))
            : null;

    private Member? Setting(Node? properties, string key)
    {
        var written = import.Find(properties, key);
        var resolved = Resolve(written);
        if (written is not null && resolved is null)
            import.Errors.Warn(written.Value.At, $"{key} is worked out when the template is deployed; here it is left out");
        return resolved;
    }

    /// <summary>The member with a plain value, or with the default of the parameter that it refers to; else null.</summary>
    private Member? Resolve(Member? member)
    {
        if (member is null)
            return null;
        var tag = import.Document.TagOf(member.Value);
        if (member.Value is ScalarNode plain && (tag is null || (tag == "!Sub" && !plain.Text.Contains("${", StringComparison.Ordinal))))
            return member;
        if ((tag == "!Ref" ? member.Value : (member.Value as MapNode)?.Find("Ref")?.Value) is not ScalarNode name
            || import.Find(import.Find(root.Find("Parameters")?.Value, name.Text)?.Value, "Default") is not { Value: ScalarNode value })
        {
            return null;
        }
        import.Errors.Warn(member.Value.At, $"{member.Key} is the parameter {name.Text}; here it has its default, {value}");
        return member with { Value = value };
    }

    private void Skip(Member member, string what)
    {
        import.Errors.Warn(member.Value.At, $"skipped {what}");
        _hasSkipped = true;
    }
}
