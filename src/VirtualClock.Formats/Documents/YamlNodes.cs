using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace VirtualClock.Formats;

/// <summary>Reads YAML into nodes. An alias shares its anchor's node, and counts against the limits as if it were a copy.</summary>
internal sealed class YamlNodes
{
    private static readonly string[] PlainTags = ["str", "int", "float", "bool", "null", "timestamp", "seq", "map", "merge"];

    private readonly Dictionary<AnchorName, Subtree> _anchors = [];
    private readonly string _text;
    private readonly DocumentReader _document;
    private readonly Position? _within;
    private readonly Scanner _scanner;
    private readonly Parser _parser;

    private YamlNodes(string text, DocumentReader document, Position? within)
    {
        (_text, _document, _within) = (text, document, within);
        _scanner = new Scanner(new StringReader(text));
        _parser = new Parser(_scanner);
    }

    /// <param name="text">YAML documents. Empty ones are left out.</param>
    /// <param name="document">The file being read.</param>
    /// <param name="within">The position to give every node, when the text is a string inside the file.</param>
    public static NodeList Read(string text, DocumentReader document, Position? within) =>
        new YamlNodes(text, document, within).ReadStream();

    private NodeList ReadStream()
    {
        var roots = new NodeList();
        Next();
        while (Next() is DocumentStart)
        {
            if (ReadNode(Next(), depth: 0).Node is { IsNull: false } root)
                roots.Add(root);
            Next();
        }
        return roots;
    }

    private ParsingEvent Next()
    {
        try
        {
            return _parser.MoveNext() ? _parser.Current! : throw new InvalidOperationException();
        }
        catch (YamlException error)
        {
            throw Invalid(error.Start, error.End, error.Message);
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            // YamlDotNet fails in these ways on a bracket that is not closed before the next key, and on some bad escapes and tags.
            var reached = _scanner.CurrentPosition;
            throw Invalid(reached, reached, "check for a bracket or quote before this point that is not closed");
        }
    }

    private ScheduleFileException Invalid(Mark start, Mark end, string reason)
    {
        var (index, message) = YamlAdvice.For(_text, (int)start.Index, (int)end.Index, reason);
        return _document.Errors.Fatal(_within ?? Position.Of(_text, index), message);
    }

    private Subtree ReadNode(ParsingEvent first, int depth)
    {
        var at = _within ?? new Position((int)first.Start.Line, (int)first.Start.Column);
        if (first is AnchorAlias alias)
            return Resolve(alias, at, depth);
        if (first is not NodeEvent start)
            throw Invalid(first.Start, first.End, "a value is missing");
        var tag = start.Tag.IsEmpty || start.Tag.IsNonSpecific ? null : start.Tag.Value.Replace("tag:yaml.org,2002:", "");
        if (tag is not null && !PlainTags.Contains(tag))
            _document.Tag(at, tag);
        var subtree = start switch
        {
            Scalar scalar => new Subtree(
                _document.Scalar(scalar.Value, scalar.Style != ScalarStyle.Plain || tag == "str", at),
                1 + (scalar.Value.Length / Limits.CharactersPerNode),
                Height: 0),
            MappingStart map => ReadMap(map, at, depth + 1),
            _ => ReadList(at, depth + 1),
        };
        if (!start.Anchor.IsEmpty)
            _anchors[start.Anchor] = subtree;
        return subtree;
    }

    private Subtree Resolve(AnchorAlias alias, Position at, int depth)
    {
        if (!_anchors.TryGetValue(alias.Value, out var target))
            throw _document.Errors.Fatal(at, YamlAdvice.ForUnknownAlias(alias.Value.Value));
        _document.CheckDepth(depth + target.Height, at);
        _document.CountAlias(target.Size, at);
        return target;
    }

    private Subtree ReadList(Position at, int depth)
    {
        _document.CheckDepth(depth, at);
        var (items, size, height, barePairs) = (new NodeList(), 1L, 0, 0);
        while (Next() is var next and not SequenceEnd)
        {
            var item = ReadNode(next, depth);
            if (IsBarePair(next) && ++barePairs == 2)
                _document.Slip(at, YamlAdvice.BarePairs);
            if (next is Scalar { Style: ScalarStyle.Plain } plain && plain.End.Line > plain.Start.Line && plain.Value.Contains(" - "))
                _document.Slip(item.Node.At, YamlAdvice.SwallowedItem);
            items.Add(item.Node);
            (size, height) = (size + item.Size, Math.Max(height, item.Height));
        }
        return new Subtree(new ListNode(items) { At = at }, size, height + 1);
    }

    private bool IsBarePair(ParsingEvent item) =>
        item is MappingStart { Style: MappingStyle.Flow, Anchor.IsEmpty: true, Tag.IsEmpty: true } && _text[(int)item.Start.Index] != '{';

    private Subtree ReadMap(MappingStart start, Position at, int depth)
    {
        _document.CheckDepth(depth, at);
        var (members, size, height) = (new List<Member>(), 1L, 0);
        while (Next() is var next and not MappingEnd)
        {
            var key = ReadNode(next, depth);
            var value = ReadNode(Next(), depth);
            (size, height) = (size + key.Size + value.Size, Math.Max(height, value.Height));
            if (key.Node is not ScalarNode name)
                _document.Slip(key.Node.At, $"a key must be a name, but found {key.Node}");
            else if (start.Style == MappingStyle.Flow && value.Node.IsNull && !HasColon(next))
                _document.Slip(name.At, YamlAdvice.ForKeyWithoutColon(name.Text, members.LastOrDefault()));
            else
                members.Add(new Member(name.Text, value.Node, name.At));
        }
        return new Subtree(_document.Map(members, at), size, height + 1);
    }

    private bool HasColon(ParsingEvent key) => _text.AsSpan((int)key.End.Index).TrimStart() is [':', ..];

    /// <summary>A node, with the number of nodes and the levels of nesting that it would have if its aliases were written out.</summary>
    private readonly record struct Subtree(Node Node, long Size, int Height);
}
