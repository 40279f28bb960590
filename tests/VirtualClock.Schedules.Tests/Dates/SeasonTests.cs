using static VirtualClock.Schedules.Tests.Instants;

namespace VirtualClock.Schedules.Tests;

public class SeasonTests
{
    // From Astronomy Engine 2.1.19.
    [TestCase("1900-03-21T01:38:58Z")]
    [TestCase("1950-12-22T10:13:02Z")]
    [TestCase("2000-06-21T01:47:39Z")]
    [TestCase("2026-03-20T14:45:36Z")]
    [TestCase("2026-06-21T08:25:00Z")]
    [TestCase("2026-09-23T00:05:39Z")]
    [TestCase("2026-12-21T20:50:22Z")]
    [TestCase("2050-09-22T19:28:29Z")]
    [TestCase("2100-03-20T13:03:09Z")]
    public void Equinoxes_and_solstices_are_within_a_minute(string time) =>
        Math.Abs(SeasonStarts.Instant(At(time).Year, At(time).Month) - At(time).UtcTicks).ShouldBeLessThan(Tick.Minute);

    [TestCase("UTC", "03-20 06-21 09-23 12-21")]
    [TestCase("Atlantic/Cape_Verde", "03-20 06-21 09-22 12-21")]
    [TestCase("Pacific/Honolulu", "03-20 06-20 09-22 12-21")]
    [TestCase("Asia/Tokyo", "03-20 06-21 09-23 12-22")]
    [TestCase("Pacific/Kiritimati", "03-21 06-21 09-23 12-22")]
    public void They_fall_on_the_date_of_the_entrys_zone(string zone, string dates) => string.Join(
        ' ',
        new VirtualDate("x") { Zone = zone, Due = [Dates.Equinox(3), Dates.Solstice(6), Dates.Equinox(9), Dates.Solstice(12)] }
            .Occurrences(At("2026-01-01"), At("2027-01-01")).Select(each => Short(each.At)[5..10])).ShouldBe(dates);

    [TestCase(Season.Spring, Hemisphere.Northern, "03-20..06-20")]
    [TestCase(Season.Summer, Hemisphere.Northern, "06-21..09-22")]
    [TestCase(Season.Autumn, Hemisphere.Northern, "09-23..12-20")]
    [TestCase(Season.Winter, Hemisphere.Northern, "01-01..03-19 12-21..12-31")]
    [TestCase(Season.Summer, Hemisphere.Southern, "01-01..03-19 12-21..12-31")]
    [TestCase(Season.Autumn, Hemisphere.Southern, "03-20..06-20")]
    public void A_season_runs_up_to_the_day_before_the_next(Season season, Hemisphere hemisphere, string ranges) =>
        Dates.Season(season, hemisphere).Ranges(2026).Text().ShouldBe(ranges);

    [Test]
    public void The_seasons_share_out_every_day([Values(1, 2024, 9999)] int year, [Values("+14:00", "-12:00")] string zone) =>
        Enum.GetValues<Season>().SelectMany(season => Dates.Season(season).Ranges(year, zone).Each()).Order()
            .ShouldBe(new[] { DateRange.OfYear(year) }.Each());

    [Test]
    public void Each_event_stays_well_inside_its_month_in_every_year() => Enumerable.Range(1, 9999)
        .SelectMany(year => Enumerable.Range(1, 4).Select(quarter => CalendarMonth.Of(year, 3 * quarter)))
        .Select(month => SeasonStarts.LocalDay(month, Zone.Utc) - month.First)
        .Distinct().ShouldAllBe(index => index > 10 && index < 26);
}
