using System.Xml.Linq;

namespace VirtualClock.Testing;

/// <summary>Draws a picture's ruler: the times of events, or in calendar frames the dates and changes of offset of a text report.</summary>
internal sealed class RulerPainter(FrameGrid grid, TimeAxis axis, List<XElement> parts)
{
    private const int Size = 10;

    private readonly List<int> _changes = [];
    private readonly List<(int Y, int From, int To)> _taken = [];

    /// <summary>What to say under the picture.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Draws it, and returns its lower edge. Where labels would collide, those of the differences win.</summary>
    public int Draw(int top, int right, IEnumerable<long> differences)
    {
        var stops = axis.Stops.ToList();
        var y = grid.Frame.IsCalendar ? Dates(stops, top) : top + 10;
        foreach (var time in grid.Frame.IsCalendar ? [] : differences.Where(axis.Shows).Concat(axis.Times))
            Label("time", axis[time], y, Durations.Say(grid.Origin + time), right);
        y += 10;
        parts.Add(Svg.Path("ruler", $"M{axis[axis.First]} {y}H{axis[axis.Last]}"));
        parts.Add(Svg.Path("ruler", $"{string.Concat(stops.Select(stop => FormattableString.Invariant($"M{stop.Column} {y}v-4")))}"));
        foreach (var (x, ticks) in axis.Folds)
        {
            parts.AddRange(Fold("page", x, y));
            var inMonths = grid.Frame.Unit == CalendarUnit.Month;
            Label("time gap", x, y + 18, inMonths ? ValueText.Count(ticks / grid.Frame.Ticks, "month") : Durations.Write(ticks), right);
        }
        return y + (axis.Folds.Any() ? 26 : 8);
    }

    /// <summary>The break in a line that stands for a long gap.</summary>
    public static XElement[] Fold(string background, int x, int y) =>
    [
        Svg.Path(background, $"M{x - 6} {y + 6}l5 -12h7l-5 12z"),
        Svg.Path("line", $"M{x - 6} {y + 6}l5 -12m7 0l-5 12"),
    ];

    /// <summary>The upright lines behind a panel's lanes: one for each of its times, and for each change of offset.</summary>
    public IEnumerable<XElement> Guides(IEnumerable<long> times, int top, int bottom) =>
        times.Where(axis.Shows).Distinct().Order().Select(time => Svg.Path("guide", $"M{axis[time]} {top}V{bottom}"))
            .Concat(_changes.Select(x => Svg.Path("change", $"M{x} {top}V{bottom}")));

    private int Dates(List<Stop> stops, int top)
    {
        var changes = stops.SelectMany((stop, i) =>
        {
            var end = i + 1 < stops.Count ? stops[i + 1] : new Stop(stop.Time + grid.Frame.Ticks, stop.Column);
            var x = end.Time - stop.Time > grid.Frame.Ticks ? (stop.Column + end.Column) / 2 : stop.Column;
            return Ruler.Changes(grid.Zone, grid.InstantAt(stop.Time), grid.InstantAt(end.Time)).Select(change => (X: x, Change: change));
        }).ToList();
        foreach (var (x, (offset, note)) in changes)
        {
            Label("time offset", x, top + 10, $"* {offset}", int.MaxValue);
            Notes.Add(note);
        }
        _changes.AddRange(changes.Select(change => change.X).Distinct());

        var y = top + (changes.Count > 0 ? 24 : 10);
        for (var i = 0; i < stops.Count; i++)
        {
            var followsGap = i == 0 || stops[i].Time - stops[i - 1].Time != grid.Frame.Ticks;
            var (large, small) = Ruler.Labels(grid.Frame.Unit, grid.InstantAt(stops[i].Time), followsGap);
            Label("time date", stops[i].Column, y, large, int.MaxValue);
            Label("time", stops[i].Column, y + 14, small, int.MaxValue);
        }
        return y + 14;
    }

    // A label that has no room is left out. Each event's tooltip has its time.
    private void Label(string style, int x, int y, string text, int right)
    {
        var half = Svg.WidthOf(text, Size) / 2 + 2;
        x = Math.Max(half, Math.Min(x, right - half));
        if (text.Length == 0 || _taken.Exists(other => other.Y == y && other.From < x + half && x - half < other.To))
            return;
        _taken.Add((y, x - half, x + half));
        parts.Add(Svg.Text(style, x, y, text));
    }
}
