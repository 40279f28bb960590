using System.Xml.Linq;

namespace VirtualClock;

/// <summary>Draws an <see cref="Interleaving"/>: a lane for each task, and a line that follows the turn from step to step.</summary>
internal static class InterleavingPicture
{
    private const int Margin = 16;
    private const int RowHeight = 26;
    private const int TextSize = 12;
    private const int LanePadding = 34;

    private const string Style = """
        .steps text { font: 12px ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; fill: #1f2328; white-space: pre }
        .steps .page { fill: #f3f5f8 }
        .steps .lane { fill: #fff; stroke: #d5dbe2 }
        .steps .title { font-weight: 700 }
        .steps .note { fill: #57606a }
        .steps .turn { fill: none; stroke: #8591a0; stroke-width: 1.5 }
        .steps .step { fill: #2f74d0 }
        .steps .wrong { fill: #c21f32 }
        @media (prefers-color-scheme: dark) {
          .steps text { fill: #e6edf3 }
          .steps .page { fill: #0d1117 }
          .steps .lane { fill: #171c24; stroke: #323a45 }
          .steps .note { fill: #9ea9b5 }
          .steps .wrong { fill: #ff8585 }
        }
        """;

    /// <summary>Saves the picture, if pictures are asked for. Returns the line that tells of it, or nothing.</summary>
    public static string Save(Delegate test, Interleaving steps, Exception error)
    {
        if (PictureFiles.Folder is not { } folder)
            return "";
        try
        {
            var name = TestName.Find(test);
            return $"Its picture: {PictureFiles.Write(folder, name.Full, Draw(name.Short, steps, error.Message))}\n";
        }
        catch (Exception problem) when (problem is not OutOfMemoryException)
        {
            return $"{PictureFiles.Variable} names {folder}, but no picture was written: {problem.Message}\n";
        }
    }

    public static string Draw(string title, Interleaving steps, string failure)
    {
        List<int> edges = [Margin + 8 + steps.Rows.Max(row => Svg.WidthOf(row.Time, TextSize))];
        steps.ColumnWidths().ForEach(letters => edges.Add(edges[^1] + Svg.WidthOf(new('m', letters), TextSize) + LanePadding));
        var (width, top) = (Math.Max(edges[^1] + Margin, 480), Margin + RowHeight);
        var bottom = top + (steps.Rows.Count + 2) * RowHeight;
        List<XElement> parts = [Svg.Text("title", Margin, Margin + TextSize, Svg.Fit(title, width - 2 * Margin, TextSize))];
        foreach (var (column, (name, start)) in steps.Headings.Select((heading, column) => (column, heading)))
        {
            parts.Add(Svg.Box("lane", edges[column], top, edges[column + 1] - edges[column] - 4, bottom - top, 8));
            parts.Add(Svg.Text("title", edges[column] + 8, top + 18, name));
            parts.Add(Svg.Text("note", edges[column] + 8, top + 34, start));
        }
        parts.AddRange(Rows(steps, edges, top + 2 * RowHeight + 8));
        foreach (var line in Svg.Wrap(failure.ReplaceLineEndings("\n"), width - 2 * Margin, TextSize).Take(12))
            parts.Add(Svg.Text("wrong", Margin, bottom += 18, line));
        var height = bottom + Margin;
        return Svg.Element(
            "svg",
            "steps",
            new XAttribute("width", width),
            new XAttribute("height", height),
            new XAttribute("viewBox", FormattableString.Invariant($"0 0 {width} {height}")),
            Svg.Title(title),
            Svg.Element("style", null, Style),
            Svg.Box("page", 0, 0, width, height, 0),
            parts).ToString().ReplaceLineEndings("\n");
    }

    private static List<XElement> Rows(Interleaving steps, List<int> edges, int y)
    {
        List<XElement> lines = [], marks = [];
        int? lastX = null;
        foreach (var row in steps.Rows)
        {
            int? x = row.Column is { } column ? edges[column] + 12 : null;
            if (x is not null && lastX is not null)
                lines.Add(Svg.Path("turn", $"M{lastX} {y - RowHeight}v{RowHeight / 2}H{x}V{y}"));
            if (x is not null)
                marks.Add(Svg.Circle(row.IsSwitch ? "wrong" : "step", x.Value, y, 4));
            marks.Add(Svg.Text("note", Margin, y + 4, row.Time));
            marks.Add(Svg.Text(x is null ? "note" : row.IsSwitch ? "wrong" : "what", (x ?? edges[0]) + 10, y + 4, row.Marked));
            (lastX, y) = (x, y + RowHeight);
        }
        return [.. lines, .. marks];
    }
}
