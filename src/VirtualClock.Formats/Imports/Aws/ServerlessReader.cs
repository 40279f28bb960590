using System.Text.RegularExpressions;

namespace VirtualClock.Formats;

/// <summary>Reads the scheduled events of a Serverless Framework service on AWS, and the rules among its resources.</summary>
internal sealed partial class ServerlessReader(Import import, MapNode root)
{
    private const int MostReplacements = 20;
    private const int LongestValue = 1000;

    public static bool TryRead(MapNode root, Import import)
    {
        if (root.Find("provider") is null || (root.Find("functions") ?? root.Find("service")) is null)
            return false;
        var reader = new ServerlessReader(import, root);
        import.StrictSystem = "Serverless";
        reader.ReadFunctions(import.Find(root, "functions")?.Value);
        reader.ReadFunctions(import.Find(root, "stepFunctions", "stateMachines")?.Value);
        foreach (var template in import.Find(root, "resources")?.Value.Items.OfType<MapNode>().Where(TemplateReader.HasResources) ?? [])
            new TemplateReader(import, new TemplateValues(import, template), reader.Fill).Read();
        import.RequireSchedule(root.At, "this Serverless service has no schedule event, so it runs at no time");
        return true;
    }

    private bool IsOnAws => root.Find("provider")!.Value is var provider
        && ((provider as MapNode)?.Find("name")?.Value ?? provider) is not ScalarNode { Text: not ("aws" or ['$', ..]) };

    private void ReadFunctions(Node? functions)
    {
        foreach (var function in Parts(functions, "functions").SelectMany(part => part.Members))
        {
            var events = Parts(function.Value, $"function '{function.Key}'").Select(body => import.Find(body, "events")?.Value);
            foreach (var trigger in events.SelectMany(list => Parts(list, $"events of '{function.Key}'")).ToList())
                ReadEvent(function.Key, trigger);
        }
    }

    /// <summary>The mappings of a list, or a lone one. A variable stands for a part that is kept elsewhere.</summary>
    private IEnumerable<MapNode> Parts(Node? node, string what)
    {
        foreach (var item in node?.Items ?? [])
        {
            if (item is MapNode map)
                yield return map;
            else if (item is ScalarNode { Text: ['$', '{', ..] })
                import.Skip(item.At, $"the {what} in {item}, and any schedule there; read the output of serverless print");
        }
    }

    private void ReadEvent(string id, MapNode trigger)
    {
        var bridge = import.Find(trigger, "eventBridge")?.Value;
        if ((import.Find(bridge, "schedule") ?? import.Find(trigger, "schedule")) is not { } schedule)
            return;
        if (!IsOnAws)
        {
            import.Skip(schedule.At, $"the schedule of '{id}', since only the provider aws is read");
            return;
        }
        var settings = bridge ?? schedule.Value as MapNode;
        if ((bridge is null && settings is not null ? import.Find(settings, "rate") : schedule) is not { } rates)
        {
            import.Errors.Add(schedule.At, $"this schedule of '{id}' has no rate; write one, as in rate: cron(0 12 ? * MON *)");
            return;
        }
        var (zone, method) = (import.Find(settings, "timezone"), import.Find(settings, "method"));
        var isRule = method is null || Fill(method)?.Value is ScalarNode { Text: "eventBus" };
        if (isRule && zone is not null && !import.Document.Text.Contains("serverless-local-schedule", StringComparison.Ordinal))
            import.Errors.Fault(zone.At, "Serverless refuses timezone on an EventBridge rule; add method: scheduler");
        foreach (var rate in import.Document.TagOf(rates.Value) is null ? rates.Value.Items : [rates.Value])
        {
            var job = HostedJob.OnAws(id, rate.At, rates with { Value = rate });
            (job with { Zone = zone, Enabled = import.Find(settings, "enabled"), IsRule = isRule }).AddTo(
                import, member => Fill(member) is { Value: ScalarNode } plain && import.Document.TagOf(plain.Value) is null ? plain : null);
        }
    }

    /// <summary>The member with each <c>${self:...}</c> filled in, or null if it has a variable that the file does not decide.</summary>
    private Member? Fill(Member member)
    {
        if (member.Value is not ScalarNode { Text: var text } || !text.Contains("${", StringComparison.Ordinal)
            || import.Document.TagOf(member.Value) is not null)
        {
            return member;
        }
        for (var i = 0; i < MostReplacements && text.Length <= LongestValue && Self().Match(text) is { Success: true } variable; i++)
        {
            var value = variable.Groups[1].Value.Split('.').Aggregate((Node?)root, (node, key) => (node as MapNode)?.Find(key)?.Value);
            if (value is not ScalarNode plain || import.Document.TagOf(plain) is not null)
                return null;
            text = text.Replace(variable.Value, plain.Text, StringComparison.Ordinal);
        }
        return text.Contains("${", StringComparison.Ordinal)
            ? null
            : member with { Value = new ScalarNode(text, isText: true) { At = member.Value.At } };
    }

    [GeneratedRegex(@"\$\{self:([\w.-]+)\s*(?:,[^{}]*)?\}")]
    private static partial Regex Self();
}
