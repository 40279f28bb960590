using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace VirtualClock.Testing;

/// <summary>Lays out an SVG from top to bottom: a title, the ruler, then a card for each panel, all on one time axis.</summary>
internal sealed class Picture
{
    private const int Margin = 16;
    private const int Inset = Margin + 14;
    private const int LineHeight = 17;
    private const int TextSize = 12;
    private const int WidestLabel = 180;
    private const int VerdictWidth = 72;
    private const int Narrowest = 480;
    private const int WidestText = 900;
    private const int MostLines = 14;

    private static readonly Lazy<string> Style = new(() =>
    {
        using var reader = new StreamReader(typeof(Picture).Assembly.GetManifestResourceStream("picture.css")!);
        return "\n" + reader.ReadToEnd().ReplaceLineEndings("\n");
    });

    private readonly List<XElement> _parts = [];
    private readonly List<Rune> _symbols = [];
    private readonly FrameGrid _grid;
    private readonly TimeAxis _axis;
    private readonly int _gutter;
    private readonly int _width;
    private int _y = Margin;

    private Picture(string? title, FrameGrid grid, IReadOnlyList<Panel> panels)
    {
        var lanes = panels.SelectMany(panel => panel.Lanes).ToList();
        var marked = panels.Select(panel => panel.Difference?.Time).OfType<long>().ToList();
        var times = lanes.SelectMany(lane => lane.Times).Concat(marked).Append(0).ToList();
        var lastFrame = panels.Select(panel => panel.Length - grid.Frame.Ticks).Append(times.Max()).Max();
        var label = lanes.Select(lane => LanePainter.Indent(lane) + Svg.WidthOf(lane.Label, TextSize)).DefaultIfEmpty().Max();
        (_grid, _gutter) = (grid, Inset + Math.Min(label, WidestLabel));

        var texts = panels.SelectMany(panel => panel.Notes.Append(panel.Heading ?? "").Append(panel.Difference?.Sentence ?? ""));
        var text = texts.SelectMany(lines => lines.Split('\n')).Select(line => Svg.WidthOf(line, TextSize) + VerdictWidth)
            .Append(Svg.WidthOf(title ?? "", TextSize + 1)).Max();
        var room = Math.Clamp(text + 2 * Inset + TextSize, Narrowest, WidestText);
        var (focus, tail) = (marked.Count > 0 ? marked[0] : (long?)null, TimeAxis.Pitch + Inset);
        _axis = new TimeAxis(times.Append(lastFrame), focus, grid.Frame, _gutter + TimeAxis.Pitch, room - tail);
        _width = Math.Max(_axis[_axis.Last] + tail, room);
    }

    private int TextWidth => Math.Min(_width, WidestText) - 2 * Inset;

    /// <summary>The SVG document. It is the same on every machine, and refers to nothing outside itself.</summary>
    public static string Draw(string? title, FrameGrid grid, IReadOnlyList<Panel> panels) =>
        new Picture(title, grid, panels).Write(title, panels);

    private string Write(string? title, IReadOnlyList<Panel> panels)
    {
        if (title is not null)
            Lines("title", Margin + 2, Svg.Wrap(title, TextWidth, TextSize + 1).Take(3));
        var ruler = new RulerPainter(_grid, _axis, _parts);
        _y = ruler.Draw(_y + 4, _width - Margin, panels.Select(panel => panel.Difference?.Time).OfType<long>());
        foreach (var panel in panels)
            Draw(panel, ruler);
        if (_axis.IsCut)
            ruler.Notes.Add($"Only a part is drawn: from what came {_grid.When(_axis.First)} to what came {_grid.When(_axis.Last)}.");
        Lines("note", Margin + 2, Limited(ruler.Notes));

        var height = _y + Margin - 4;
        var sentences = panels.Select(panel => panel.Difference?.Sentence).OfType<string>();
        var root = Svg.Element(
            "svg",
            "marbles",
            new XAttribute("width", _width),
            new XAttribute("height", height),
            new XAttribute("viewBox", FormattableString.Invariant($"0 0 {_width} {height}")),
            new XAttribute("role", "img"),
            Svg.Title(string.Join(". ", sentences.Prepend(title ?? "A marble diagram")).Replace('\n', ' ')),
            Svg.Element("style", null, Style.Value),
            Svg.Box("page", 0, 0, _width, height, 10),
            _parts);
        var text = new StringBuilder();
        using (var writer = XmlWriter.Create(text, new XmlWriterSettings { Indent = true, NewLineChars = "\n", OmitXmlDeclaration = true }))
            root.WriteTo(writer);
        return text.Append('\n').ToString();
    }

