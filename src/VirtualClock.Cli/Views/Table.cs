
namespace VirtualClock.Cli;

/// <summary>Aligned columns, of which the last wraps on a screen. Widths are found a page at a time, so memory stays constant.</summary>
internal static class Table
{
    private const int PageRows = 1000;

    /// <summary>
    /// Writes the rows under their headings, and returns whether there were any. Empty columns at the end get no heading.
    /// </summary>
    public static bool Write(Terminal terminal, string[] headings, IEnumerable<(string[] Cells, Tone Tone)> rows)
    {
        var widths = new int[headings.Length];
        var isFirst = true;
        foreach (var page in rows.Chunk(PageRows))
        {
            foreach (var (cells, _) in page)
                Widen(widths, cells);
            if (isFirst)
            {
                string[] shown = [.. headings.Select((heading, column) => widths[column] > 0 ? heading : "")];
                Widen(widths, shown);
                terminal.Line((Lead(widths, shown) + shown[^1]).TrimEnd(), Tone.Heading);
            }
            isFirst = false;
            foreach (var (cells, tone) in page)
                terminal.Line(cells[^1], tone, Lead(widths, cells));
        }
        return !isFirst;
    }

    private static void Widen(int[] widths, string[] cells)
    {
        for (var column = 0; column < widths.Length; column++)
            widths[column] = Math.Max(widths[column], TextColumns.Width(cells[column]));
    }

    private static string Lead(int[] widths, string[] cells) =>
        string.Concat(cells[..^1].Select((cell, column) => widths[column] == 0 ? "" : TextColumns.PadRight(cell, widths[column] + 2)));
}
