using System.Text.Json;
using CsCheck;
using static VirtualClock.Schedules.Tests.DateLists;
using static VirtualClock.Schedules.Tests.Instants;

namespace VirtualClock.Schedules.Tests;

public class SunTests
{
    private static readonly SunEvent[] Events = [SunEvent.Sunrise, SunEvent.Noon, SunEvent.Sunset];
    private static readonly Place Berlin = new(52.52, 13.40);
    private static readonly Place Tromso = new(69.65, 18.96);
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    private static IEnumerable<TestCaseData> Cases() => Repository.Cases("sun.jsonl");

    [TestCaseSource(nameof(Cases))]
    public void Each_case_is_met_within_a_few_seconds(JsonElement line)
    {
        var (zone, date) = (line.GetProperty("zone").GetString(), Day(line.GetProperty("date").GetString()!));
        var place = new Place(line.GetProperty("latitude").GetDouble(), line.GetProperty("longitude").GetDouble());
        var midnight = Zone.Find(zone).At(Zone.Find(zone).ToUtc(date.DayNumber * Tick.Day));
        foreach (var each in Events)
        {
            var at = new SunRule(each, place).AsDue(zone).Occurrences(midnight, midnight.AddDays(1)).ShouldHaveSingleItem().At;
            at.ShouldBe(line.GetProperty(each.ToString()).GetDateTimeOffset(), TimeSpan.FromSeconds(5));
            each.On(date, place, zone).ShouldBe(at);
        }
    }

    // The expected instants in the polar tests are from Astronomy Engine 2.1.19.
    [Test]
    public void The_polar_night_has_a_noon_but_no_sunrise_or_sunset()
    {
        var sunrise = new SunRule(SunEvent.Sunrise, Tromso).AsDue("Europe/Oslo");
        sunrise.Next(At("2025-12-01"))!.Value.At.ShouldBe(At("2026-01-15T10:29:09Z"), Minute);
        sunrise.Previous(At("2026-12-31"))!.Value.At.ShouldBe(At("2026-11-27T10:20:31Z"), Minute);
        Events.Select(each => each.On(Day("2026-12-21"), Tromso, "Europe/Oslo") is not null).ShouldBe([false, true, false]);
    }

    [Test]
    public void The_polar_day_has_no_sunset()
    {
        new SunRule(SunEvent.Sunset, Tromso).AsDue().Next(At("2026-05-19"))!.Value.At.ShouldBe(At("2026-07-25T22:36:25Z"), Minute);
        Events.Select(each => each.On(Day("2026-06-21"), Tromso, "Europe/Oslo") is not null).ShouldBe([false, true, false]);
    }

    [TestCase(0, "2026-03-18T12:16:34Z")]
    [TestCase(2, "2026-09-25T03:16:20Z")]
    public void At_the_pole_the_sun_rises_and_sets_once_a_year(int index, string time) =>
        new SunRule(Events[index], new Place(90, 0)).AsDue().Occurrences(At("2026-01-01"), At("2027-01-01"))
            .ShouldHaveSingleItem().At.ShouldBe(At(time), 15 * Minute);

    [Test]
    public void A_sunset_after_midnight_belongs_to_the_evening_before() =>
        SunEvent.Sunset.On(Day("2026-06-21"), new Place(64.15, -21.94), "Atlantic/Reykjavik")!.Value
            .ShouldBe(At("2026-06-22T00:03:55Z"), Minute);

    [TestCase("Pacific/Kiritimati", 1.87, -157.43)]
    [TestCase("Pacific/Apia", -13.83, -171.77)]
    [TestCase("Pacific/Pago_Pago", -14.28, -170.70)]
    [TestCase("Pacific/Fiji", -16.80, 180)]
    [TestCase("Pacific/Fiji", -16.80, -180)]
    public void By_the_date_line_each_local_date_has_one_sunrise(string zone, double latitude, double longitude)
    {
        var place = new Place(latitude, longitude);
        var dates = Enumerable.Range(0, 365).Select(Day("2026-01-01").AddDays).ToList();
        var sunrises = dates.ConvertAll(date => SunEvent.Sunrise.On(date, place, zone)!.Value);
        sunrises.Select(time => DateOnly.FromDateTime(time.DateTime)).ShouldBe(dates);
        new SunRule(SunEvent.Sunrise, place).AsDue(zone).Occurrences(sunrises[0], sunrises[^1].AddTicks(1)).Select(each => each.At)
            .ShouldBe(sunrises);
    }

    [Test]
    public void A_date_that_the_zone_skipped_has_no_event()
    {
        SunEvent.Noon.On(Day("2011-12-30"), new Place(-13.83, -171.77), "Pacific/Apia").ShouldBeNull();
        SunEvent.Noon.On(Day("2011-12-31"), new Place(-13.83, -171.77), "Pacific/Apia")!.Value.Day.ShouldBe(31);
    }

