using System.Text.RegularExpressions;

namespace VirtualClock.Formats;

/// <summary>Says what to write instead, for the slips in YAML that schedules invite.</summary>
internal static partial class YamlAdvice
{
    /// <summary>Where the mistake is, and the message, for a syntax error that the parser met between two indexes.</summary>
    public static (int Index, string Message) For(string text, int start, int end, string reason)
    {
        (start, end) = (Math.Clamp(start, 0, text.Length), Math.Clamp(end, 0, text.Length));
        if (reason.Contains("tab", StringComparison.Ordinal) && TabIndent().Match(text, LineStart(text, start)) is { Success: true } tab)
            return (tab.Index + tab.Length - 1, "invalid YAML: this line is indented with a tab; indent with spaces");
        var line = LineStart(text, start);
        if (ReservedStart().Match(text, line, Math.Min(text.Length, Math.Max(start, end) + 2) - line) is { Success: true } reserved)
        {
            return (reserved.Index,
                $"invalid YAML: a value that starts with {text[reserved.Index]} must be in quotes, as in cron: \"*/5 * * * *\"");
        }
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

    private static int LineStart(string text, int index) => text.AsSpan(0, index).LastIndexOfAny('\n', '\r') + 1;

    [GeneratedRegex(@"^ *\t", RegexOptions.Multiline)]
    private static partial Regex TabIndent();

    [GeneratedRegex(@"(?:[@`%]|\*(?![\w-]))(?<=[:-] +.)")]
    private static partial Regex ReservedStart();

    [GeneratedRegex(@"^While [^,]*, ")]
    private static partial Regex Preamble();
}
