namespace VirtualClock.Formats;

/// <summary>The values of one mapping, for a thing whose constructor needs them all at once. Mistakes are logged.</summary>
internal sealed class Fields
{
    private readonly Value _mapping;
    private readonly KeySet _keys;
    private readonly List<Value> _values;
    private readonly int _errorsBefore;

    public Fields(Value mapping, KeySet keys, Func<Member, string?>? advise = null)
    {
        (_mapping, _keys) = (mapping, keys);
        _values = keys.Read(mapping.Members, mapping.Document, advise);
        _errorsBefore = mapping.Errors.Count;
    }

    public bool Has(string key) => Find(key) is { Node.IsNull: false };

    /// <summary>The value of a key, or the type's default if it is missing, empty or refused.</summary>
    public T? Optional<T>(string key, Func<Value, T> read) =>
        Find(key) is { Node.IsNull: false } value && value.Errors.Try(value.Node.At, () => read(value), out var result) ? result : default;

    /// <summary>The value of a key that must be there. If it is not, <see cref="Make"/> never uses the result.</summary>
    public T Required<T>(string key, string example, Func<Value, T> read)
    {
        if (!Has(key))
            Refuse(key, $"{_keys.Owner} needs a value for {key}, as in {key}: {example}");
        return Optional(key, read)!;
    }

    /// <summary>Logs a mistake at a key's value, or at the mapping if it lacks the key.</summary>
    public void Refuse(string key, string message) => _mapping.Errors.Add(PositionOf(key), message);

    /// <summary>Builds the thing if all its values were good. A refusal is logged at the value of the first key.</summary>
    public T? Make<T>(Func<T> make)
        where T : class =>
        _mapping.Errors.Count == _errorsBefore && _mapping.Errors.Try(PositionOf(_keys.Keys[0]), make, out var made) ? made : null;

    private Position PositionOf(string key) => (Find(key) ?? _mapping).Node.At;

    private Value? Find(string key) => _values.FindIndex(value => value.Key == key) is >= 0 and var index ? _values[index] : null;
}
