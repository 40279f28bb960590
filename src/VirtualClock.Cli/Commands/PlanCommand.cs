using VirtualClock.Formats;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

internal sealed class PlanCommand : MergingCommand
{
    private readonly WindowOptions _window = new();

    private readonly Choice<ListingFormat> _format = new(
        "--format", "What to write, a table by default", [.. Enum.GetValues<ListingFormat>().Except([ListingFormat.Marble])]);

    public PlanCommand()
        : base("plan", "Fit the occurrences into a timetable, with reasons and a chart") => Takes(_window.From, _window.To, _format);

    public override IReadOnlyList<string> Examples =>
    [
        "vclock plan office.yml --from 2026-02-02 --to +1d",
        "vclock plan office.yml --from 2026-01-01 --to 2027-01-01 --format ics",
        "vclock plan office.yml --from 2026-02-01 --to +1mo --format html > february.html",
    ];

    protected override Task<int> RunAsync(Request request)
    {
        var (source, output, (from, to)) = (request.Source, request.Terminal.Out, _window.Read(request));
        var errors = new PlanOrder(source.Entries).Problems().Select(problem => source.At(problem.Index, problem.Message)).ToList();
        if (errors.Count > 0)
            throw new ScheduleFileException(errors);

        // The entries that are not shown still take their room.
        var plan = Planner.Plan(source.Entries, from, to);
        var shown = request.Entries.Select(entry => entry.Id).ToHashSet();
        var all = plan.Placed.Concat(plan.Rejected).Where(planned => shown.Contains(planned.Occurrence.Id));
        var rows = new OccurrenceRows(source);
        switch (_format.From(request.Parsed))
        {
            case ListingFormat.Json:
                JsonRows.Write(output, rows.PlanNames, all.Select(rows.Of));
                break;
            case ListingFormat.Csv:
                CsvRows.Write(output, rows.PlanNames, all.Select(rows.Of));
                break;
            case ListingFormat.Ics:
                CalendarExport.Write(output, all.Where(planned => planned.IsPlaced));
                break;
            case ListingFormat.Html:
                Page.Write(request, plan);
                break;
            default:
                Write(request, "Placed", all.Where(planned => planned.IsPlaced), Tone.Changed);
                Write(request, "Rejected", all.Where(planned => !planned.IsPlaced), Tone.Bad);
                GanttView.Write(request, all);
                request.Terminal.Line(shown.Count < source.Entries.Count ? $"In the whole plan: {plan}." : $"{plan}.");
                break;
        }
        return Task.FromResult(0);
    }

    private static void Write(Request request, string heading, IEnumerable<PlannedOccurrence> all, Tone tone)
    {
        var rows = all.Select(planned => (Cells(planned, request.Source.Origin(planned.Occurrence.Id)), tone));
        if (Table.Write(request.Terminal, [heading, "Entry", "File", "Lasts", "Why"], rows))
            request.Terminal.Line();
    }

    private static string[] Cells(PlannedOccurrence planned, (string Id, string File) entry) =>
    [
        TimeText.Readable(planned.Occurrence.At), entry.Id, entry.File, Words.Lasts(planned.Occurrence), string.Join("; ", planned.Reasons),
    ];
}
