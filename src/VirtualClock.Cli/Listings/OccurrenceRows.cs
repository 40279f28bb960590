using System.Xml;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>What JSON and CSV say about an occurrence. Each value is a string, a boolean or a list of strings.</summary>
internal sealed class OccurrenceRows(ScheduleSource source)
{
    private static readonly string[] Common = ["id", "at", "dueAt", "shifted", "duration", "flags"];

    public string[] Names => WithFile(Common, "file");

    public string[] PlanNames => WithFile([.. Common, "placed", "reasons"], "file");

    public object[] Of(Occurrence occurrence) => WithFile(Values(occurrence), source.Origin(occurrence.Id).File);

    public object[] Of(PlannedOccurrence planned) => WithFile<object>(
        [.. Values(planned.Occurrence), planned.IsPlaced, planned.Reasons.Select(reason => reason.ToString())],
        source.Origin(planned.Occurrence.Id).File);

    private object[] Values(Occurrence occurrence) =>
    [
        source.Origin(occurrence.Id).Id, TimeText.Iso(occurrence.At), TimeText.Iso(occurrence.DueAt), occurrence.IsShifted,
        XmlConvert.ToString(occurrence.Duration), occurrence.Flags,
    ];

    // The file comes last, so that the other columns are where they are for one file.
    private T[] WithFile<T>(T[] cells, T file) => source.NamesFiles ? [.. cells, file] : cells;
}