    [Test]
    public void Risings_and_settings_alternate() => Gen.Select(Gen.Int[-900, 900], Gen.Int[-180, 180], Gen.Int[2, 9997]).Holds(60, sample =>
    {
        var (place, from) = (new Place(sample.Item1 / 10.0, sample.Item2), new DateTimeOffset(sample.Item3, 1, 1, 0, 0, 0, TimeSpan.Zero));
        var both =
            Schedule.Merge(Events.Except([SunEvent.Noon]).Select(each => new SunRule(each, place).AsDue() with { Id = each.ToString() }));
        var all = both.Occurrences(from, from.AddDays(400)).ToList();
        all.Count.ShouldBeGreaterThan(1);
        all.Zip(all.Skip(1)).ShouldAllBe(pair => pair.First.Id != pair.Second.Id);
        (both.Next(all[^2].At), both.Previous(all[1].At)).ShouldBe((all[^1], all[0]));
    });

    [Test]
    public void An_offset_is_elapsed_time([Values(-20, 600, -100_000)] int minutes)
    {
        var (plain, offset) = (new SunRule(SunEvent.Sunset, Berlin), minutes * Minute);
        (plain with { Offset = offset }).AsDue("Europe/Berlin").Occurrences(At("2026-03-20") + offset, At("2026-04-05") + offset)
            .Select(each => each.At)
            .ShouldBe(plain.AsDue().Occurrences(At("2026-03-20"), At("2026-04-05")).Select(each => each.At + offset));
    }

    [Test]
    public void Omit_shift_and_the_verdict_work_on_the_sun()
    {
        var entry =
            new SunRule(SunEvent.Sunset, Berlin).AsDue("Europe/Berlin") with { Omit = [Dates.Parse("12-24")], Shift = Shift.Days(-1) };
        var due = SunEvent.Sunset.On(Day("2026-12-24"), Berlin, "Europe/Berlin")!.Value;
        (entry.Resolve(due), entry.Check(due.AddSeconds(1)).Kind).ShouldBe((due.AddDays(-1), VerdictKind.NotDue));
        entry.Occurrences(At("2026-12-23"), At("2026-12-25")).Select(each => each.DueAt.Day).ShouldBe([23, 24]);
    }

    [Test]
    public void A_function_gives_wall_clock_times_under_the_entrys_policy()
    {
        var custom =
            SunEvent.Custom("prayer", (date, place) => date.DayOfWeek == DayOfWeek.Sunday && place == Berlin ? new TimeOnly(2, 30) : null);
        var entry = new SunRule(custom, Berlin, 5 * Minute).AsDue("Europe/Berlin");
        entry.From("2026-03-23", 2).ShouldBe("2026-03-29T03:05+02:00 2026-04-05T02:35+02:00");
        (entry with { Dst = DstPolicy.Literal }).From("2026-03-23", 1).ShouldBe("2026-04-05T02:35+02:00");
        entry.Due[0].HasFunction.ShouldBeTrue();
        new SunRule(custom, Tromso).AsDue().Next(At("9000-01-01")).ShouldBeNull();
    }

    [Test]
    public void The_ends_of_time_have_answers([Values(-180, 0, 180)] int longitude, [Values(0, 80)] int latitude)
    {
        var rule = new SunRule(SunEvent.Sunrise, new Place(latitude, longitude));
        (rule.AsDue().Next(DateTimeOffset.MinValue)!.Value.At.Year, rule.AsDue().Previous(DateTimeOffset.MaxValue)!.Value.At.Year)
            .ShouldBe((1, 9999));
        (rule with { Offset = TimeSpan.MaxValue }).AsDue().Next(DateTimeOffset.MinValue).ShouldBeNull();
        (rule with { Offset = TimeSpan.MinValue }).AsDue().Next(DateTimeOffset.MinValue).ShouldBeNull();
    }

    [Test]
    public void A_rule_prints_and_compares_by_value()
    {
        var rule = new SunRule(SunEvent.Sunset, Berlin, -20 * Minute);
        rule.ToString().ShouldBe("sun: sunset, latitude: 52.52, longitude: 13.4, offset: -20m");
        rule.Describe().ShouldBe("20m before sunset at 52.52 N 13.4 E");
        new SunRule(SunEvent.Noon, new Place(-33.87, -70.5)).Describe().ShouldBe("at solar noon at 33.87 S 70.5 W");
        rule.ShouldBe(new SunRule(SunEvent.Sunset, new Place(52.52, 13.4), -20 * Minute));
        rule.ShouldNotBe(rule with { Event = SunEvent.Sunrise });
    }

    [Test]
    public void The_sun_cannot_be_omitted() =>
        Should.Throw<ArgumentException>(() => new VirtualDate("x") { Omit = [new SunRule(SunEvent.Noon, Berlin)] }).Message
            .ShouldContain("move it to due");

    [TestCase(91, 0, "latitude 91 is out of range; write degrees from -90 (south) to 90")]
    [TestCase(0, -181, "longitude -181 is out of range; write degrees from -180 (west) to 180")]
    [TestCase(double.NaN, 0, "latitude NaN is out of range")]
    public void A_place_must_be_on_the_Earth(double latitude, double longitude, string message) =>
        Should.Throw<ArgumentException>(() => new Place(latitude, longitude)).Message.ShouldStartWith(message);
}
