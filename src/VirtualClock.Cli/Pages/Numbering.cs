using System.Text.Json;

namespace VirtualClock.Cli;

/// <summary>A JSON array in which each item stands once, and is named by its index.</summary>
/// <param name="json">Writes an item.</param>
internal sealed class Numbering<T>(Func<T, string> json)
    where T : notnull
{
    private readonly Dictionary<T, int> _indexes = [];
    private readonly List<string> _items = [];

    public long Bytes { get; private set; }

    public int this[T item]
    {
        get
        {
            if (_indexes.TryGetValue(item, out var index))
                return index;
            _items.Add(json(item));
            Bytes += _items[^1].Length + 1;
            return _indexes[item] = _items.Count - 1;
        }
    }

    public void Write(Utf8JsonWriter writer, string name)
    {
        writer.WritePropertyName(name);
        writer.WriteRawValue($"[{string.Join(',', _items)}]");
    }
}
