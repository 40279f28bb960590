using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>
/// A job as a template describes it. CloudFormation, Serverless, Terraform and Vercel have other keys for the same settings, so their
/// readers find the keys and this reads the values.
/// </summary>
/// <param name="Id">The entry's id.</param>
/// <param name="At">Where it starts.</param>
/// <param name="Schedule">Its expression.</param>
/// <param name="Dialect">How to read that.</param>
/// <param name="System">What messages call its scheduler.</param>
internal sealed record HostedJob(string Id, Position At, Member Schedule, CronDialect Dialect, string System)
{
    public Member? Zone { get; init; }

    public Member? Start { get; init; }

    public Member? End { get; init; }

    /// <summary>ENABLED or DISABLED.</summary>
    public Member? State { get; init; }

    public Member? Enabled { get; init; }

    public Member? Paused { get; init; }

    /// <summary>The mode of a flexible time window.</summary>
    public Member? Window { get; init; }

    /// <summary>Whether it is an EventBridge rule, which takes less than EventBridge Scheduler.</summary>
    public bool IsRule { get; init; }

    public DstPolicy? Dst { get; init; }

    public static HostedJob OnAws(string id, Position at, Member schedule) => new(id, at, schedule, CronDialect.Aws, "EventBridge");

    /// <summary>Adds the entry, and gives its rule; null if it was skipped or has a mistake.</summary>
    /// <param name="import">The file.</param>
    /// <param name="resolve">Gives a member with its plain value, or null if that is known only at deployment.</param>
    public CronRule? AddTo(Import import, Func<Member, Member?> resolve)
    {
        var (expression, zoneName) = (resolve(Schedule), Zone is null ? null : resolve(Zone));
        if (expression is null || (Zone is not null && zoneName is null))
        {
            import.Skip((expression is null ? Schedule : Zone!).Value.At, $"'{Id}', since this value is worked out when it is deployed");
            return null;
        }
        var zone = import.Text(zoneName) is { Length: > 0 } name ? import.IanaZone(name, zoneName!.Value.At, System) : null;
        if (import.Text(expression) is not { } text)
            return null;
        var (start, end) = text.StartsWith("at", StringComparison.OrdinalIgnoreCase) ? (null, null) : (Bound(Start), Bound(End));
        if (Rule(import, text, expression.Value.At, start) is not { } rule)
            return null;
        if (Setting(Window) is { Value: ScalarNode { Text: "FLEXIBLE" } } mode)
            import.Errors.Warn(mode.At, $"{System} delays '{Id}' at random within its flexible window; here it runs on time");
        if (Dialect == CronDialect.Kubernetes)
            zone = rule.OwnZone?.Id ?? zone ?? import.AssumeZone(At);

        // A start date is the first time of a rate.
        ScheduleRule due = start is { } first && rule.Fields.Rare?.Interval is { Every: var every }
            ? new IntervalRule(every, new TimeSpan((first - DateTimeOffset.UnixEpoch).Ticks % every.Ticks))
            : rule;
        var off = Disabled(import, Setting(State)) ?? import.If(Setting(Enabled), false) ?? import.If(Setting(Paused), true);
        import.Add(new VirtualDate(Id) { Zone = zone, Due = [due], Begin = start, End = end, Dst = Dst }, At, off);
        return rule;

        Member? Setting(Member? written)
        {
            var resolved = written is null ? null : resolve(written);
            if (written is not null && resolved is null)
                import.Errors.Warn(written.Value.At, $"{written.Key} is worked out when it is deployed; here it is left out");
            return resolved;
        }

        DateTimeOffset? Bound(Member? written) =>
            import.Read<DateTimeOffset?>(Setting(written), value => value.Parsed(time => InstantText.Parse(time, "UTC")));
    }

    private CronRule? Rule(Import import, string text, Position at, DateTimeOffset? start)
    {
        // With a start, the note about where a rate counts from does not apply.
        var rule = start is not null && text.StartsWith("rate", StringComparison.OrdinalIgnoreCase)
            ? import.Errors.Try(at, () => new CronRule(text, Dialect), out var rate) ? rate : null
            : import.Cron(text, at, Dialect);
        if (rule is not null && Dialect == CronDialect.Aws && !AwsExpression.Recognizes(text))
            import.Errors.Add(at, $"{System} needs cron( ) around the fields; write cron({text})");
        else if (rule is not null && IsRule && AwsExpression.RuleRefusal(text) is { } refusal)
            import.Errors.Fault(at, refusal);
        return rule;
    }

    private Member? Disabled(Import import, Member? state)
    {
        var text = import.Text(state);
        if (text is not (null or "ENABLED" or "DISABLED" or "ENABLED_WITH_ALL_CLOUDTRAIL_MANAGEMENT_EVENTS"))
            import.Errors.Fault(state!.Value.At, $"{System} refuses the state '{text}'; write ENABLED or DISABLED");
        return string.Equals(text, "DISABLED", StringComparison.OrdinalIgnoreCase) ? state : null;
    }
}
