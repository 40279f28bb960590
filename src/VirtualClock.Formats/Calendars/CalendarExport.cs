using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Writes occurrences as iCalendar (RFC 5545), which calendar programs import or subscribe to.</summary>
/// <remarks>
/// Events are written as they are listed, so memory does not grow with their number. Times are in UTC, in whole seconds. An event's
/// UID depends only on its id, due time and start, so importing the same occurrence twice makes no duplicate.
/// </remarks>
public static class CalendarExport
{
    private const string Header = "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//VirtualClock//Schedules//EN\r\n";
    private const string Footer = "END:VCALENDAR\r\n";

    // A calendar must hold at least one component, so one with no events gets a zone that nothing uses.
    private const string NoEvents = "BEGIN:VTIMEZONE\r\nTZID:UTC\r\nBEGIN:STANDARD\r\nDTSTART:19700101T000000\r\n"
        + "TZOFFSETFROM:+0000\r\nTZOFFSETTO:+0000\r\nEND:STANDARD\r\nEND:VTIMEZONE\r\n";

    /// <summary>Writes one event per occurrence: its id as summary, its flags as categories and any shift as description.</summary>
    /// <param name="writer">Where to write. It should encode as UTF-8, and is left open.</param>
    /// <param name="occurrences">The occurrences, as a schedule lists them.</param>
    /// <param name="stamp">When the calendar was made (DTSTAMP). The default, 1970-01-01, makes equal exports equal byte for byte.</param>
    public static void Write(TextWriter writer, IEnumerable<Occurrence> occurrences, DateTimeOffset? stamp = null)
    {
        ArgumentNullException.ThrowIfNull(occurrences);
        WriteEvents(writer, occurrences.Select(occurrence => (occurrence, ShiftOf(occurrence))), stamp);
    }

    /// <summary>Writes one event per placed occurrence, with the planner's reasons as description. Rejected ones are left out.</summary>
    /// <param name="writer">Where to write. It should encode as UTF-8, and is left open.</param>
    /// <param name="plan">The plan.</param>
    /// <param name="stamp">When the calendar was made (DTSTAMP). The default, 1970-01-01, makes equal exports equal byte for byte.</param>
    public static void Write(TextWriter writer, Plan plan, DateTimeOffset? stamp = null)
    {
        ArgumentNullException.ThrowIfNull(plan);
        Write(writer, plan.Placed, stamp);
    }

    /// <summary>The same for some of a plan's placed occurrences.</summary>
    internal static void Write(TextWriter writer, IEnumerable<PlannedOccurrence> placed, DateTimeOffset? stamp = null) =>
        WriteEvents(writer, placed.Select(each => (each.Occurrence, string.Join('\n', each.Reasons))), stamp);

    private static string ShiftOf(Occurrence occurrence) =>
        occurrence.IsShifted ? $"Due {TimeText.Readable(occurrence.DueAt)}, moved to {TimeText.Readable(occurrence.At)}" : "";

    private static void WriteEvents(TextWriter writer, IEnumerable<(Occurrence, string)> events, DateTimeOffset? stamp)
    {
        ArgumentNullException.ThrowIfNull(writer);
        var lines = new ContentLines(writer);
        var (previous, twins) = ((Occurrence?)null, 0);
        writer.Write(Header);
        foreach (var (occurrence, description) in events)
        {
            twins = previous is { } before && Occurrence.Compare(before, occurrence) == 0 ? twins + 1 : 0;
            previous = occurrence;
            var start = occurrence.At.UtcTicks;
            var end = Math.Min(start + Math.Min(occurrence.Duration.Ticks, DateTime.MaxValue.Ticks), DateTime.MaxValue.Ticks);
            lines.Text("BEGIN", "VEVENT");
            lines.Text("UID", Uid(occurrence, twins));
            lines.Time("DTSTAMP", (stamp ?? DateTimeOffset.UnixEpoch).UtcTicks);
            lines.Time("DTSTART", start);

            // An end must be later than its start. An event without one takes no time.
            if (end / TimeSpan.TicksPerSecond > start / TimeSpan.TicksPerSecond)
                lines.Time("DTEND", end);
            lines.Text("SUMMARY", occurrence.Id ?? "");
            if (occurrence.Flags.Count > 0)
                lines.Text("CATEGORIES", [.. occurrence.Flags]);
            if (description.Length > 0)
                lines.Text("DESCRIPTION", description);
            lines.Text("END", "VEVENT");
        }
        writer.Write(previous is null ? NoEvents + Footer : Footer);
    }

    // Twins are occurrences with the same id and times, as when a schedule is merged with itself.
    private static string Uid(Occurrence occurrence, int twin)
    {
        var (id, at, dueAt) = occurrence;
        var key = string.Create(CultureInfo.InvariantCulture, $"{dueAt.UtcTicks} {at.UtcTicks} {twin} {id}");
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(key)), 0, 16) + "@virtualclock";
    }
}
