using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace VirtualClock.Testing;

/// <summary>
/// Compares values by what they hold. It looks inside collections, and inside the types whose equality the compiler wrote (records,
/// tuples, anonymous types, plain structs), since that equality compares lists by reference. Every other type decides for itself.
/// </summary>
internal sealed class Structure
{
    private const BindingFlags Declared = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly ConcurrentDictionary<Type, Shape> Shapes = new();

    // The pairs under comparison. Meeting one again is a cycle, which holds no difference that is not found elsewhere.
    private readonly HashSet<(object, object)> _open = new(EqualityComparer<(object A, object B)>.Create(
        (x, y) => ReferenceEquals(x.A, y.A) && ReferenceEquals(x.B, y.B), pair => RuntimeHelpers.GetHashCode(pair.A)));

    public static bool AreEqual(object? expected, object? actual) => AreEqual(expected, actual, null);

    public static bool IsCollection(Type type) => type.IsAssignableTo(typeof(IEnumerable)) && type != typeof(string);

    /// <summary>Whether two instances of the type are never equal.</summary>
    public static bool ComparesByReference(Type type) => EqualsOf(type).DeclaringType == typeof(object) && !ShapeOf(type).IsCollection;

    public static (object? Key, object? Value)? AsPair(object? item) => item switch
    {
        DictionaryEntry entry => (entry.Key, entry.Value),
        not null when item.GetType() is var type && Is(type, typeof(KeyValuePair<,>)) =>
            (type.GetProperty("Key")!.GetValue(item), type.GetProperty("Value")!.GetValue(item)),
        _ => null,
    };

    /// <summary>The given generic interface as the type has it, if it does.</summary>
    public static Type? Interface(Type type, Type definition) => type.GetInterfaces().Prepend(type).FirstOrDefault(t => Is(t, definition));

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

        var (wanted, found) = (ShapeOf(expected.GetType()), ShapeOf(actual.GetType()));
        if (!(wanted.IsCollection && found.IsCollection) && (wanted.Fields is null || wanted != found))
            return expected.Equals(actual);

        RuntimeHelpers.EnsureSufficientExecutionStack();
        walk ??= new Structure();
        if (!walk._open.Add((expected, actual)))
            return true;
        var equal = wanted.IsCollection
            ? walk.SameItems((IEnumerable)expected, (IEnumerable)actual, wanted, found)
            : Array.TrueForAll(wanted.Fields!, field => AreEqual(field.GetValue(expected), field.GetValue(actual), walk));
        walk._open.Remove((expected, actual));
        return equal;
    }

    private bool SameItems(IEnumerable expected, IEnumerable actual, Shape wanted, Shape found)
    {
        if (wanted == found && !Array.TrueForAll(wanted.Extras, extra => AreEqual(extra.GetValue(expected), extra.GetValue(actual), this)))
            return false;
        if (!Dimensions(expected).SequenceEqual(Dimensions(actual)))
            return false;
        var comparer = EqualityComparer<object?>.Create((a, b) => AreEqual(a, b, this));
        if (expected.Cast<object?>().SequenceEqual(actual.Cast<object?>(), comparer))
            return true;
        if (!wanted.IsUnordered && !found.IsUnordered)
            return false;

        // Only items with the same hint can be equal, which keeps large sets and dictionaries linear.
        var left = actual.Cast<object?>().GroupBy(Hint).ToDictionary(group => group.Key, group => group.ToList());
        foreach (var item in expected)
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

    private static IEnumerable<int> Dimensions(IEnumerable items) =>
        items is Array { Rank: > 1 } grid ? Enumerable.Range(0, grid.Rank).Select(grid.GetLength) : [];

    private static Shape ShapeOf(Type type) => Shapes.GetOrAdd(type, static type =>
    {
        var lineage = new List<Type>();
        for (var part = type; part is not null; part = part.BaseType)
            lineage.Add(part);
        var equals = type.GetMethod(nameof(Equals), Declared, [type]) ?? EqualsOf(type);
        var isData = equals.IsDefined(typeof(CompilerGeneratedAttribute)) || equals.DeclaringType == typeof(ValueType)
            || type.IsAssignableTo(typeof(ITuple)) || type.Name.Contains("AnonymousType", StringComparison.Ordinal);
        var isOwn = (Type part) => part.Namespace?.Split('.')[0] != nameof(System);
        var isCollection = IsCollection(type) && (!isOwn(type) || EqualsOf(type).DeclaringType == typeof(object) || isData);
        var extras = lineage.Where(isOwn).SelectMany(part => part.GetProperties(Declared & ~BindingFlags.NonPublic))
            .Where(property => property.CanRead && property.GetIndexParameters().Length == 0 && !property.PropertyType.IsByRefLike)
            .Concat(Interface(type, typeof(IGrouping<,>))?.GetProperties() ?? []);
        return new Shape(
            isData && !type.IsDefined(typeof(InlineArrayAttribute)) ? [.. lineage.SelectMany(part => part.GetFields(Declared))] : null,
            isCollection,
            type.IsAssignableTo(typeof(IDictionary)) || Interface(type, typeof(IReadOnlyDictionary<,>)) is not null
                || Interface(type, typeof(ISet<>)) is not null,
            isCollection ? [.. extras] : []);
    });

    private static MethodInfo EqualsOf(Type type) => type.GetMethod(nameof(Equals), [typeof(object)])!;

    private static bool Is(Type type, Type definition) => type.IsGenericType && type.GetGenericTypeDefinition() == definition;

    /// <summary>How to look inside one type. Extras are what a collection holds beside its items, such as a group's key.</summary>
    private sealed class Shape(FieldInfo[]? fields, bool isCollection, bool isUnordered, PropertyInfo[] extras)
    {
        public FieldInfo[]? Fields => fields;

        public bool IsCollection => isCollection;

        public bool IsUnordered => isUnordered;

        public PropertyInfo[] Extras => extras;
    }
}
