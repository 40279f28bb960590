using System.Text;

namespace VirtualClock.Formats;

/// <summary>One unfolded line of a calendar: <c>NAME;PARAMETER=x:value</c>.</summary>
/// <param name="name">The name in capitals.</param>
/// <param name="text">The whole line.</param>
/// <param name="valueIndex">Where the value starts in it.</param>
/// <param name="at">Where the line starts in the file.</param>
/// <param name="folds">Where each continuation starts, in the line and in the file.</param>
internal sealed class Property(string name, string text, int valueIndex, Position at, (int Index, Position At)[] folds)
{
    public string Name => name;

    public Position At => at;

    /// <summary>The value, with its escapes.</summary>
    public string Raw => text[valueIndex..];

    /// <summary>The value as one word to compare.</summary>
    public string Word => Raw.Trim().ToUpperInvariant();

    /// <summary>The value as text.</summary>
    public string Text => Unescape(Raw);

    /// <summary>The items between commas that are not escaped, each with its place in the file.</summary>
    public IEnumerable<(string Text, Position At)> Items()
    {
        for (int start = valueIndex, end = start; end <= text.Length; end++)
        {
            if (end < text.Length && text[end] != ',')
            {
                end += text[end] == '\\' && end + 1 < text.Length ? 1 : 0;
                continue;
            }
            if (!text.AsSpan(start, end - start).IsWhiteSpace())
                yield return (Unescape(text[start..end]), PositionOf(start - valueIndex));
            start = end + 1;
        }
    }

    /// <summary>The place in the file of a character of the value.</summary>
    public Position PositionOf(int index)
    {
        var (low, high) = (0, folds.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = folds[middle].Index <= valueIndex + index ? (middle + 1, high) : (low, middle);
        }
        var (start, place) = low == 0 ? (0, at) : folds[low - 1];
        return place with { Column = place.Column + valueIndex + index - start };
    }

    /// <summary>A parameter's value without its quotes, or null.</summary>
    public string? Parameter(string key)
    {
        for (var rest = text.AsSpan(name.Length, valueIndex - 1 - name.Length); !rest.IsEmpty;)
        {
            var end = IndexOutsideQuotes(rest, ';') is >= 0 and var found ? found : rest.Length;
            if (rest[..end].IndexOf('=') is >= 0 and var equals && rest[..equals].Trim().Equals(key, StringComparison.OrdinalIgnoreCase))
                return Unescape(rest[(equals + 1)..end].Trim().Trim('"').ToString());
            rest = rest[Math.Min(end + 1, rest.Length)..];
        }
        return null;
    }

    public static int IndexOutsideQuotes(ReadOnlySpan<char> text, char mark)
    {
        for (var (i, isQuoted) = (0, false); i < text.Length; i++)
        {
            if (text[i] == mark && !isQuoted)
                return i;
            isQuoted ^= text[i] == '"';
        }
        return -1;
    }

    private static string Unescape(string value)
    {
        if (!value.Contains('\\', StringComparison.Ordinal))
            return value;
        var plain = new StringBuilder(value.Length);
        for (var i = 0; i < value.Length; i++)
        {
            var isEscape = value[i] == '\\' && i + 1 < value.Length && value[i + 1] is '\\' or ',' or ';' or ':' or '"' or 'n' or 'N';
            plain.Append(!isEscape ? value[i] : value[++i] is 'n' or 'N' ? '\n' : value[i]);
        }
        return plain.ToString();
    }
}
