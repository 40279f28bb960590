using System.Collections;

namespace VirtualClock.Formats;

/// <summary>How a record stands in a file: one row per key, which both reads and writes it, so the two cannot drift apart.</summary>
/// <param name="owner">How a message names the mapping: "an entry".</param>
internal sealed class Form<T>(string owner) : IEnumerable<string>
{
    private readonly Dictionary<string, (Func<T, Value, T> Read, Func<T, Node?>? Write, bool TakesNull, int Order)> _rows = [];

    public KeySet Keys => field ??= new KeySet(owner, [.. _rows.Keys]);

    /// <param name="key">The key.</param>
    /// <param name="read">Gives a copy of the record with the value set.</param>
    /// <param name="write">Gives the value, or null to leave the key out.</param>
    /// <param name="takesNull">Whether an empty value means something. If not, it is the same as no key.</param>
    public void Add(string key, Func<T, Value, T> read, Func<T, Node?>? write = null, bool takesNull = false) =>
        _rows.Add(key, (read, write, takesNull, _rows.Count));

    /// <summary>Sets each key of a mapping on a record. A refused value is logged and skipped, so the rest get checked too.</summary>
    public T Read(Value mapping, T record, Func<Member, string?>? advise = null)
    {
        // In the order of the rows, so that a row can build on those above it whatever the file's order.
        foreach (var value in Keys.Read(mapping.Members, mapping.Document, advise).OrderBy(value => _rows[value.Key].Order))
        {
            var (read, _, takesNull, _) = _rows[value.Key];
            if ((takesNull || !value.Node.IsNull) && value.Errors.Try(value.Node.At, () => read(record, value), out var changed))
                record = changed;
        }
        return record;
    }

    public MapNode Write(T record) =>
        new([.. from row in _rows let node = row.Value.Write?.Invoke(record) where node is not null select new Member(row.Key, node)]);

    public IEnumerator<string> GetEnumerator() => _rows.Keys.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
