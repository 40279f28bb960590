using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Specialized;
using System.Reactive;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Xml;
using Microsoft.Reactive.Testing;

namespace VirtualClock.Testing;

/// <summary>How to look inside the values of one type, for comparing them and for printing them.</summary>
internal sealed class Shape
{
    private const BindingFlags Public = BindingFlags.Instance | BindingFlags.Public | BindingFlags.DeclaredOnly;
    private const BindingFlags Declared = Public | BindingFlags.NonPublic;

    private static readonly ConcurrentDictionary<Type, Shape> Known = new();

    private Shape(Type type)
    {
        var lineage = new List<Type>();
        for (var part = type; part is not null; part = part.BaseType)
            lineage.Add(part);
        var objectEquals = type.GetMethod(nameof(Equals), [typeof(object)])!;
        var equals = type.GetMethod(nameof(Equals), Declared, [type]) ?? objectEquals;
        IsEnvelope = type.IsGenericType && IsRxEnvelope(type);
        var isData = equals.IsDefined(typeof(CompilerGeneratedAttribute)) || equals.DeclaringType == typeof(ValueType)
            || type.IsAssignableTo(typeof(ITuple)) || IsAnonymous(type) || IsEnvelope;

        // The one field of a buffer is only its first item.
        if (isData && !type.IsDefined(typeof(InlineArrayAttribute)) && !type.IsDefined(typeof(UnsafeValueTypeAttribute)))
            Fields = [.. lineage.SelectMany(part => part.GetFields(Declared))];
        IsCollection = Structure.IsCollection(type) && (!IsUsers(type) || objectEquals.DeclaringType == typeof(object) || isData);
        ComparesByReference = !IsCollection && objectEquals.DeclaringType == typeof(object);
        if (!IsCollection)
            return;

        IsUnordered = type.IsAssignableTo(typeof(IDictionary)) || Interface(type, typeof(IReadOnlyDictionary<,>)) is not null
            || Interface(type, typeof(IDictionary<,>)) is not null || Interface(type, typeof(ISet<>)) is not null
            || Interface(type, typeof(IReadOnlySet<>)) is not null;
        Extras = [.. lineage.Where(part => IsUsers(part) && !part.IsDefined(typeof(CompilerGeneratedAttribute))).SelectMany(Members)];
        if (Interface(type, typeof(IGrouping<,>))?.GetProperty("Key") is { } key)
            Extras = [new Extra(key.Name, null, key.GetValue), .. Extras.Where(extra => extra.Name != key.Name)];

        // These enumerate only a part of what they hold. Going by name keeps their assemblies unloaded until a test has such a value.
        if (lineage.Exists(part => part.FullName == "System.Xml.XmlNode"))
            (IsXml, Extras) = (true, [.. XmlParts(), .. Extras]);
        else if (lineage.Exists(part => part.FullName == "System.Collections.Specialized.NameObjectCollectionBase"))
            (IsUnordered, Items) = (true, NamedItems);
    }

    /// <summary>All the fields, if the type is plain data whose own equality would compare a list by reference.</summary>
    public FieldInfo[]? Fields { get; }

    /// <summary>Whether it is one of the wrappers that Rx puts around a value, such as <see cref="Timestamped{T}"/>.</summary>
    public bool IsEnvelope { get; }

    public bool IsCollection { get; }

    public bool IsUnordered { get; }

    public bool IsXml { get; }

    /// <summary>Whether two instances are never equal.</summary>
    public bool ComparesByReference { get; }

    /// <summary>What a collection holds beside its items, such as a group's key.</summary>
    public Extra[] Extras { get; } = [];

    public Func<object, IEnumerable<object?>> Items { get; } = static items => ((IEnumerable)items).Cast<object?>();

    public static Shape Of(Type type) => Known.GetOrAdd(type, static type => new Shape(type));

    /// <summary>The given generic interface as the type has it, if it does.</summary>
    public static Type? Interface(Type type, Type definition) => type.GetInterfaces().Prepend(type).FirstOrDefault(t => Is(t, definition));

    public static bool Is(Type? type, Type definition) => type is { IsGenericType: true } && type.GetGenericTypeDefinition() == definition;

    public static bool IsAnonymous(Type type) => type.Name.Contains("AnonymousType", StringComparison.Ordinal);

    public static string XmlText(object node) => ((XmlNode)node).OuterXml;

    private static bool IsUsers(Type type) => !type.IsArray && type.Namespace?.Split('.')[0] != nameof(System);

    private static bool IsRxEnvelope(Type type) =>
        Is(type, typeof(Timestamped<>)) || Is(type, typeof(TimeInterval<>)) || Is(type, typeof(Recorded<>))
        || Is(type, typeof(EventPattern<>)) || Is(type, typeof(EventPattern<,>))
        || (Is(type.BaseType, typeof(Notification<>)) && type.Assembly == typeof(Notification).Assembly);

    private static IEnumerable<Extra> Members(Type type) => type.GetProperties(Public)
        .Where(property => property.CanRead && property.GetIndexParameters().Length == 0 && !property.PropertyType.IsByRefLike)
        .Select(property => new Extra(
            property.Name, property.GetMethod!.IsDefined(typeof(CompilerGeneratedAttribute)) ? null : type, property.GetValue))
        .Concat(type.GetFields(Public).Select(member => new Extra(member.Name, null, member.GetValue)));

    private static Extra[] XmlParts() =>
    [
        new(nameof(XmlNode), null, value => value is XmlNode node ? (node.NodeType, node.NamespaceURI, node.LocalName, node.Value) : null),
        new(nameof(XmlNode.Attributes), null, value => ((XmlNode)value).Attributes?.Cast<XmlAttribute>()
            .Where(attribute => attribute.Prefix != "xmlns" && attribute.Name != "xmlns")
            .Select(attribute => (attribute.NamespaceURI, attribute.LocalName, attribute.Value)).ToHashSet()),
    ];

    private static IEnumerable<object?> NamedItems(object collection)
    {
        var named = (NameObjectCollectionBase)collection;
        var get = typeof(NameObjectCollectionBase).GetMethod("BaseGet", Declared, [typeof(int)])!;
        return Enumerable.Range(0, named.Count).Select(i => (object?)KeyValuePair.Create(
            named.Keys[i], named is NameValueCollection strings ? strings.GetValues(i) : get.Invoke(named, [i])));
    }

    /// <summary>A member of a collection.</summary>
    /// <param name="Name">Its name.</param>
    /// <param name="ComputedBy">The type whose code computes it; null if it is only stored, so that reading it runs nobody's code.</param>
    /// <param name="Read">Reads it from a collection.</param>
    internal sealed record Extra(string Name, Type? ComputedBy, Func<object, object?> Read);
}
