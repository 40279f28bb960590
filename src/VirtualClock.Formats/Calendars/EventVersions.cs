namespace VirtualClock.Formats;

/// <summary>Sorts out events that share a UID: versions of one event, changes to its instances, or just a careless export.</summary>
internal static class EventVersions
{
    /// <summary>Each event of a calendar, with the changes to its instances.</summary>
    public static IEnumerable<(CalendarEvent Master, IEnumerable<CalendarEvent> Changes)> Of(
        IEnumerable<CalendarEvent> events, ErrorLog errors)
    {
        foreach (var same in events.GroupBy(each => each.Uid ?? (object)each.At))
        {
            var masters = Masters([.. same.Where(each => each.Replaces is null)], errors);
            var changes = same.Where(each => each.Replaces is not null);
            var owner = masters.Find(master => master.Recurs) ?? masters.FirstOrDefault();
            foreach (var master in masters)
                yield return (master, ReferenceEquals(master, owner) ? changes : []);

            // Someone who is invited to a few instances gets only those.
            foreach (var alone in owner is null ? changes.GroupBy(change => change.Replaces!.Value.Instant) : [])
                yield return (Latest([.. alone], errors), []);
        }
    }

    /// <summary>The version with the highest SEQUENCE, or the last of them.</summary>
    public static CalendarEvent Latest(List<CalendarEvent> versions, ErrorLog errors)
    {
        var latest = versions.MaxBy(version => (version.Sequence, version.At.Line))!;
        foreach (var version in versions.Where(version => version.At != latest.At))
            errors.Warn(version.At, $"this version of '{version.Name}' is skipped, for that of line {latest.At.Line} with the same UID");
        return latest;
    }

    // Some feeds give all their events one UID. Events of one SEQUENCE that differ in name or start are therefore all kept.
    private static List<CalendarEvent> Masters(List<CalendarEvent> versions, ErrorLog errors) =>
        versions.Count <= 1 ? versions
        : versions.Exists(version => version.Sequence != versions[0].Sequence) ? [Latest(versions, errors)]
        : [.. versions.GroupBy(version => (version.Name, version.Start)).Select(same => Latest([.. same], errors))];
}
