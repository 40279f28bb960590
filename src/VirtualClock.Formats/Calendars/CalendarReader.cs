using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Reads iCalendar text (RFC 5545) as entries.</summary>
internal static class CalendarReader
{
    private static readonly string[] Starts = ["BEGIN:V", "DTSTART:", "DTSTART;", "RRULE:FREQ="];

    /// <summary>Whether the text is a calendar, an event alone, or just the DTSTART and RRULE lines that libraries pass around.</summary>
    public static bool Recognizes(string text) =>
        Array.Exists(Starts, start => text.AsSpan().TrimStart().StartsWith(start, StringComparison.OrdinalIgnoreCase));

    /// <param name="document">The file.</param>
    /// <param name="zone">The zone of times that name none, unless the calendar names one for itself.</param>
    /// <param name="skipsBroken">Whether a mistake in an event costs only that event.</param>
    public static List<(VirtualDate Entry, Position At)> Read(DocumentReader document, string zone, bool skipsBroken)
    {
        // What people paste into an event's description reaches a calendar's export unchanged.
        if (!skipsBroken && document.Text.Contains('\0', StringComparison.Ordinal))
            document.RefuseControlCharacters();
        var (file, entries) = (ComponentReader.Read(document.Text, document.Errors, skipsBroken), new CalendarEntries());
        if (skipsBroken)
            document.Errors.ThrowIfAny();
        if (file.Children is [{ Name: "VCARD" } card, ..])
            throw document.Errors.Unscheduled(card.At, "this is a vCard, which holds contacts; give a calendar or a schedule file");
        var events = file.Children.Where(child => child.Name == "VCALENDAR").Append(file)
            .SelectMany(calendar => Events(calendar, document, Zone.Find(zone), skipsBroken)).ToList();
        foreach (var (master, changes) in EventVersions.Of(events, document.Errors))
        {
            if (master.IsCancelled)
                document.Errors.Warn(master.At, $"'{master.Name}' is cancelled, and is skipped");
            else
                new EventSeries(master, document.Errors).AddTo(entries, changes);
        }
        WarnOfSkipped(file, document.Errors);
        return entries.ToEntries(keepsIds: events.TrueForAll(each => each.Header.IsOurs));
    }

    private static IEnumerable<CalendarEvent> Events(Component calendar, DocumentReader document, Zone zone, bool skipsBroken)
    {
        var reader = new EventReader(new CalendarHeader(calendar, document, zone), new CalendarZones(calendar, document), document);
        foreach (var child in calendar.Children)
        {
            if (child.Mistake is var (at, message))
                document.Errors.Add(at, message);
            else if (child.Name == "VEVENT" && reader.Read(child) is { } read)
                yield return read;
            if (skipsBroken && document.Errors.Count > 0)
                document.Errors.Forgive(child.Title);
        }
        if (IsEvent(calendar) && reader.Read(calendar) is { } bare)
            yield return bare;
    }

    private static bool IsEvent(Component calendar) =>
        calendar.Name == "" && (calendar.Find("DTSTART") ?? calendar.Find("RRULE")) is not null;

    private static void WarnOfSkipped(Component file, ErrorLog errors)
    {
        foreach (var same in Skipped(file).GroupBy(component => component.Name))
        {
            var verb = same.Count() is > 1 and var count ? $"and {English.Number(count - 1)} more are" : "is";
            errors.Warn(same.First().At, $"this {same.Key} {verb} skipped; only a calendar's events (VEVENT) are read");
        }
    }

    private static IEnumerable<Component> Skipped(Component parent) => parent.Children.SelectMany(child => (parent.Name, child.Name) switch
    {
        _ when child.Mistake is not null => [],
        ("", "VCALENDAR") or ("" or "VCALENDAR", "VEVENT") => Skipped(child),
        (_, "VTIMEZONE") => [],
        _ => [child],
    });
}
