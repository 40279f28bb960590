using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>The short phrases that several views share.</summary>
internal static class Words
{
    public static string Lasts(Occurrence occurrence) => occurrence.Duration == TimeSpan.Zero ? "" : TimeText.Span(occurrence.Duration);

    /// <summary>The due time of a shifted occurrence, without its offset if that is the same; else nothing.</summary>
    public static string ShiftedFrom(Occurrence occurrence) => !occurrence.IsShifted ? ""
        : TimeText.Readable(occurrence.DueAt)[..^(occurrence.DueAt.Offset == occurrence.At.Offset ? " +00:00".Length : 0)];

    /// <summary>An occurrence on one line.</summary>
    public static string Line(Occurrence occurrence) =>
        $"{TimeText.Readable(occurrence.At)}  {occurrence.Id}{(occurrence.IsShifted ? $"  (due {ShiftedFrom(occurrence)})" : "")}";

    /// <summary>A word as it has to be typed in a shell.</summary>
    public static string Quoted(string word) =>
        word.All(letter => char.IsLetterOrDigit(letter) || "-_+:./@".Contains(letter)) ? word : $"'{word}'";

    public static string Window(DateTimeOffset from, DateTimeOffset? to) =>
        $"from {TimeText.Readable(from)} {(to is { } end ? $"to {TimeText.Readable(end)}" : "on")}";
}
