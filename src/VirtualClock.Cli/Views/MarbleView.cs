using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>A diagram for each entry under a ruler of dates, each of which <c>ShouldOccur</c> accepts as it stands.</summary>
internal static class MarbleView
{
    private const int MostFrames = 100_000;

    public static void Write(Request request, DateTimeOffset from, DateTimeOffset to, CalendarUnit? unit)
    {
        var frame = FrameScale.Of(unit ?? CalendarUnit.Day);
        if ((to - from).Ticks / frame.Ticks > MostFrames)
            throw new ArgumentException("a marble of over 100,000 frames is of no use in a test; give an earlier --to or a larger --frame");
        var (terminal, entries) = (request.Terminal, request.Entries);
        var margin = entries.Select(entry => TextColumns.Width(entry.Id)).DefaultIfEmpty().Max() + 2;
        var room = terminal.Screen is null ? int.MaxValue : Math.Max(terminal.Width - margin - 2, 20);

        // A line that the screen wraps would lose its ruler, so there a long window is drawn in parts.
        for (var start = from; start < to;)
        {
            var (chart, end) = Fit(request, start, to, frame, room);
            if (start > from)
                terminal.Line();
            terminal.Line($"Frame.{frame} from {TimeText.Iso(start)} in {request.Zone}", Tone.Heading);
            foreach (var line in chart.Ruler)
                terminal.Out.WriteLine(new string(' ', margin + 1) + terminal.Paint(line, Tone.Faint));
            foreach (var (name, diagram) in chart.Rows)
                terminal.Out.WriteLine($"{TextColumns.PadRight(TextColumns.OneLine(name), margin)}\"{diagram}\"");
            foreach (var note in chart.Notes)
                terminal.Line(note, Tone.Faint);
            start = end;
        }
    }

    private static (CalendarChart Chart, DateTimeOffset End) Fit(
        Request request, DateTimeOffset from, DateTimeOffset to, FrameScale frame, int room)
    {
        var grid = new FrameGrid(frame, from, request.Zone);
        for (long frames = Math.Min(CalendarChart.Length(grid, from, to) / frame.Ticks, room); ; frames--)
        {
            var end = grid.InstantAt(frames * frame.Ticks);
            var rows = request.Entries.Select(entry => (entry.Id, entry.Occurrences(from, end)));
            var chart = CalendarChart.Draw(rows, from, end, request.Zone, frame);
            var width = chart.Rows.Select(row => row.Diagram).Concat(chart.Ruler).Select(line => line.Length).DefaultIfEmpty().Max();
            if (width <= room || frames == 1)
                return (chart, end);
            frames = Math.Clamp(frames * room / width + 1, 2, frames);
        }
    }
}
