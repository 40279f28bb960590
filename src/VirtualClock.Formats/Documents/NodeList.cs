using System.Collections;

namespace VirtualClock.Formats;

/// <summary>
/// The items of a list, or the documents of a file. Nodes take some twenty times the room of their text, so a long list keeps its
/// later items as bytes, and makes their nodes anew for each reader.
/// </summary>
internal sealed class NodeList : IReadOnlyList<Node>
{
    private const int MostUnpacked = 256;

    private readonly List<Node> _first = [];
    private List<byte[]>? _packed;
    private List<byte>? _buffer;

    private enum Kind
    {
        Plain,
        Text,
        List,
        Map,
    }

    public int Count => _first.Count + (_packed?.Count ?? 0);

    public Node this[int index] => index < _first.Count ? _first[index] : new Unpacker(_packed![index - _first.Count]).Node();

    public void Add(Node node)
    {
        if (_first.Count < MostUnpacked)
        {
            _first.Add(node);
            return;
        }
        (_buffer ??= []).Clear();
        Pack(node);
        (_packed ??= []).Add([.. _buffer]);
    }

    public IEnumerator<Node> GetEnumerator()
    {
        for (var i = 0; i < Count; i++)
            yield return this[i];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private void Pack(Node node)
    {
        Pack(node.At);
        switch (node)
        {
            case ScalarNode scalar:
                Pack((int)(scalar.IsText ? Kind.Text : Kind.Plain));
                Pack(scalar.Text);
                break;
            case MapNode map:
                Pack((int)Kind.Map);
                Pack(map.Members.Count);
                foreach (var member in map.Members)
                {
                    Pack(member.Key);
                    Pack(member.Value);
                    Pack(member.At);
                }
                break;
            default:
                Pack((int)Kind.List);
                Pack(node.Items.Count);
                foreach (var item in node.Items)
                    Pack(item);
                break;
        }
    }

    private void Pack(Position at)
    {
        Pack(at.Line);
        Pack(at.Column);
    }

    private void Pack(string text)
    {
        Pack(text.Length);
        foreach (var character in text)
            Pack(character);
    }

    // Seven bits to a byte, the lowest first; the eighth says that more follow.
    private void Pack(int number)
    {
        for (; number >= 0x80; number >>= 7)
            _buffer!.Add((byte)(number | 0x80));
        _buffer!.Add((byte)number);
    }

    private ref struct Unpacker(byte[] bytes)
    {
        private int _offset;

        public Node Node()
        {
            var (at, kind) = (Position(), (Kind)Number());
            if (kind == Kind.List)
            {
                var items = new NodeList();
                for (var left = Number(); left > 0; left--)
                    items.Add(Node());
                return new ListNode(items) { At = at };
            }
            if (kind != Kind.Map)
                return new ScalarNode(Text(), kind == Kind.Text) { At = at };
            var members = new Member[Number()];
            for (var i = 0; i < members.Length; i++)
                members[i] = new Member(Text(), Node(), Position());
            return new MapNode(members) { At = at };
        }

        private Position Position() => new(Number(), Number());

        private string Text()
        {
            var length = Number();
            var text = length <= 128 ? stackalloc char[length] : new char[length];
            foreach (ref var character in text)
                character = (char)Number();
            return new string(text);
        }

        private int Number()
        {
            var (number, shift) = (0, 0);
            for (; bytes[_offset] >= 0x80; shift += 7)
                number |= (bytes[_offset++] & 0x7F) << shift;
            return number | bytes[_offset++] << shift;
        }
    }
}
