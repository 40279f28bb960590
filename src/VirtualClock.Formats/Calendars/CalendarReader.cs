using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Reads iCalendar text (RFC 5545) as entries.</summary>
internal static class CalendarReader
{
    public static bool Recognizes(string text) => text.AsSpan().TrimStart().StartsWith("BEGIN:V", StringComparison.OrdinalIgnoreCase);

    /// <param name="document">The file.</param>
    /// <param name="zone">The zone of times that name none.</param>
    public static List<(VirtualDate Entry, Position At)> Read(DocumentReader document, string zone) => throw document.Errors.Fatal(
        Position.Start, $"this is an iCalendar file, which cannot be read; write its events as entries under 'vdates:', in {zone}");
}
