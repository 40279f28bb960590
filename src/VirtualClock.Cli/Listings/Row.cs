using System.Xml;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>What JSON and CSV say about an occurrence. Each value is a string, a boolean or a list of strings.</summary>
internal static class Row
{
    public static readonly string[] Names = ["id", "at", "dueAt", "shifted", "duration", "flags"];

    public static readonly string[] PlanNames = [.. Names, "placed", "reasons"];

    public static object[] Of(Occurrence occurrence) =>
    [
        occurrence.Id, TimeText.Iso(occurrence.At), TimeText.Iso(occurrence.DueAt), occurrence.IsShifted,
        XmlConvert.ToString(occurrence.Duration), occurrence.Flags,
    ];

    public static object[] Of(PlannedOccurrence planned) =>
        [.. Of(planned.Occurrence), planned.IsPlaced, planned.Reasons.Select(reason => reason.ToString())];
}
