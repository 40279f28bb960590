using System.Collections;
using System.Globalization;
using System.Reactive;
using System.Reflection;
using System.Runtime.CompilerServices;
using VirtualClock.Schedules;

namespace VirtualClock.Testing;

/// <summary>Shows a value on one line of a message, the same in every culture.</summary>
internal static class ValueText
{
    private const int MostItems = 20;
    private const int MostCharacters = 300;
    private const int Deepest = 4;

    public static string Of(object? value)
    {
        var text = Of(value, 0).ReplaceLineEndings("\\n");
        return TextColumns.OneLine(text.Length > MostCharacters ? text[..MostCharacters] + "..." : text);
    }

    /// <summary>A type as C# writes it, without namespaces: <c>List&lt;Int32&gt;</c>.</summary>
    public static string NameOf(Type type) => type.IsGenericType
        ? $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GenericTypeArguments.Select(NameOf))}>"
        : type.Name;

    public static string List(IEnumerable<string> items, string empty = "")
    {
        var shown = items.Take(MostItems + 1).ToList();
        return shown.Count == 0 ? empty : string.Join(", ", shown.Count > MostItems ? shown.Take(MostItems).Append("...") : shown);
    }

    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>Why two values that print alike are not equal; null if they print differently.</summary>
    public static string? HiddenDifference(object? expected, object? actual)
    {
        if (expected is null || actual is null || Of(expected) != Of(actual))
            return null;
        var (wanted, found) = (expected.GetType(), actual.GetType());
        if (wanted != found && expected is not IEnumerable)
            return $"The two print alike, but the expected one is of type {NameOf(wanted)} and the actual one of type {NameOf(found)}.";
        return Shape.Of(found).ComparesByReference
            ? $"{NameOf(found)} has no Equals, so two of them are never equal: make it a record, or pass a comparer or a predicate."
            : "The two print alike, so they differ in a part that is not shown, or hold objects that have no Equals.";
    }

    private static string Of(object? value, int depth) => value switch
    {
        null => "null",
        string text => $"\"{text}\"",
        char letter => $"'{letter}'",
        bool flag => flag ? "true" : "false",
        DateTimeOffset time => TimeText.Iso(time),
        DateTime or DateOnly or TimeOnly => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
        Occurrence occurrence => $"{occurrence.Id} {TimeText.Readable(occurrence.At)}".TrimStart()
            + (occurrence.IsShifted ? $", shifted from {TimeText.Readable(occurrence.DueAt)}" : ""),
        Exception error => $"{NameOf(error.GetType())}: {error.Message}",
        IFormattable formattable => formattable.ToString(null, CultureInfo.InvariantCulture),
        _ when depth >= Deepest => "...",
        IEnumerable => Collection(value, Shape.Of(value.GetType()), depth),
        _ when Shape.Of(value.GetType()).IsEnvelope => Envelope(value, depth),
        not InnerStream when InnerStream.KeyOf(value) is { } group => $"the group {Of(group.Value, depth + 1)}",
        ITuple tuple => $"({List(Enumerable.Range(0, tuple.Length).Select(i => Of(tuple[i], depth + 1)))})",
        _ when Structure.AsPair(value) is var (key, item) => $"{Of(key, depth + 1)}: {Of(item, depth + 1)}",
        _ when HasOwnText(value.GetType()) => value.ToString() ?? "",
        _ => Members(value, depth),
    };

    private static string Collection(object value, Shape shape, int depth)
    {
        if (shape.IsXml)
            return Shape.XmlText(value);
        var items = $"[{List(shape.Items(value).Select(item => Of(item, depth + 1)))}]";
        var stored = shape.Extras.Where(extra => extra.ComputedBy is null)
            .Select(extra => $"{extra.Name} = {Of(extra.Read(value), depth + 1)}");
        return List(stored) is { Length: > 0 } members ? $"{{ {members} }} {items}" : items;
    }

    // Their own text shows a list as its type's name.
    private static string Envelope(object value, int depth)
    {
        var type = value.GetType();
        string Part(string name) => Of(type.GetProperty(name)!.GetValue(value), depth + 1);
        return type.GetProperty(nameof(Notification<int>.Kind))?.GetValue(value) switch
        {
            NotificationKind.OnNext => $"OnNext({Part("Value")})",
            NotificationKind.OnError => $"OnError({Part("Exception")})",
            NotificationKind.OnCompleted => "OnCompleted()",
            _ => $"{{ {List(type.GetProperties().Select(property => $"{property.Name} = {Part(property.Name)}"))} }}",
        };
    }

    // What the compiler writes for records follows the current culture, and shows a list as its type's name.
    private static bool HasOwnText(Type type) => type.GetMethod(nameof(ToString), Type.EmptyTypes) is { } method
        && method.DeclaringType != typeof(object) && method.DeclaringType != typeof(ValueType)
        && !method.IsDefined(typeof(CompilerGeneratedAttribute)) && !Shape.IsAnonymous(type);

    // Only stored members are read: a computed property might block or throw.
    private static string Members(object value, int depth)
    {
        var type = value.GetType();
        var properties = type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(property => Shape.IsAnonymous(type) || property.GetMethod?.IsDefined(typeof(CompilerGeneratedAttribute)) == true)
            .Select(property => (property.Name, Value: property.GetValue(value)));
        var fields = type.GetFields(BindingFlags.Public | BindingFlags.Instance)
            .Select(field => (field.Name, Value: field.GetValue(value)));
        var members = List(properties.Concat(fields).Select(member => $"{member.Name} = {Of(member.Value, depth + 1)}"));
        return Shape.IsAnonymous(type) ? $"{{ {members} }}" : members.Length == 0 ? NameOf(type) : $"{NameOf(type)} {{ {members} }}";
    }
}
