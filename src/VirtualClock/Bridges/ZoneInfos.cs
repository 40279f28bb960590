using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>Gives a zone as the <see cref="TimeZoneInfo"/> that <see cref="TimeProvider"/> wants.</summary>
internal static class ZoneInfos
{
    public static TimeZoneInfo For(Zone zone) => zone == Zone.Utc ? TimeZoneInfo.Utc
        : zone.IsFixed ? TimeZoneInfo.CreateCustomTimeZone(zone.Id, new TimeSpan(zone.SpanAt(0).Offset), zone.Id, zone.Id)
        : TimeZoneInfo.FindSystemTimeZoneById(zone.Id);
}
