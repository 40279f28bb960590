using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Reads EventBridge schedules from a CloudFormation or SAM template, the AWS tool's output, or a list of expressions.</summary>
internal static class EventBridgeReader
{
    /// <summary>Whether a file is a list of expressions. One that was only found must have nothing else, as code has at( ) too.</summary>
    public static bool IsList(DocumentReader document) =>
        TextLine.Openings(document.Text).Take(document.IsFound ? 100 : 1).DefaultIfEmpty()
            .All(line => AwsExpression.Recognizes(line.Text) && (!document.IsFound || line.Text is [.., not '(', ')']));

    public static bool TryReadLines(Import import)
    {
        if (!IsList(import.Document))
            return false;
        import.Document.RefuseControlCharacters();
        foreach (var (text, at) in TextLine.Significant(import.Document.Text))
        {
            if (import.Cron(text, at, CronDialect.Aws) is { } rule)
                import.Add(new VirtualDate(text) { Zone = import.AssumeZone(at), Due = [rule] }, at);
        }
        return true;
    }

    public static bool TryRead(MapNode root, Import import)
    {
        if (TemplateReader.HasResources(root))
        {
            new TemplateReader(import, new TemplateValues(import, root)).Read();
            import.RequireSchedule(root.At, "this CloudFormation template has no EventBridge rule or schedule with a ScheduleExpression");
            return true;
        }
        var described = (root.Find("Rules")?.Value ?? root).Items.OfType<MapNode>().ToList();
        if (!described.Exists(rule => rule.Find(TemplateReader.Expression) is not null))
            return false;
        foreach (var rule in described)
        {
            var id = import.Text(import.Find(rule, "Name")) ?? "schedule";
            if (import.Find(rule, TemplateReader.Expression) is { } schedule)
            {
                var job = TemplateReader.Job(import, id, rule.At, rule, schedule) with { IsRule = rule != root };
                job.AddTo(import, new TemplateValues(import, root).Resolve);
            }
            else if (import.Find(rule, "EventPattern") is null)
            {
                import.Errors.Add(rule.At, $"'{id}' has no ScheduleExpression; write one, as in ScheduleExpression: cron(0 12 ? * MON *)");
            }
        }
        return true;
    }
}
