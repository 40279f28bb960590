using System.Reactive;
using System.Text;
using System.Xml.Linq;
using Microsoft.Reactive.Testing;

namespace VirtualClock.Testing;

/// <summary>Draws the lanes of one panel, and collects its legend. Events at one time hang under each other, in their order.</summary>
/// <param name="axis">The columns.</param>
/// <param name="grid">The frames, for the times in tooltips.</param>
/// <param name="parts">Takes the elements.</param>
/// <param name="symbols">The picture's symbols so far, each of which keeps its colour.</param>
internal sealed class LanePainter(TimeAxis axis, FrameGrid grid, List<XElement> parts, List<Rune> symbols)
{
    private const int Radius = 12;
    private const int Step = 2 * Radius + 3;
    private const int MostStacked = 5;
    private const int Colours = 6;
    private const int CaptionSize = 10;

    private readonly Dictionary<Lane, int> _lines = new(ReferenceEqualityComparer.Instance);
    private readonly int _behind = parts.Count;

    public required (int Left, int Right) Labels { get; init; }

    /// <summary>Where the line of a stream that has not ended stops.</summary>
    public required int Right { get; init; }

    public List<string> Legend { get; } = [];

    public static int Indent(Lane lane) => 12 * (lane.Span is null ? lane.Depth : 0);

    /// <summary>Draws a lane, and returns its lower edge.</summary>
    public int Draw(Lane lane, int top)
    {
        if (lane.Span is { } span)
            return Bar(lane, span, top + 9) + 11;

        var columns = Enumerable.Range(0, lane.Signals.Count).Where(i => axis.Shows(lane.Start + lane.Signals[i].Time))
            .GroupBy(i => lane.Start + lane.Signals[i].Time).Select(group => Column.Of(lane, group.Key, [.. group])).ToList();
        var y = _lines[lane] = top + Radius + (columns.Exists(column => column.Caption is not null) ? 22 : 7);
        Label(lane, y, lane.Parent is null ? "label" : "label minor");
        Line(lane, y);
        for (var i = 0; i < columns.Count; i++)
        {
            var x = axis[columns[i].Time];
            var before = i > 0 ? x - axis[columns[i - 1].Time] : 2 * (x - Labels.Right);
            var after = i + 1 < columns.Count ? axis[columns[i + 1].Time] - x : 2 * (Right - x);
            Draw(lane, columns[i], x, y, room: Math.Min(Math.Min(before, after) - 4, 5 * TimeAxis.Pitch));
        }
        return y + Radius + 7 + Step * (columns.Select(column => column.Rows.Count).Append(1).Max() - 1);
    }

    private void Label(Lane lane, int y, string style)
    {
        var x = Labels.Left + Indent(lane);
        var fitted = Svg.Fit(Figure.OneLine(lane.Label), Labels.Right - x, 12);
        var text = Svg.Text(style, x, y + 4, fitted);
        parts.Add(fitted == lane.Label ? text : Svg.Element("g", null, Svg.Title(lane.Label), text));
    }

    private void Line(Lane lane, int y)
    {
        var begin = lane.Start + Math.Min(lane.Signals is [var first, ..] ? first.Time : 0, 0);
        long? end = lane.Signals is [.., { Kind: not NotificationKind.OnNext } last] ? lane.Start + last.Time : null;
        if (begin > axis.Last || end < axis.First)
            return;
        var from = axis[begin] - (lane.Parent is null || begin < axis.First ? TimeAxis.Pitch / 2 : 0);
        var to = end <= axis.Last ? axis[end.Value] : Right;
        if (lane.Parent is not null && axis.Shows(begin))
            parts.Insert(_behind, Svg.Path("branch", $"M{from} {_lines[lane.Parent]}V{y}"));
        parts.Add(Svg.Path(lane.IsExpected ? "line wanted" : "line", $"M{from} {y}H{to}"));
        if (to == Right)
            parts.Add(Svg.Path("line", $"M{to - 6} {y - 4}l6 4l-6 4"));
        parts.AddRange(axis.Folds.Where(fold => fold.X > from && fold.X < to).SelectMany(fold => RulerPainter.Fold("paper", fold.X, y)));
    }

