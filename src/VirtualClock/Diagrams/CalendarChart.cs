using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>
/// Occurrences as aligned diagrams under a ruler of dates: <c>o</c> on its due time, <c>s</c> shifted. <c>ShouldOccur</c> accepts each
/// diagram as it is, on a clock that stands at the start of the window in the same zone.
/// </summary>
/// <param name="Ruler">The lines to print above the diagrams, starting in the same column.</param>
/// <param name="Rows">A diagram for each row that was given, in the same order.</param>
/// <param name="Notes">A line for each change of offset that the ruler marks with a star.</param>
internal sealed record CalendarChart(
    IReadOnlyList<string> Ruler, IReadOnlyList<(string Name, string Diagram)> Rows, IReadOnlyList<string> Notes)
{
    /// <summary>Draws the frames that [from, to) touches. Occurrences must be sorted; those outside the frames are left out.</summary>
    public static CalendarChart Draw(
        IEnumerable<(string Name, IEnumerable<Occurrence> Occurrences)> rows,
        DateTimeOffset from,
        DateTimeOffset to,
        Zone zone,
        FrameScale frame)
    {
        var grid = new FrameGrid(frame, from, zone);
        var length = Length(grid, from, to);
        var end = grid.InstantAt(length);
        var named = rows.Select(row => (row.Name, Marks: row.Occurrences
            .SkipWhile(occurrence => occurrence.At < from)
            .TakeWhile(occurrence => occurrence.At < end)
            .Select(occurrence => new Mark(grid.ToDiagram((occurrence.At - from).Ticks), new(occurrence.IsShifted ? 's' : 'o')))
            .ToList())).ToList();

        var drawing = DiagramPrinter.Draw(named.Select(row => row.Marks), frame, 0, length, frame.IsCalendar ? long.MaxValue : null);
        var ruler = VirtualClock.Ruler.Draw(grid, drawing.Stops);
        return new CalendarChart(ruler.Lines, [.. named.Zip(drawing.Rows, (row, drawn) => (row.Name, drawn.Text()))], ruler.Notes);
    }

    /// <summary>The length, in a diagram's time, of the frames that [from, to) touches.</summary>
    public static long Length(FrameGrid grid, DateTimeOffset from, DateTimeOffset to)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(to, from);
        return to == from ? 0 : (grid.ToDiagram((to - from).Ticks - 1) / grid.Frame.Ticks + 1) * grid.Frame.Ticks;
    }
}
