using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Turns one file's text into nodes, and holds what the YAML and JSON readers share: the limits and the rules for keys.</summary>
internal sealed class DocumentReader(FileText file, ErrorLog errors)
{
    private readonly Dictionary<string, string> _unknownZones = [];
    private long _aliasNodes;

    public ErrorLog Errors => errors;

    /// <summary>The whole text, without a byte-order mark. Its line ends are as in the file.</summary>
    public string Text => file.Text;

    public static DocumentReader For(string text)
    {
        var errors = new ErrorLog(file: null);
        return new DocumentReader(FileText.From(text, errors), errors);
    }

    public static DocumentReader For(Stream stream, string? name)
    {
        var errors = new ErrorLog(name);
        return new DocumentReader(FileText.Read(stream, errors), errors);
    }

    public Node Read() => JsonNodes.TryRead(file.Text, this) ?? YamlNodes.Read(file.Text, this, within: null);

    /// <summary>Reads a document that stands inside a string. Its nodes all take the string's position.</summary>
    public Node ReadNested(ScalarNode text) => YamlNodes.Read(text.Text, this, text.At);

    /// <summary>A zone's own name. Suggesting one is slow and generated files repeat their mistakes, so refusals are remembered.</summary>
    public string FindZone(string name)
    {
        if (!_unknownZones.ContainsKey(name) && ZoneNames.Find(name) is { } zone)
            return zone.Id;
        throw new FormatException(_unknownZones[name] = _unknownZones.GetValueOrDefault(name) ?? ZoneNames.Unknown(name));
    }

    public void CheckDepth(int depth, Position at)
    {
        if (depth > Limits.Depth)
            throw errors.Fatal(at, Limits.TooDeep);
    }

    public void CountAlias(long nodes, Position at)
    {
        if ((_aliasNodes += nodes) > Limits.AliasNodes)
            throw errors.Fatal(at, Limits.TooManyAliases);
    }

    public ScalarNode Scalar(string text, bool isText, Position at) =>
        file.IsLegacy && text.Contains('\uFFFD', StringComparison.Ordinal)
            ? throw errors.Fatal(at, FileText.LegacyMessage)
            : new ScalarNode(text, isText) { At = at };

    /// <summary>Refuses duplicate keys and applies merge keys: a mapping's own keys win, then those merged first.</summary>
    public MapNode Map(List<Member> written, Position at)
    {
        var members = new Dictionary<string, Member>(written.Count);
        foreach (var member in written)
        {
            if (member.Key != "<<" && !members.TryAdd(member.Name, member))
                Duplicate(member, members[member.Name], "keep one of them, or start a new item with '- '");
        }
        var merges = written.FindAll(member => member.Key == "<<");
        foreach (var merge in merges)
        {
            if (merge != merges[0])
                Duplicate(merge, merges[0], "merge several mappings with <<: [*a, *b]");
            foreach (var source in merge.Value is ListNode list ? list.Items : [merge.Value])
            {
                if (source is not MapNode)
                    errors.Add(merge.At, $"<< merges a mapping, as in <<: *name, but found {source}");
                foreach (var member in (source as MapNode)?.Members ?? [])
                    members.TryAdd(member.Name, member);
            }
        }
        return new MapNode([.. members.Values]) { At = at };
    }

    private void Duplicate(Member again, Member first, string advice) =>
        errors.Add(again.At, $"duplicate key '{again.Key}', first given on line {first.At.Line}; {advice}");
}
