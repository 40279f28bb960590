using System.Globalization;
using System.Text.RegularExpressions;
using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Makes the nodes that are written. Null in gives null out, which leaves a key out.</summary>
internal static partial class Nodes
{
    public static readonly Node Null = new ScalarNode("null", isText: false);

    /// <exception cref="NotSupportedException">The text holds half of a surrogate pair, which no encoding can store.</exception>
    public static Node? Text(string? text) =>
        text is null ? null
        : text.Any(char.IsSurrogate) && string.Concat(text.EnumerateRunes()) is var repaired && repaired != text
            ? throw new NotSupportedException($"'{repaired}' holds half of a surrogate pair, which is not valid Unicode")
            : new ScalarNode(text, isText: true);

    public static Node? Integer(int? number) => number is { } value ? Plain(value.ToString(CultureInfo.InvariantCulture)) : null;

    public static Node? Boolean(bool? flag) => flag is { } value ? Plain(value ? "true" : "false") : null;

    public static Node? Span(TimeSpan? span) => span is { } value ? Text(TimeText.Span(value)) : null;

    /// <summary>A list, or null if it would be empty.</summary>
    public static Node? List<T>(IReadOnlyList<T> items, Func<T, Node?> write) =>
        items.Count == 0 ? null : new ListNode([.. items.Select(item => write(item)!)]);

    /// <summary>A number or a boolean if the text is one as JSON writes it, else text.</summary>
    public static Node? Inferred(string? text) => text is not null && NumberOrBoolean().IsMatch(text) ? Plain(text) : Text(text);

    private static ScalarNode Plain(string text) => new(text, isText: false);

    [GeneratedRegex(@"^(true|false|-?(0|[1-9][0-9]*)(\.[0-9]+)?(E-[0-9]+)?)\z")]
    private static partial Regex NumberOrBoolean();
}
