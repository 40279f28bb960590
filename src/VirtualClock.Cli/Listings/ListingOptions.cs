using VirtualClock.Formats;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary><c>--format</c> and <c>--frame</c>, and writing occurrences as they ask.</summary>
internal sealed class ListingOptions
{
    public Choice<ListingFormat> Format { get; } = new("--format", "What to write, a table by default");

    public Choice<CalendarUnit> Frame { get; } = new(
        "--frame", "One character of a marble", CalendarUnit.Hour, CalendarUnit.Day, CalendarUnit.Week, CalendarUnit.Month);

    /// <param name="request">The call.</param>
    /// <param name="from">The start of the window.</param>
    /// <param name="to">Its end, if it has one.</param>
    /// <param name="count">The most occurrences to write, if there is such a limit.</param>
    public void Write(Request request, DateTimeOffset from, DateTimeOffset? to, int? count)
    {
        var all = request.Schedule.Occurrences(from, to ?? DateTimeOffset.MaxValue);
        var occurrences = count is { } most ? all.Take(most) : all;

        // A picture shows a whole window, so a count ends that just after the last occurrence.
        DateTimeOffset End() => count is null ? to!.Value
            : request.Zone.At(Math.Min(occurrences.Select(each => each.At).LastOrDefault(from).UtcTicks + 1, Tick.End - 1));

        var (terminal, format) = (request.Terminal, Format.From(request.Parsed) ?? ListingFormat.Table);
        if (format != ListingFormat.Marble && Frame.From(request.Parsed) is not null)
            throw new ArgumentException("--frame is for marbles; add --format marble");
        var rows = new OccurrenceRows(request.Source);
        switch (format)
        {
            case ListingFormat.Json:
                JsonRows.Write(terminal.Out, rows.Names, occurrences.Select(rows.Of));
                break;
            case ListingFormat.Csv:
                CsvRows.Write(terminal.Out, rows.Names, occurrences.Select(rows.Of));
                break;
            case ListingFormat.Ics:
                CalendarExport.Write(terminal.Out, occurrences);
                break;
            case ListingFormat.Marble:
                MarbleView.Write(request, from, End(), Frame.From(request.Parsed));
                break;
            case ListingFormat.Html:
                Page.Write(request, from, End(), count);
                break;
            default:
                var cells = occurrences.Select(occurrence => Cells(occurrence, request.Source.Origin(occurrence.Id)));
                if (!Table.Write(terminal, ["When", "Entry", "File", "Lasts", "Shifted from"], cells))
                    terminal.Line($"Nothing occurs {Words.Window(from, to)}.");
                break;
        }
    }

    private static (string[], Tone) Cells(Occurrence occurrence, (string Id, string File) entry) =>
        ([TimeText.Readable(occurrence.At), entry.Id, entry.File, Words.Lasts(occurrence), Words.ShiftedFrom(occurrence)], Tone.Changed);
}
