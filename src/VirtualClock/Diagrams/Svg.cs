using System.Globalization;
using System.Text;
using System.Xml.Linq;

namespace VirtualClock;

/// <summary>The few SVG elements that pictures use. All text goes through here, and stays text whatever it holds.</summary>
internal static class Svg
{
    public static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    public static XElement Element(string name, string? style, params object?[] content) =>
        new(Namespace + name, style is null ? null : new XAttribute("class", style), content);

    public static XElement Text(string style, int x, int y, string text) =>
        Element("text", style, new XAttribute("x", x), new XAttribute("y", y), Clean(text));

    public static XElement Title(string text) => Element("title", null, Clean(text));

    public static XElement Path(string style, FormattableString data) =>
        Element("path", style, new XAttribute("d", data.ToString(CultureInfo.InvariantCulture)));

    public static XElement Circle(string style, int x, int y, int radius) =>
        Element("circle", style, new XAttribute("cx", x), new XAttribute("cy", y), new XAttribute("r", radius));

    public static XElement Box(string style, int x, int y, int width, int height, int radius) => Element(
        "rect",
        style,
        new XAttribute("x", x),
        new XAttribute("y", y),
        new XAttribute("width", width),
        new XAttribute("height", height),
        new XAttribute("rx", radius));

    /// <summary>The pixels that text takes in the pictures' font, whose letters are 0.6 of its size wide.</summary>
    public static int WidthOf(string text, int size) => (TextColumns.Width(text) * size * 61 + 99) / 100;

    /// <summary>The text, cut to a width with an ellipsis.</summary>
    public static string Fit(string text, int width, int size) =>
        WidthOf(text, size) <= width ? text : Start(text, width * 100 / (size * 61) - 1) + "…";

    /// <summary>The text in lines of a width, broken at spaces where it has some.</summary>
    public static IEnumerable<string> Wrap(string text, int width, int size)
    {
        foreach (var paragraph in text.Split('\n'))
        {
            var rest = Clean(paragraph);
            while (Start(rest, width * 100 / (size * 61)) is var line && line.Length < rest.Length)
            {
                var end = line.LastIndexOf(' ') is var space && space > line.Length / 2 ? space : line.Length;
                yield return rest[..end];
                rest = rest[end..].TrimStart(' ');
            }
            yield return rest;
        }
    }

    private static string Start(string text, int columns) =>
        string.Concat(text.EnumerateRunes().TakeWhile(symbol => (columns -= TextColumns.Width(symbol)) >= 0));

    // XML has no way to write some characters, and the overrides of direction would turn the text after them round.
    private static string Clean(string text) => string.Concat(text.EnumerateRunes().Select(symbol =>
        Rune.IsControl(symbol) || symbol.Value is 0xFFFE or 0xFFFF or (>= 0x2028 and <= 0x202E) or (>= 0x2066 and <= 0x2069)
            ? Rune.ReplacementChar
            : symbol));
}
