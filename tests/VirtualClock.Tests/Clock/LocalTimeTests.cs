using NodaTime;
using NodaTime.TimeZones;

namespace VirtualClock.Tests;

public class LocalTimeTests
{
    [TestCase("America/Vancouver", "2024-07-01T12:00Z", -7, true)]
    [TestCase("Asia/Jerusalem", "2038-03-25T22:00Z", 2, false)]
    [TestCase("Canada/Pacific", "2023-08-15T12:00Z", -7, true)]
    [TestCase("Pacific/Apia", "2011-12-30T10:00Z", 14, true)]
    [TestCase("W. Europe Standard Time", "2026-07-01T00:00Z", 2, true)]
    [TestCase("Europe/Berlin", "9000-07-01T00:00Z", 2, true)]
    [TestCase("+05:30", "2026-07-01T00:00Z", 5.5, false)]
    public void Local_time_has_the_zones_offset_and_marks_daylight_saving(string zone, string utc, double hours, bool isDaylight)
    {
        var clock = new VirtualTimeClock(At(utc), zone);

        clock.GetLocalNow().Offset.ShouldBe(TimeSpan.FromHours(hours));
        clock.LocalTimeZone.IsDaylightSavingTime(clock.Now).ShouldBe(isDaylight);
    }

    [Test]
    public void Every_zone_agrees_with_schedules_on_both_sides_of_every_change() =>
        DateTimeZoneProviders.Tzdb.Ids.SelectMany(id => Differences(id, clock => clock.LocalTimeZone)).Take(20).ShouldBeEmpty();

    [Test]
    public void So_does_a_zone_that_the_machine_lacks() => TzdbDateTimeZoneSource.Default.CanonicalIdMap.Values.Distinct()
        .Where((_, index) => index % 5 == 0).Concat(["Europe/Dublin", "Africa/Casablanca", "Africa/Monrovia", "Pacific/Kiritimati"])
        .SelectMany(id => Differences(id, clock => ZoneInfos.Build(clock.Zone, At("2200-01-01").UtcTicks))).Take(20).ShouldBeEmpty();

    private static IEnumerable<string> Differences(string id, Func<VirtualTimeClock, TimeZoneInfo> zoneOf)
    {
        var (clock, rules) = (new VirtualTimeClock(zone: id), DateTimeZoneProviders.Tzdb[id]);
        var (info, first) = (zoneOf(clock), Instant.FromUtc(1970, 1, 1, 0, 0, 1));
        return
            from interval in rules.GetZoneIntervals(first, Instant.FromUtc(2101, 1, 1, 0, 0))
            let change = interval.HasStart ? Instant.Max(interval.Start, first) : first
            from instant in new[] { change.PlusTicks(-1), change }
            let time = instant.ToDateTimeOffset()
            where TimeZoneInfo.ConvertTime(time, info).Offset != clock.Zone.At(time.UtcTicks).Offset
                || info.IsDaylightSavingTime(time) != (rules.GetZoneInterval(instant).Savings != Offset.Zero)
            select $"{id} at {instant}";
    }
}
