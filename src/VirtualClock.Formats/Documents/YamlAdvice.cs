using System.Text.RegularExpressions;

namespace VirtualClock.Formats;

/// <summary>Says what to write instead, for the slips in YAML that schedules invite.</summary>
internal static partial class YamlAdvice
{
    public const string BarePairs =
        "in [ ], each key would be an item of its own; put { } around the keys that belong together, as in [{ hour: 9, minute: 30 }]";

    public const string SwallowedItem = "the next item is indented further, so it would become part of this one; line up the dashes";

    /// <summary>Where the mistake is, and the message, for a syntax error that the parser met between two indexes.</summary>
    public static (int Index, string Message) For(string text, int start, int end, string reason)
    {
        (start, end) = (Math.Clamp(start, 0, text.Length), Math.Clamp(end, 0, text.Length));
        if (reason.Contains("tab", StringComparison.Ordinal) && TabIndent().Match(text, LineStart(text, start)) is { Success: true } tab)
            return (tab.Index + tab.Length - 1, "invalid YAML: this line is indented with a tab; indent with spaces");
        if (text.AsSpan(start).StartsWith("```"))
            return (start, "invalid YAML: this is a Markdown code fence; remove the lines that start with ```");

        // The parser only notices on the next line that a key did not end.
        var line = LineStart(text, start);
        var above = LineStart(text, text.AsSpan(0, line).TrimEnd().Length);
        if (SpecialSpace().Match(text, above, Math.Max(start, end) - above) is { Success: true } space)
            return (space.Index, "invalid YAML: this is a no-break or other special space; write a plain one");
        if (ReservedStart().Match(text, line, Math.Min(text.Length, Math.Max(start, end) + 2) - line) is { Success: true } reserved)
            return (reserved.Index, NeedsQuotes(text[reserved.Index]));
        reason = Preamble().Replace(reason, "").TrimEnd('.');
        var advice = reason switch
        {
            _ when reason.Contains("expected key", StringComparison.Ordinal) || reason.Contains("'-'", StringComparison.Ordinal) =>
                "; check the indentation, and that each key ends with a colon and a space",
            _ when reason.Contains("mapping", StringComparison.OrdinalIgnoreCase) =>
                "; check the indentation, and put a value that holds ': ' in quotes",
            _ when reason.Contains("end of stream", StringComparison.Ordinal) => "; close the quote that starts here",
            _ => "",
        };
        return (start, $"invalid YAML: {reason}{advice}");
    }

    /// <summary>In <c>{ day_of_week: sat,sun }</c>, YAML sees the value <c>sat</c> and then a key <c>sun</c>.</summary>
    public static string ForKeyWithoutColon(string key, Member? previous) => key.Contains(':', StringComparison.Ordinal)
        ? $"'{key}' needs a space after its colon"
        : previous is { Value: ScalarNode value }
            ? $"'{key}' stands alone, because a comma ends a value inside {{ }}; use quotes, as in {previous.Key}: \"{value.Text},{key}\""
            : $"'{key}' has no value; write a colon and a value after it";

    public static string ForUnknownAlias(string name) => char.IsLetterOrDigit(name[0])
        ? $"the alias *{name} has no complete &{name} before it; if this is text, put the value in quotes"
        : NeedsQuotes('*');

    private static string NeedsQuotes(char first) =>
        $"invalid YAML: a value that starts with {first} must be in quotes, as in cron: \"*/5 * * * *\"";

    private static int LineStart(string text, int index) => text.AsSpan(0, index).LastIndexOfAny('\n', '\r') + 1;

    [GeneratedRegex(@"^ *\t", RegexOptions.Multiline)]
    private static partial Regex TabIndent();

    [GeneratedRegex(@"(?:[@`%]|\*(?![\w-]))(?<=[:-] +.)")]
    private static partial Regex ReservedStart();

    [GeneratedRegex(@"[\p{Zs}-[ ]](?<=(?:^ *|[:-]).)", RegexOptions.Multiline)]
    private static partial Regex SpecialSpace();

    [GeneratedRegex(@"^While [^,]*, ")]
    private static partial Regex Preamble();
}
