namespace VirtualClock.Formats.Tests;

/// <summary>Small calendars as one line of text: <c>|</c> ends a line and <c>||</c> an event.</summary>
internal static class Ics
{
    public const string Berlin = "TZID=Europe/Berlin";

    /// <summary>The first event starts on line 2 plus the lines of the header.</summary>
    public static string Text(string events, string header = "") => string.Concat(
        $"BEGIN:VCALENDAR|{header}|{string.Concat(events.Split("||").Select(each => $"BEGIN:VEVENT|{each}|END:VEVENT|"))}END:VCALENDAR"
            .Split('|', StringSplitOptions.RemoveEmptyEntries).Select(line => line + "\r\n"));

    /// <summary>Reads a calendar, and checks that it is the same after saving, whatever the next reader's zone.</summary>
    public static ScheduleFile Parse(string events, string header = "", string? zone = null)
    {
        var file = ScheduleFile.Parse(Text(events, header), zone);
        ScheduleFile.Parse(file.ToYaml(), "Asia/Tokyo").Entries.ShouldBe(file.Entries);
        ScheduleFile.Parse(file.ToJson(), "Asia/Tokyo").Entries.ShouldBe(file.Entries);
        return file;
    }

    /// <summary>The occurrences as <c>id day hour:minute minutes</c>, for events within one month.</summary>
    public static string Agenda(ScheduleFile file) => string.Join(
        ", ",
        file.Occurrences(DateTimeOffset.MinValue, DateTimeOffset.MaxValue).Take(20).Select(each =>
            FormattableString.Invariant($"{each.Id} {each.At:dd HH:mm} {each.Duration.TotalMinutes}")));
}
