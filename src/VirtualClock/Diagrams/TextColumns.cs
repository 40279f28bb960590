using System.Text;

namespace VirtualClock;

/// <summary>How wide text is in a terminal, so that carets stand under what they mean.</summary>
internal static class TextColumns
{
    public static int Width(string text) => text.EnumerateRunes().Sum(Width);

    /// <summary>Two for emoji and East Asian scripts, otherwise one.</summary>
    public static int Width(Rune symbol) => symbol.Value is (>= 0x1100 and <= 0x115F) or (>= 0x2E80 and <= 0xA4CF)
        or (>= 0xAC00 and <= 0xD7A3) or (>= 0xF900 and <= 0xFAFF) or (>= 0xFF00 and <= 0xFF60)
        or (>= 0x1F300 and <= 0x1FAFF) or (>= 0x20000 and <= 0x3FFFD) ? 2 : 1;

    public static string PadRight(string text, int width) => text + new string(' ', Math.Max(0, width - Width(text)));

    /// <summary>The text with a visible stand-in for each control character and each half of a surrogate pair.</summary>
    public static string OneLine(string text) => !text.AsSpan().ContainsAnyExceptInRange(' ', '~')
        ? text
        : string.Concat(text.EnumerateRunes().Select(symbol => Rune.IsControl(symbol) ? Rune.ReplacementChar : symbol));
}
