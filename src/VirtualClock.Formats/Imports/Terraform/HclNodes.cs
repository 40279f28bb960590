namespace VirtualClock.Formats;

/// <summary>
/// Reads Terraform's language into the nodes of its JSON syntax: a block's labels are nested mappings, and an expression that is no
/// literal is the text <c>${...}</c>. A kind of block may come again, so here the keys of a mapping are not distinct.
/// </summary>
internal sealed class HclNodes
{
    private readonly DocumentReader _document;
    private readonly HclScanner _scanner;
    private HclToken _next;

    private HclNodes(DocumentReader document)
    {
        (_document, _scanner) = (document, new HclScanner(document));
        Take();
    }

    public static MapNode Read(DocumentReader document) => new HclNodes(document).ReadBody(Position.Start, depth: 0);

    private HclToken Take()
    {
        (var taken, _next) = (_next, _scanner.Next());
        return taken;
    }

    private ScheduleFileException Expected(string what) => _document.Errors.Fatal(
        _next.At, $"invalid Terraform: expected {what}, but found {(_next.Kind == HclKind.End ? "the end" : $"'{_next.Text}'")}");

    private MapNode ReadBody(Position at, int depth)
    {
        _document.CheckDepth(depth, at);
        List<Member> members = [];
        while (depth == 0 ? _next.Kind != HclKind.End : !_next.Is("}"))
        {
            if (_next.Kind == HclKind.End)
                throw _scanner.Unclosed(at, "block");
            if (_next.Is("\n"))
                Take();
            else if (_next.Kind == HclKind.Word && Take() is var name)
                members.Add(new Member(name.Text, _next.Is("=") ? ReadValue(depth) : ReadBlock(depth + 1), name.At));
            else
                throw Expected("the name of an argument or a block");
        }
        Take();
        return new MapNode(members) { At = at };
    }

    private MapNode ReadBlock(int depth)
    {
        _document.CheckDepth(depth, _next.At);
        if (_next.Is("{"))
            return ReadBody(Take().At, depth);
        var label = _next.Kind is HclKind.Word or HclKind.Text ? Take() : throw Expected("= and a value, or {");
        return new MapNode([new Member(label.Text, ReadBlock(depth + 1), label.At)]) { At = label.At };
    }

    // It starts at the equals sign, and ends before the line end, comma or brace that ends the expression.
    private Node ReadValue(int depth)
    {
        Take();
        var (first, isLiteral) = (_next, IsLiteral(_next));
        if (AtEnd())
            throw Expected("a value");
        Node? value = first.Is("{") ? ReadObject(Take().At, depth + 1)
            : isLiteral ? new ScalarNode(Take().Text, first.Kind == HclKind.Text) { At = first.At }
            : null;
        if (value is not null && AtEnd())
            return value;
        SkipExpression();
        return new ScalarNode("${...}", isText: true) { At = first.At };

        static bool IsLiteral(HclToken token) => token.Kind == HclKind.Text
            || (token.Kind == HclKind.Word && token.Text is "true" or "false" or "null" or [>= '0' and <= '9', ..]);
    }

    // What is no plain pair, such as a for expression or a computed key, is passed over.
    private MapNode ReadObject(Position at, int depth)
    {
        _document.CheckDepth(depth, at);
        List<Member> members = [];
        while (!_next.Is("}"))
        {
            if (_next.Kind == HclKind.End)
                throw _scanner.Unclosed(at, "brace");
            if (_next.Is("\n,"))
                Take();
            else if (_next.Kind != HclKind.Mark && Take() is var key && _next.Is("=:"))
                members.Add(new Member(key.Text, ReadValue(depth), key.At));
            else
                SkipExpression(untilBrace: true);
        }
        Take();
        return new MapNode(members) { At = at };
    }

    private bool AtEnd() => _next.Kind == HclKind.End || _next.Is("\n,}");

    private void SkipExpression(bool untilBrace = false)
    {
        for (var open = new Stack<Position>(); open.Count > 0 || !AtEnd() || (untilBrace && _next.Is("\n,")); Take())
        {
            if (_next.Kind == HclKind.End)
                throw _scanner.Unclosed(open.Peek(), "bracket");
            if (_next.Is("([{"))
                open.Push(_next.At);
            else if (_next.Is(")]}") && !open.TryPop(out _))
                throw Expected("a value");
        }
    }
}
