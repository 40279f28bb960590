namespace VirtualClock.Testing;

/// <summary>A marble diagram is not well formed. The message shows the diagram with a caret under the place.</summary>
public sealed class MarbleFormatException : FormatException
{
    private const int Context = 40;

    internal MarbleFormatException(string problem, string diagram, int index)
        : base($"{problem}\n{Excerpt(diagram, index)}") => Index = index;

    /// <summary>The zero-based index of the place in the diagram's text.</summary>
    public int Index { get; }

    private static string Excerpt(string diagram, int index)
    {
        var (from, to) = (Math.Max(0, index - Context), Math.Min(diagram.Length, index + Context));
        var before = (from > 0 ? "..." : "") + TextColumns.OneLine(diagram[from..index]);
        var after = TextColumns.OneLine(diagram[index..to]) + (to < diagram.Length ? "..." : "");
        return $"    {before}{after}\n    {new string(' ', TextColumns.Width(before))}^";
    }
}