    // What lies behind the lanes is as high as they are, so it is put in afterwards.
    private void Draw(Panel panel, RulerPainter ruler)
    {
        var (top, behind) = (_y, _parts.Count);
        _y += 8;
        Heading(panel);
        var lanesTop = _y + (panel is { Heading: not null, Lanes.Count: > 0 } ? 6 : 1);
        var lanes = new LanePainter(_axis, _grid, _parts, _symbols) { Labels = (Inset, _gutter), Right = _width - Inset };
        _y = panel.Lanes.Aggregate(lanesTop, (y, lane) => lanes.Draw(lane, y));
        List<XElement> backdrop = _y > lanesTop ? [.. ruler.Guides(panel.Lanes.SelectMany(lane => lane.Times), lanesTop, _y)] : [];
        if (panel.Difference is var (time, sentence))
        {
            var x = _axis.Shows(time) ? _axis[time] : Inset;
            if (_axis.Shows(time))
            {
                backdrop.Insert(0, Svg.Box("band", x - 19, lanesTop, 38, _y - lanesTop, 8));
                _parts.Add(Svg.Path("caret", $"M{x} {_y + 3}l6 9h-12z"));
                _y += 13;
            }
            var lines = Svg.Wrap(sentence, TextWidth, TextSize).Take(MostLines).ToList();
            Lines("wrong", Math.Max(Inset, Math.Min(x - 19, _width - Inset - lines.Max(line => Svg.WidthOf(line, TextSize)))), lines);
        }
        _y += lanes.Legend.Count + panel.Notes.Count > 0 ? 4 : 0;
        Lines("note", Inset, Limited([.. lanes.Legend, .. panel.Notes]));
        _y += 8;
        backdrop.Insert(0, Svg.Box(panel.Passed == false ? "card failed" : "card", Margin, top, _width - 2 * Margin, _y - top, 8));
        _parts.InsertRange(behind, backdrop);
        _y += 8;
    }

    private void Heading(Panel panel)
    {
        if (panel.Heading is null)
            return;
        var (x, y) = (Inset, _y + 9);
        if (panel.Passed is { } passed)
        {
            _parts.Add(passed ? Svg.Path("tick", $"M{x} {y}l4 4l7 -9") : Svg.Path("cross", $"M{x + 1} {y - 5}l9 9m0 -9l-9 9"));
            _parts.Add(Svg.Text(passed ? "verdict right" : "verdict wrong", x + 17, y + 4, passed ? "passed" : "failed"));
            x += VerdictWidth;
        }
        Lines("heading", x, Svg.Wrap(Figure.OneLine(panel.Heading), TextWidth - (x - Inset), TextSize).Take(4));
    }

    private List<string> Limited(List<string> notes)
    {
        var lines = notes.SelectMany(note => Svg.Wrap(note, TextWidth, TextSize)).Take(MostLines + 1).ToList();
        return lines.Count > MostLines ? [.. lines.Take(MostLines), "…"] : lines;
    }

    private void Lines(string style, int x, IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            _parts.Add(Svg.Text(style, x, _y + 13, line));
            _y += LineHeight;
        }
    }
}
