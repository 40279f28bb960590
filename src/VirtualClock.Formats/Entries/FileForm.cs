using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>The top level of a schedule file.</summary>
internal static class FileForm
{
    public static readonly KeySet Keys = new("the file", "schema_version", "zone", "vdates");

    private const int Version = 2;
    private const string Example = "write 'vdates:' and a list of entries under it, such as '- { id: standup, due: { hour: 9 } }'";

    /// <param name="document">The file.</param>
    /// <param name="zone">The zone for entries where neither they nor the file name one.</param>
    public static List<(VirtualDate Entry, Position At)> Read(DocumentReader document, string zone)
    {
        var root = document.Read();
        var entries = root switch
        {
            ListNode => ReadEntries(new Value("vdates", root, document), zone, isAssumed: true),
            MapNode map when map.Find("vdates") is null && map.Find("id") is not null => throw document.Errors.Fatal(
                root.At, "this is one entry, not a list of entries; put '- ' before its first key and indent the rest, or [ ] around it"),
            MapNode map when map.Members.All(member => Keys.Find(member) is null) && SpecForm.Recognizes(map) =>
                [(SpecForm.ReadDocument(map, document).ToVirtualDate(TemporalId(map)), map.At)],
            MapNode map => ReadTop(map, document, zone),
            { IsNull: true } => throw document.Errors.Unscheduled(root.At, $"the file is empty; {Example}"),
            _ => throw document.Errors.Fatal(root.At, $"expected a schedule file, but found the text {root}; {Example}"),
        };
        document.Errors.ThrowIfAny();
        return entries;
    }

    /// <summary>Whether a document that was only found is a schedule file. Many other lists have an id, and some a due date.</summary>
    public static bool IsLikely(Node root) => root is MapNode map
        ? map.Find("vdates") is not null || SpecForm.IsLikely(map)
        : root.Items.Take(20).OfType<MapNode>().Any(entry => entry.Find("due")?.Value.Items is [MapNode rule, ..]
            && rule.Members.Any(RuleForm.HasKey)
            && entry.Members.Count(member => EntryForm.Keys.Find(member) is not null) * 2 > entry.Members.Count);

    // The zone is always written, UTC too, so that the reader's own zone cannot change the meaning.
    public static MapNode Write(IReadOnlyList<VirtualDate> entries)
    {
        var zone = entries.Count == 0 ? Zone.Utc.Id : entries.CountBy(entry => entry.Zone).MaxBy(group => group.Value).Key;
        return new MapNode(
        [
            new Member("schema_version", Nodes.Integer(Version)!),
            new Member("zone", Nodes.Text(zone)!),
            new Member("vdates", new ListNode([.. entries.Select(entry => EntryForm.Write(entry, zone))])),
        ]);
    }

    private static List<(VirtualDate, Position)> ReadTop(MapNode map, DocumentReader document, string zone)
    {
        // The keys of a later version would only add errors that hide this one.
        if (map.Find("schema_version") is { Value: { IsNull: false } node }
            && document.Errors.Try(node.At, () => new Value("schema_version", node, document).Integer, out var version)
            && version is < 1 or > Version)
        {
            throw document.Errors.Fatal(node.At, $"schema_version {node} is not supported; write 2, or update VirtualClock.Formats");
        }
        var values = Keys.Read(map.Members.Where(member => !IsForOtherTools(member)), document, Advise);
        string? own = null;
        if (values.Find(value => value.Key == "zone") is { Node.IsNull: false } name)
            document.Errors.Try(name.Node.At, () => name.Zone, out own);
        if (values.Find(value => value.Key == "vdates") is { Node: not null } list)
            return ReadEntries(list, own ?? zone, isAssumed: own is null);
        if (document.Errors.Count == 0)
            document.Errors.Add(map.At, $"the file has no entries; {Example}");
        return [];
    }

    private static string TemporalId(MapNode root) =>
        root.Find("scheduleId")?.Value is ScalarNode { IsNull: false } id ? id.Text : "schedule";

    private static bool IsForOtherTools(Member member) =>
        member.Key == "$schema" || member.Key.StartsWith("x-", StringComparison.OrdinalIgnoreCase);

    private static string? Advise(Member member) =>
        EntryForm.Keys.Find(member) is not null ? "it belongs to an entry, so indent it under one"
        : member.Value is not ScalarNode && Spelling.Nearest(member.Key, Keys.Keys) is null
            ? $"entries go under 'vdates', and a key that only holds anchors starts with x-, as in 'x-{member.Key}'"
            : null;

    private static List<(VirtualDate, Position)> ReadEntries(Value list, string zone, bool isAssumed)
    {
        List<(VirtualDate, Position)> entries = [];
        foreach (var node in list.Node.Items)
        {
            if (EntryForm.Read(list with { Key = "an entry", Node = node }, entries.Count + 1, zone) is { } entry)
                entries.Add((entry, node.At));
            if (isAssumed && (node as MapNode)?.Find("zone") is null or { Value.IsNull: true })
                list.Document.ZoneAssumedAt ??= node.At;
        }
        return entries;
    }
}
