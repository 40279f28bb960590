using VirtualClock.Formats;
using VirtualClock.Schedules;
using VirtualClock.Testing;

namespace VirtualClock.Cli;

/// <summary><c>--format</c> and <c>--frame</c>, and writing occurrences as they ask.</summary>
internal sealed class ListingOptions
{
    public Choice<ListingFormat> Format { get; } = new("--format", "What to write, a table by default");

    public Choice<CalendarUnit> Frame { get; } = new(
        "--frame", "One character of a marble", CalendarUnit.Hour, CalendarUnit.Day, CalendarUnit.Week, CalendarUnit.Month);

    /// <param name="request">The call.</param>
    /// <param name="occurrences">What to write.</param>
    /// <param name="window">Gives the time that they cover, which only marbles need.</param>
    /// <param name="whenEmpty">What a table says in place of no rows.</param>
    public void Write(
        Request request, IEnumerable<Occurrence> occurrences, Func<(DateTimeOffset From, DateTimeOffset To)> window, string whenEmpty)
    {
        var (terminal, format) = (request.Terminal, Format.From(request.Parsed) ?? ListingFormat.Table);
        if (format != ListingFormat.Marble && Frame.From(request.Parsed) is not null)
            throw new ArgumentException("--frame is for marbles; add --format marble");
        switch (format)
        {
            case ListingFormat.Json:
                JsonRows.Write(terminal.Out, Row.Names, occurrences.Select(Row.Of));
                break;
            case ListingFormat.Csv:
                CsvRows.Write(terminal.Out, Row.Names, occurrences.Select(Row.Of));
                break;
            case ListingFormat.Ics:
                CalendarExport.Write(terminal.Out, occurrences);
                break;
            case ListingFormat.Marble:
                var (from, to) = window();
                MarbleView.Write(request, from, to, Frame.From(request.Parsed));
                break;
            default:
                if (!Table.Write(terminal, ["When", "Entry", "Lasts", "Shifted from"], occurrences.Select(Cells)))
                    terminal.Line(whenEmpty);
                break;
        }
    }

    private static (string[], Tone) Cells(Occurrence occurrence) =>
        ([TimeText.Readable(occurrence.At), occurrence.Id, Words.Lasts(occurrence), Words.ShiftedFrom(occurrence)], Tone.Changed);
}