    private int Bar(Lane lane, Subscription span, int y)
    {
        Label(lane, y, lane.Difference is null ? "label minor" : "label wrong");
        if (span.Subscribe > axis.Last || span.Unsubscribe < axis.First)
            return y;
        var (from, to) = (axis[span.Subscribe], span.Unsubscribe <= axis.Last ? axis[span.Unsubscribe] : Right);
        var words = $"subscribed {grid.When(span.Subscribe)}"
            + (span.Unsubscribe == Subscription.Infinite ? "" : $", unsubscribed {grid.When(span.Unsubscribe)}");
        parts.Add(Svg.Element(
            "g",
            lane.IsExpected ? "span wanted" : "span",
            Svg.Title(words),
            Svg.Path("length", $"M{from} {y}H{to}"),
            axis.Shows(span.Subscribe) ? Svg.Path("end", $"M{from - 5} {y + 4}l5 -9l5 9z") : null,
            to == Right ? Svg.Path("open", $"M{to - 6} {y - 4}l6 4l-6 4") : Svg.Path("end", $"M{to - 4} {y - 4}h8v8h-8z")));
        return y;
    }

    private void Draw(Lane lane, Column column, int x, int y, int room)
    {
        var style = lane.IsHeardAt(column.Time) ? null : "unheard";
        var caption = column.Caption is { } text ? Svg.Fit(text, room, CaptionSize) : null;
        if (caption is not null)
            parts.Add(Svg.Text(style is null ? "caption" : $"caption {style}", x, y - Radius - 8, caption));
        if (column.Rows.Count > 1)
            parts.Add(Svg.Box("group", x - Radius - 3, y - Radius - 3, 2 * Radius + 6, Step * column.Rows.Count + 3, Radius + 3));
        foreach (var (row, i) in column.Rows.Select((row, i) => (row, i)))
        {
            if (row.Skipped > 0)
            {
                parts.Add(Svg.Text("caption", x, y + i * Step + 4, FormattableString.Invariant($"+{row.Skipped}")));
                continue;
            }
            Event(lane, row, style, x, y + i * Step);
            var line = $"{row.Bead.Symbol} = {row.Bead.Meaning}";
            if (row.Bead.Meaning is not null && row.Bead.Meaning != caption && !Legend.Contains(line))
                Legend.Add(line);
        }
        if (column.Completion is { } completion)
            Event(lane, completion, style, x + Radius + (column.Rows.Count > 1 ? 7 : 4), y);
    }

    private void Event(Lane lane, Row row, string? style, int x, int y)
    {
        var (signal, symbol) = (lane.Signals[row.Index], row.Bead.Symbol);
        if (signal.Kind == NotificationKind.OnNext && !symbols.Contains(symbol))
            symbols.Add(symbol);
        var colour = FormattableString.Invariant($"c{symbols.IndexOf(symbol) % Colours}");
        XElement[] shapes = signal.Kind switch
        {
            NotificationKind.OnCompleted => [Svg.Path("completion", $"M{x} {y - 11}v22")],
            NotificationKind.OnError => [Svg.Path("error", $"M{x - 8} {y - 8}l16 16m0 -16l-16 16")],
            _ =>
            [
                Svg.Circle(lane.IsExpected ? $"bead {colour} hollow" : $"bead {colour}", x, y, Radius),
                Svg.Text("symbol", x, y + 4, symbol.ToString()),
            ],
        };
        if (style is not null && signal.Kind == NotificationKind.OnNext)
            parts.Add(Svg.Circle("paper", x, y, Radius));
        parts.Add(Svg.Element(
            "g",
            style,
            Svg.Title($"{row.Bead.Text} {grid.When(lane.Start + signal.Time)}"),
            shapes,
            row.Index == lane.Difference ? Svg.Circle("ring", x, y, Radius + 4) : null));
    }

    /// <summary>An event, or a number of events that are left out.</summary>
    private readonly record struct Row(int Index, Bead Bead, int Skipped = 0);

    /// <summary>The events of one time. Completion stands beside values, as it is usually drawn.</summary>
    private sealed record Column(long Time, List<Row> Rows, Row? Completion)
    {
        public string? Caption => Rows is [var only] ? only.Bead.Caption : null;

        public static Column Of(Lane lane, long time, List<int> events)
        {
            Row RowOf(int index) => new(index, lane.BeadAt(index));
            var ends = events.Count > 1 && lane.Signals[events[^1]].Kind == NotificationKind.OnCompleted;
            var count = events.Count - (ends ? 1 : 0);
            var shown = count > MostStacked ? MostStacked - 1 : count;

            // A large group shows its first events, or those that lead up to the difference.
            var first = Math.Clamp(events.IndexOf(lane.Difference ?? -1) - shown + 1, 0, count - shown);
            static Row[] Skip(int skipped) => skipped > 0 ? [new Row(0, default, skipped)] : [];
            List<Row> rows = [.. Skip(first), .. events.Skip(first).Take(shown).Select(RowOf), .. Skip(count - first - shown)];
            return new Column(time, rows, ends ? RowOf(events[^1]) : null);
        }
    }
}
