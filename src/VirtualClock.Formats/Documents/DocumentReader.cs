using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Turns one file's text into nodes, and holds what the YAML and JSON readers share: the limits and the rules for keys.</summary>
internal sealed class DocumentReader(FileText file, ErrorLog errors)
{
    private const int MostShared = 10_000;

    private readonly Dictionary<string, object> _shared = [];
    private readonly Dictionary<string, string> _unknownZones = [];
    private readonly List<(Position At, string Message)> _slips = [];
    private readonly Dictionary<Position, Position> _repeats = [];
    private readonly Dictionary<Position, string> _tags = [];
    private IReadOnlyList<Node>? _roots;
    private long _aliasNodes;

    public ErrorLog Errors => errors;

    /// <summary>The whole text, without a byte-order mark. Its line ends are as in the file.</summary>
    public string Text => file.Text;

    /// <inheritdoc cref="FileText.IsLegacy"/>
    public bool IsLegacy => file.IsLegacy;

    /// <summary>Whether the file was found in a folder, so that nobody has said that it is a schedule file or has only schedules.</summary>
    public bool IsFound { get; set; }

    /// <summary>Whether the text has become nodes, so that its mistakes are not those of its syntax.</summary>
    public bool IsParsed { get; set; }

    /// <summary>The first place that names no zone, and so was read in the caller's.</summary>
    public Position? ZoneAssumedAt { get; set; }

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

    public void RefuseControlCharacters() => file.RefuseControlCharacters(errors);

    /// <summary>The documents that are not empty, as another system would take them: whatever is valid YAML or JSON.</summary>
    public IReadOnlyList<Node> ReadAll()
    {
        if (_roots is not null)
            return _roots;
        RefuseControlCharacters();
        _roots = JsonNodes.TryRead(file.Text, this) is { } json ? [json] : YamlNodes.Read(file.Text, this, within: null);
        IsParsed = true;
        return _roots;
    }

    /// <summary>The one document of a file in our own format, where every <see cref="Slip"/> is a mistake.</summary>
    public Node Read() => Only(ReadAll(), Position.Start);

    /// <summary>Reads a document that stands inside a string. Its nodes all take the string's position.</summary>
    public Node ReadNested(ScalarNode text) => Only(YamlNodes.Read(text.Text, this, text.At), text.At);

    /// <summary>Notes something that is seldom meant in a schedule file, but may be in order in another system's.</summary>
    public void Slip(Position at, string message)
    {
        if (_slips.Count < ErrorLog.MostErrors)
            _slips.Add((at, message));
    }

    public void Tag(Position at, string tag)
    {
        _tags[at] = tag;
        Slip(at, $"the tag '{tag}' has no meaning here; remove it, or put a value that starts with ! in quotes");
    }

    /// <summary>A node's custom tag, such as CloudFormation's <c>!Ref</c>.</summary>
    public string? TagOf(Node node) => _tags.GetValueOrDefault(node.At);

    /// <summary>Where a member's key is given again in its mapping.</summary>
    public Position? RepeatOf(Member member) => _repeats.TryGetValue(member.At, out var again) ? again : null;

    /// <summary>A zone's own name. Suggesting one is slow and generated files repeat their mistakes, so refusals are remembered.</summary>
    public string FindZone(string name)
    {
        if (!_unknownZones.ContainsKey(name) && ZoneNames.Find(name) is { } zone)
            return zone.Id;
        throw new FormatException(_unknownZones[name] = _unknownZones.GetValueOrDefault(name) ?? ZoneNames.Unknown(name));
    }

    /// <summary>An earlier copy of a pattern, a cron rule or a name, or else the item. Large files repeat them often.</summary>
    public T Shared<T>(T item)
    {
        if (item is not (TimePattern or CronRule or string))
            return item;
        var text = item.ToString()!;
        if (_shared.TryGetValue(text, out var earlier))
            return earlier.Equals(item) ? (T)earlier : item;
        if (_shared.Count < MostShared)
            _shared.Add(text, item);
        return item;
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
                    Slip(merge.At, $"<< merges a mapping, as in <<: *name, but found {source}");
                foreach (var member in (source as MapNode)?.Members ?? [])
                    members.TryAdd(member.Name, member);
            }
        }
        return new MapNode([.. members.Values]) { At = at };
    }

    private void Duplicate(Member again, Member first, string advice)
    {
        _repeats.TryAdd(first.At, again.At);
        Slip(again.At, $"duplicate key '{again.Key}', first given on line {first.At.Line}; {advice}");
    }

    private Node Only(IReadOnlyList<Node> roots, Position start)
    {
        foreach (var (at, message) in _slips)
            errors.Add(at, message);
        _slips.Clear();
        if (roots.Count > 1)
            throw errors.Fatal(roots[1].At, "a second YAML document starts here; put all entries in one list, with no ---");
        return roots.Count == 1 ? roots[0] : new ScalarNode("", isText: false) { At = start };
    }
}
