using System.Collections;
using System.Runtime.CompilerServices;

namespace VirtualClock.Testing;

/// <summary>
/// Compares values by what they hold. It looks inside collections, and inside the types whose equality the compiler wrote (records,
/// tuples, anonymous types, plain structs) and Rx's wrappers, since their equality compares lists by reference. Every other type
/// decides for itself.
/// </summary>
internal sealed class Structure
{
    // The pairs under comparison. Meeting one again is a cycle, which holds no difference that is not found elsewhere.
    private readonly HashSet<(object, object)> _open = new(EqualityComparer<(object A, object B)>.Create(
        (x, y) => ReferenceEquals(x.A, y.A) && ReferenceEquals(x.B, y.B), pair => RuntimeHelpers.GetHashCode(pair.A)));

    public static bool AreEqual(object? expected, object? actual) => AreEqual(expected, actual, null);

    public static bool IsCollection(Type type) => type.IsAssignableTo(typeof(IEnumerable)) && type != typeof(string);

    public static (object? Key, object? Value)? AsPair(object? item) => item switch
    {
        DictionaryEntry entry => (entry.Key, entry.Value),
        not null when item.GetType() is var type && Shape.Is(type, typeof(KeyValuePair<,>)) =>
            (type.GetProperty("Key")!.GetValue(item), type.GetProperty("Value")!.GetValue(item)),
        _ => null,
    };

    private static bool AreEqual(object? expected, object? actual, Structure? walk)
    {
        if (ReferenceEquals(expected, actual))
            return true;
        if (expected is null || actual is null)
            return false;
        if (expected is InnerStream stream)
            return stream.Matches(actual);
        if (expected.GetType() != actual.GetType() && Numbers.As(expected, actual.GetType()) is { } number)
            return number.Equals(actual);

        var (wanted, found) = (Shape.Of(expected.GetType()), Shape.Of(actual.GetType()));
        if (!(wanted.IsCollection && found.IsCollection) && (wanted.Fields is null || wanted != found))
            return expected.Equals(actual);
        if (wanted.IsEnvelope && expected.Equals(actual))
            return true;

        RuntimeHelpers.EnsureSufficientExecutionStack();
        walk ??= new Structure();
        if (!walk._open.Add((expected, actual)))
            return true;
        var equal = wanted.IsCollection
            ? walk.SameExtras(expected, actual, wanted, found) && walk.SameItems(expected, actual, wanted, found)
            : Array.TrueForAll(wanted.Fields!, field => AreEqual(field.GetValue(expected), field.GetValue(actual), walk));
        walk._open.Remove((expected, actual));
        return equal;
    }

    // Collections of two types are compared in the members that both have, so that an array will do for any list.
    private bool SameExtras(object expected, object actual, Shape wanted, Shape found) =>
        wanted.IsXml == found.IsXml && Array.TrueForAll(wanted.Extras, extra =>
            (wanted == found ? extra : Array.Find(found.Extras, other => other.Name == extra.Name && other.ComputedBy == extra.ComputedBy))
                is not { } twin || AreEqual(extra.Read(expected), twin.Read(actual), this));

    private bool SameItems(object expected, object actual, Shape wanted, Shape found)
    {
        if (!Dimensions(expected).SequenceEqual(Dimensions(actual)))
            return false;
        var comparer = EqualityComparer<object?>.Create((a, b) => AreEqual(a, b, this));
        if (wanted.Items(expected).SequenceEqual(found.Items(actual), comparer))
            return true;
        if (!wanted.IsUnordered && !found.IsUnordered)
            return false;

        // Only items with the same hint can be equal, which keeps large sets and dictionaries linear.
        var left = found.Items(actual).GroupBy(Hint).ToDictionary(group => group.Key, group => group.ToList());
        foreach (var item in wanted.Items(expected))
        {
            var items = left.GetValueOrDefault(Hint(item), []);
            var index = items.FindIndex(other => AreEqual(item, other, this));
            if (index < 0)
                return false;
            items.RemoveAt(index);
        }
        return left.Values.All(items => items.Count == 0);
    }

    private static int Hint(object? item) => (AsPair(item)?.Key ?? item) switch
    {
        string text => text.GetHashCode(StringComparison.Ordinal),
        IConvertible number when Numbers.IsNumeric(number.GetType()) => number.ToDouble(null).GetHashCode(),
        _ => 0,
    };

    private static IEnumerable<int> Dimensions(object items) =>
        items is Array { Rank: > 1 } grid ? Enumerable.Range(0, grid.Rank).Select(grid.GetLength) : [];
}
