using System.Text;

namespace VirtualClock.Testing;

/// <summary>The layout of every failure: the subject, then labelled lines whose text starts in one column.</summary>
internal sealed class Figure(string subject)
{
    private const int LabelWidth = 11;
    private const int Widest = 100;
    private const int Before = 40;
    private const int After = 40;

    private readonly StringBuilder _text = new(OneLine(subject));

    /// <summary>Whether a drawing was too wide to show whole.</summary>
    public bool IsCut { get; private set; }

    /// <summary>An expression that may span lines in the user's source, on one.</summary>
    public static string OneLine(string expression) => string.Concat(expression.Split('\n', StringSplitOptions.TrimEntries)
        .Select((line, i) => i == 0 || line.StartsWith('.') ? line : " " + line));

    public Figure Line(string label, string text)
    {
        _text.Append('\n').Append($"    {label,-LabelWidth}{text}".TrimEnd());
        return this;
    }

    /// <summary>Lines under one label.</summary>
    public Figure Lines(string label, IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            Line(label, line);
            label = "";
        }
        return this;
    }

    public Figure Note(string? text) => text is null ? this : Line(text, "");

    /// <summary>Adds the rows of a drawing, cut to the part around a column, and a caret under that column.</summary>
    /// <param name="drawing">The diagrams.</param>
    /// <param name="labels">A label for each row.</param>
    /// <param name="caret">The column of the difference.</param>
    /// <param name="sentence">What to say beside the caret.</param>
    /// <param name="grid">The frames. Calendar ones get a ruler.</param>
    /// <param name="omitted">Whether events before the drawing, and after it, were left out of it.</param>
    /// <returns>The columns that are shown.</returns>
    public (int From, int To) Draw(
        Drawing drawing, IEnumerable<string> labels, int caret, string sentence, FrameGrid grid, (bool Head, bool Tail) omitted = default)
    {
        var (from, to) = (0, drawing.Width);
        if (drawing.Width > Widest)
        {
            // Cutting at stops keeps durations and groups whole, unless one group fills the view.
            var columns = drawing.Stops.Select(stop => stop.Column).Append(drawing.Width).ToList();
            from = columns.FirstOrDefault(column => column >= caret - Before && column <= caret, Math.Max(0, caret - Before));
            to = columns.LastOrDefault(column => column > caret && column <= caret + After, caret + After);
        }
        var (lead, goesOn) = (from > 0 || omitted.Head ? "..." : "", to < drawing.Width || omitted.Tail);
        IsCut |= lead.Length > 0 || goesOn;

        var stops = drawing.Stops.Where(stop => stop.Column >= from && stop.Column <= to)
            .Select(stop => stop with { Column = stop.Column - from + lead.Length });
        var ruler = grid.Frame.IsCalendar ? Ruler.Draw(grid, [.. stops]) : new Ruler([], []);
        Lines("", ruler.Lines);
        foreach (var (label, row) in labels.Zip(drawing.Rows))
            Line(label, lead + row.Text(from, to) + (row.Width > to || (omitted.Tail && !row.HasEnded) ? "..." : ""));
        var indent = new string(' ', lead.Length + caret - from);
        Lines("", sentence.Split('\n').Select((line, i) => $"{indent}{(i == 0 ? '^' : ' ')} {line}"));
        Lines("", ruler.Notes);
        return (from, to);
    }

    public override string ToString() => _text.ToString();
}
