using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace VirtualClock.Formats;

/// <summary>Reads JSON, with the comments and trailing commas that editors allow, into nodes.</summary>
internal ref partial struct JsonNodes
{
    // One level more than the limit, so that the limit is met here first and gets its own message.
    private static readonly JsonReaderOptions Options =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = Limits.Depth + 1 };

    private readonly ReadOnlySpan<byte> _bytes;
    private readonly DocumentReader _document;
    private Utf8JsonReader _reader;
    private int _offset;
    private Position _position = Position.Start;

    private JsonNodes(byte[] bytes, DocumentReader document)
    {
        _bytes = bytes;
        _document = document;
        _reader = new Utf8JsonReader(bytes, Options);
    }

    /// <summary>The document, or null if the text is for the YAML reader.</summary>
    public static Node? TryRead(string text, DocumentReader document)
    {
        if (text.AsSpan().TrimStart() is not ['{' or '[' or '/', ..])
            return null;
        var nodes = new JsonNodes(Encoding.UTF8.GetBytes(text), document);
        return nodes.IsJson() ? nodes.ReadDocument() : null;
    }

    // YAML's flow style also starts with a bracket. Text is broken JSON, not YAML, unless what stops JSON is something of YAML's.
    private bool IsJson()
    {
        var scout = _reader;
        try
        {
            while (scout.Read())
                _document.CheckDepth(scout.CurrentDepth + (IsOpening(scout.TokenType) ? 1 : 0), PositionOf(scout.TokenStartIndex));
            (_offset, _position) = (0, Position.Start);
            return true;
        }
        catch (JsonException error)
        {
            var offset = OffsetOf(error);
            var token = _bytes[(int)Math.Min(scout.BytesConsumed, offset)..].TrimStart(" \t\r\n,:"u8);
            var hasComments = _bytes.TrimStart(" \t\r\n"u8) is [(byte)'/', ..];
            if (!hasComments && token is [not ((byte)'"' or (byte)'{' or (byte)'}' or (byte)'[' or (byte)']'), ..])
                return false;
            (_offset, _position) = (0, Position.Start);
            var reason = token.IsEmpty ? "the text ends before every { and [ is closed" : ReaderDetails().Replace(error.Message, "");
            throw _document.Errors.Fatal(PositionOf(offset), $"invalid JSON: {reason}");
        }
    }

    private static bool IsOpening(JsonTokenType token) => token is JsonTokenType.StartArray or JsonTokenType.StartObject;

    private Node ReadDocument()
    {
        _reader.Read();
        return ReadNode();
    }

    private Node ReadNode()
    {
        var at = PositionOf(_reader.TokenStartIndex);
        switch (_reader.TokenType)
        {
            case JsonTokenType.StartArray:
                var items = new NodeList();
                while (_reader.Read() && _reader.TokenType != JsonTokenType.EndArray)
                    items.Add(ReadNode());
                return new ListNode(items) { At = at };
            case JsonTokenType.StartObject:
                List<Member> members = [];
                while (_reader.Read() && _reader.TokenType != JsonTokenType.EndObject)
                {
                    var key = ReadString(PositionOf(_reader.TokenStartIndex));
                    _reader.Read();
                    members.Add(new Member(key.Text, ReadNode(), key.At));
                }
                return _document.Map(members, at);
            case JsonTokenType.String:
                return ReadString(at);
            default:
                return _document.Scalar(Encoding.UTF8.GetString(_reader.ValueSpan), isText: false, at);
        }
    }

    private readonly ScalarNode ReadString(Position at)
    {
        try
        {
            return _document.Scalar(_reader.GetString()!, isText: true, at);
        }
        catch (InvalidOperationException)
        {
            throw _document.Errors.Fatal(at, @"invalid JSON: a \u escape is half of a surrogate pair; write both halves, or the character");
        }
    }

    // Offsets only grow, so counting on from the last one keeps reading linear.
    private Position PositionOf(long offset)
    {
        var (line, column) = _position;
        for (; _offset < offset; _offset++)
        {
            if (_bytes[_offset..] is [(byte)'\n', ..] or [(byte)'\r', not (byte)'\n', ..])
                (line, column) = (line + 1, 1);
            else if (_bytes[_offset] is < 0x80 or >= 0xC0)
                column += _bytes[_offset] >= 0xF0 ? 2 : 1;
        }
        return _position = new Position(line, column);
    }

    private readonly int OffsetOf(JsonException error)
    {
        var offset = 0;
        for (var line = 0; line < error.LineNumber; line++)
            offset += _bytes[offset..].IndexOf((byte)'\n') + 1;
        return (int)Math.Min(_bytes.Length, offset + error.BytePositionInLine ?? 0);
    }

    [GeneratedRegex(@"\.? LineNumber: .*$")]
    private static partial Regex ReaderDetails();
}
