using System.Collections;

namespace VirtualClock.Schedules;

/// <summary>Makes the lists that records hold.</summary>
internal static class ValueList
{
    /// <summary>A private copy of a caller's items, none of which may be null.</summary>
    public static ValueList<T> Of<T>(IEnumerable<T> items, string name)
    {
        ArgumentNullException.ThrowIfNull(items, name);
        if (items is ValueList<T> list)
            return list;
        T[] copy = [.. items];
        return Array.FindIndex(copy, item => item is null) is >= 0 and var index
            ? throw new ArgumentException($"item {index} of {name} is null; remove it", name)
            : new ValueList<T>(copy);
    }
}

/// <summary>An immutable list that compares by its items, so that a record which holds one compares by value.</summary>
internal sealed class ValueList<T>(T[] items) : IReadOnlyList<T>, IEquatable<ValueList<T>>
{
    public static readonly ValueList<T> Empty = new([]);

    private readonly T[] _items = items;

    public int Count => _items.Length;

    public T this[int index] => _items[index];

    public bool Equals(ValueList<T>? other) => other is not null && _items.SequenceEqual(other._items);

    public override bool Equals(object? obj) => Equals(obj as ValueList<T>);

    public override int GetHashCode() => _items.Aggregate(Count, HashCode.Combine);

    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)_items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() => $"[{string.Join(", ", _items)}]";
}
