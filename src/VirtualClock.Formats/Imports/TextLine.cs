namespace VirtualClock.Formats;

/// <summary>A line that is not blank, without the white space around it, and where it starts.</summary>
internal readonly record struct TextLine(string Text, Position At)
{
    public bool IsComment => Text[0] == '#';

    /// <summary>The lines of a text, whatever its line ends.</summary>
    public static IEnumerable<TextLine> All(string text) => Cut(text, int.MaxValue);

    /// <summary>The lines that are not <c>#</c> comments.</summary>
    public static IEnumerable<TextLine> Significant(string text) => All(text).Where(line => !line.IsComment);

    /// <summary>Enough of each of those lines to tell a format by. A whole JSON file may be one line.</summary>
    public static IEnumerable<TextLine> Openings(string text) => Cut(text, 1000).Where(line => !line.IsComment);

    public Position PositionOf(int index) => At with { Column = At.Column + index };

    private static IEnumerable<TextLine> Cut(string text, int longest)
    {
        for (int start = 0, number = 1; start < text.Length; number++)
        {
            var length = text.AsSpan(start).IndexOfAny('\n', '\r') is >= 0 and var end ? end : text.Length - start;
            var indent = length - text.AsSpan(start, length).TrimStart().Length;
            if (indent < length)
                yield return new(text.Substring(start + indent, Math.Min(length - indent, longest)).TrimEnd(), new(number, indent + 1));
            start += length + (text.AsSpan(start + length).StartsWith("\r\n") ? 2 : 1);
        }
    }
}
