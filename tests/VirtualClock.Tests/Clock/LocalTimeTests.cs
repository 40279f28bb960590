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

    [TestCase("Europe/Dublin", "2026-03-29T01:30", "2026-10-25T01:30")]
    [TestCase("Africa/Casablanca", "2025-04-06T02:30", "2025-02-23T02:30")]
    [TestCase("Africa/Windhoek", "2016-09-04T02:30", "2016-04-03T01:30")]
    [TestCase("Australia/Lord_Howe", "2026-10-04T02:15", "2026-04-05T01:45")]
    [TestCase("Antarctica/Troll", "2026-03-29T02:30", "2026-10-25T01:30")]
    public void A_negative_or_odd_saving_skips_and_repeats_times(string zone, DateTime skipped, DateTime repeated)
    {
        var info = new VirtualTimeClock(zone: zone).LocalTimeZone;

        (info.IsInvalidTime(skipped), info.IsAmbiguousTime(skipped)).ShouldBe((true, false));
        (info.IsInvalidTime(repeated), info.IsAmbiguousTime(repeated)).ShouldBe((false, true));
    }

    [Test]
    public void Every_zone_knows_what_is_skipped_or_repeated_as_a_saving_begins_or_ends() =>
        TzdbDateTimeZoneSource.Default.CanonicalIdMap.Values.Distinct()
            .SelectMany(id => Misreadings(id, new VirtualTimeClock(zone: id).LocalTimeZone)).Take(20).ShouldBeEmpty();

    private static IEnumerable<string> Misreadings(string id, TimeZoneInfo info)
    {
        var rules = DateTimeZoneProviders.Tzdb[id];
        var intervals = rules.GetZoneIntervals(Instant.FromUtc(1970, 1, 1, 0, 0), Instant.FromUtc(2101, 1, 1, 0, 0)).ToList();
        return
            from change in intervals.Zip(intervals.Skip(1))
            where change.First.StandardOffset == change.Second.StandardOffset
                && (change.First.Savings == Offset.Zero || change.Second.Savings == Offset.Zero)
            from edge in new[] { change.First.IsoLocalEnd, change.Second.IsoLocalStart }
            from local in new[] { edge.PlusSeconds(-1), edge, edge.PlusHours(-24), edge.PlusHours(24) }
            let found = OffsetsAt(local.ToDateTimeUnspecified(), info)
            let wanted = rules.MapLocal(local)
            where !found.SequenceEqual(new[] { wanted.LateInterval, wanted.EarlyInterval }.Take(wanted.Count)
                .Select(interval => interval.WallOffset.ToTimeSpan()))
            select $"{id} at {local:s}: [{string.Join(", ", found)}]";
    }

    private static TimeSpan[] OffsetsAt(DateTime local, TimeZoneInfo info) =>
        info.IsInvalidTime(local) ? [] : info.IsAmbiguousTime(local) ? info.GetAmbiguousTimeOffsets(local) : [info.GetUtcOffset(local)];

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
