using CsCheck;
using static VirtualClock.Schedules.Tests.DateLists;
using static VirtualClock.Schedules.Tests.Instants;

namespace VirtualClock.Schedules.Tests;

public class AnnualScheduleTests
{
    private static readonly Place Berlin = new(52.52, 13.40);
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    [TestCase("06-01", 22, 30, 2, "22:00+02:00 22:30+02:00 23:00+02:00")]
    [TestCase("06-01", 22, 30, 0, "22:00+02:00 22:30+02:00 23:00+02:00 23:30+02:00")]
    [TestCase("06-01", 22, 60, 99, "22:00+02:00 23:00+02:00")]
    [TestCase("03-29", 1, 60, 2, "01:00+01:00 03:00+02:00 04:00+02:00")]
    [TestCase("03-29", 2, 30, 1, "03:00+02:00 03:30+02:00")]
    [TestCase("03-29", 0, 690, 0, "00:00+01:00 12:30+02:00")]
    [TestCase("10-25", 1, 60, 3, "01:00+02:00 02:00+02:00 02:00+01:00 03:00+01:00")]
    [TestCase("10-25", 2, 120, 1, "02:00+02:00 03:00+01:00")]
    [TestCase("10-25", 0, 720, 0, "00:00+02:00 11:00+01:00 23:00+01:00")]
    public void Repeats_are_elapsed_time_and_stop_before_midnight(string date, int hour, int minutes, int repeats, string times)
    {
        var action = Action("a", hour) with { RepeatEvery = TimeSpan.FromMinutes(minutes), Repeats = repeats };
        var schedule = new AnnualSchedule<int>([action], On($"2026-{date}"), "Europe/Berlin");
        var expected = string.Join(' ', times.Split(' ').Select(time => $"2026-{date}T{time}"));
        schedule.From("2026-01-01", 99).ShouldBe(expected);
        string.Join(' ', schedule.Days(2026).Single().Timeline().Select(each => Short(each.At))).ShouldBe(expected);
    }

    [Test]
    public void A_day_sorts_by_time_then_by_name_or_as_given()
    {
        var schedule = new AnnualSchedule<int>(
            [Action("z", 9), Action("b", 9), Action("a", 10), Action("y", 8) with { RepeatEvery = Hour, Repeats = 2 }]);
        var (byName, stable) = (schedule.Days(2026).First(), schedule.Days(2026, stable: true).First());
        byName.ToString().ShouldBe("2026-01-01: y 08:00, b 09:00, z 09:00, a 10:00");
        stable.ToString().ShouldBe("2026-01-01: y 08:00, z 09:00, b 09:00, a 10:00");
        string.Concat(byName.Timeline().Select(each => each.Action.Name)).ShouldBe("ybyzay");
        string.Concat(stable.Timeline().Select(each => each.Action.Name)).ShouldBe("yzbyay");
    }

    [Test]
    public void Dynamic_dates_and_times_are_worked_out_for_each_year()
    {
        var lights = new DailyAction<int>("lights", 0, SunEvent.Sunset, -Hour);
        var schedule = new AnnualSchedule<int>([lights], new AnnualDates { Include = [Dates.Solstice(6)] }, "Europe/Berlin", Berlin);
        var expected = ((string[])["2027-06-21", "2028-06-20"]).Select(date => SunEvent.Sunset.On(Day(date), Berlin)!.Value - Hour)
            .ToList();
        schedule.Occurrences(At("2027-01-01"), At("2029-01-01")).Select(each => each.At).ShouldBe(expected);
        schedule.Days(2028).ShouldHaveSingleItem().Actions.ShouldBe([new TimedAction<int>(lights, expected[1])]);
        schedule.ToString().ShouldBe("lights: 1h before sunset on the June solstice (Europe/Berlin).");
    }

    [Test]
    public void A_date_without_the_event_has_no_action()
    {
        DailyAction<int>[] actions = [new("open", 0, SunEvent.Sunrise)];
        new AnnualSchedule<int>(actions, zone: "Europe/Oslo", place: new Place(69.65, 18.96)).Days(2026).First().Date
            .ShouldBe(Day("2026-01-15"));
    }

    [Test]
    public void An_action_that_an_offset_takes_over_midnight_happens_but_does_not_repeat_on()
    {
        var evening = SunEvent.Custom("evening", (_, _) => new TimeOnly(22, 0));
        DailyAction<int>[] actions =
            [new("late", 0, evening, 3 * Hour) { RepeatEvery = Hour }, new("early", 0, evening, -23.5 * Hour) { RepeatEvery = Hour }];
        new AnnualSchedule<int>(actions, On("2026-06-10"), place: Berlin).From("2026-01-01", 9)
            .ShouldBe("2026-06-09T22:30 2026-06-09T23:30 2026-06-11T01:00");
    }

    [Test]
    public void An_action_can_have_its_own_dates()
    {
        var schedule =
            new AnnualSchedule<int>([Action("a", 9), Action("b", 8) with { Dates = On("01-02..01-03") }], On("01-01..01-02, 06-01"));
        schedule.Days(2026, new DateRange(Day("2026-01-01"), Day("2026-05-31"))).Select(day => day.ToString())
            .ShouldBe(["2026-01-01: a 09:00", "2026-01-02: b 08:00, a 09:00", "2026-01-03: b 08:00"]);
    }

    [Test]
    public void Each_occurrence_leads_to_its_own_payload_even_if_names_repeat()
    {
        var schedule = new AnnualSchedule<int>([Action("a", 9, 1), Action("a", 9, 2), Action("a#2", 10, 3), Action("a", 11, 4)]);
        schedule.Occurrences(At("2026-01-01"), At("2026-01-02"))
            .Select(each => (each.Id, schedule.ActionOf(each).Name, schedule.PayloadOf(each)))
            .ShouldBe([("a", "a", 1), ("a#3", "a", 2), ("a#2", "a#2", 3), ("a#4", "a", 4)]);
        Should.Throw<ArgumentException>(() => schedule.PayloadOf(new Occurrence("b", default, default))).Message
            .ShouldStartWith("'b' is no action");
    }

    [Test]
    public void Its_entries_can_be_given_omit_and_shift_rules()
    {
        var schedule = new AnnualSchedule<int>([Action("a", 9, 7)], On("12-25"));
        var moved = (schedule.Entries[0] with { Omit = [Dates.Holidays("DE")], Shift = Shift.Days(1) }).Next(At("2026-01-01"))!.Value;
        (moved.At, schedule.PayloadOf(moved)).ShouldBe((At("2026-12-27T09:00"), 7));
    }

    [Test]
    public void The_stream_agrees_with_the_days()
    {
        var time = Gen.Select(Gen.Int[0, 3], Gen.Int[-47, 47], (kind, halves) => kind == 0
            ? new DailyAction<int>("a", halves, new TimeOnly(Math.Abs(halves) * 30 * Tick.Minute))
            : new DailyAction<int>(
                "a", halves, kind == 1 ? SunEvent.Sunrise : kind == 2 ? SunEvent.Noon : SunEvent.Sunset, halves * Hour / 2));
        var action = Gen.Select(time, Gen.Int[0, 9], Gen.Int[0, 3], (each, hours, repeats) =>
            hours < 3 ? each : each with { RepeatEvery = hours * Hour * 0.7, Repeats = repeats });
        var where = Gen.OneOf(
            ("Europe/Berlin", Berlin), ("America/Santiago", new Place(-33.45, -70.67)), ("America/Nuuk", new Place(64.18, -51.72)),
            ("Pacific/Kiritimati", new Place(1.87, -157.43)), ("America/Havana", new Place(23.11, -82.37)), ("UTC", new Place(70, 175)));
        Gen.Select(action.Array[1, 3], where, Gen.Bool).Holds(60, sample =>
        {
            var (actions, (zone, place), weekdays) = sample;
            var dates = On("2026-03-05..2026-04-10, 2026-09-01..2026-11-05") with { Weekdays = weekdays };
            var schedule = new AnnualSchedule<int>(actions, dates, zone, place);
            var all = schedule.Occurrences(At("2026-01-01"), At("2027-01-01")).ToList();
            all.Select(each => (each.At, schedule.PayloadOf(each))).Order().ToList()
                .ShouldBe(
                    [.. schedule.Days(2026).SelectMany(day => day.Timeline()).Select(each => (each.At, each.Action.Payload)).Order()]);
            for (var i = 1; i < all.Count; i += 23)
            {
                if (all[i - 1].At != all[i].At)
                    (schedule.Next(all[i - 1].At), schedule.Previous(all[i].At)).ShouldBe((all[i], all[i - 1]));
            }
        });
    }

    [Test]
    public void No_dates_or_no_actions_mean_never()
    {
        var none = new AnnualDates { Months = [2], Exclude = [Dates.Parse("feb")] };
        new AnnualSchedule<int>([Action("a", 9)], none, "Europe/Berlin").Next(At("2026-01-01")).ShouldBeNull();
        new AnnualSchedule<int>([]).Previous(At("2026-01-01")).ShouldBeNull();
        new AnnualSchedule<int>([]).Days(2026).ShouldBeEmpty();
    }

    [Test]
    public void The_ends_of_time_have_answers([Values("+14:00", "-12:00")] string zone)
    {
        DailyAction<int>[] actions =
            [Action("a", 0) with { RepeatEvery = Hour }, new("b", 0, SunEvent.Noon) { RepeatEvery = TimeSpan.MaxValue }];
        var schedule = new AnnualSchedule<int>(actions, zone: zone, place: Berlin);
        schedule.Next(DateTimeOffset.MinValue)!.Value.At.UtcTicks.ShouldBeLessThan(Tick.Day);
        schedule.Previous(DateTimeOffset.MaxValue)!.Value.At.UtcTicks.ShouldBeGreaterThan(Tick.End - Tick.Day);
        schedule.Days(9999).Last().Date.ShouldBe(DateOnly.MaxValue);
    }

    [Test]
    public void A_bad_action_names_the_fix()
    {
        static string Error(Func<object> create) => Should.Throw<ArgumentException>(create).Message;
        Error(() => new AnnualSchedule<int>([new("a", 0, SunEvent.Sunset)])).ShouldStartWith("'a at sunset' needs a place");
        Error(() => new AnnualSchedule<int>([Action("a", 9) with { Repeats = 2 }]))
            .ShouldStartWith("'a at 09:00' has Repeats but no interval");
        Error(() => Action("a", 9) with { RepeatEvery = TimeSpan.Zero }).ShouldStartWith("RepeatEvery 0s is not positive");
        Error(() => Action("a", 9) with { Repeats = -1 }).ShouldStartWith("Repeats -1 is negative");
        Error(() => new DailyAction<int>("a", 0, SunEvent.Noon, 24 * Hour)).ShouldStartWith("offset 24h is out of range");
        Error(() => new AnnualSchedule<int>([]).Days(10_000)).ShouldStartWith("year 10000 is out of range");
    }

    private static DailyAction<int> Action(string name, int hour, int payload = 0) => new(name, payload, new TimeOnly(hour, 0));

    private static AnnualDates On(string dates) => new() { Include = [Dates.Parse(dates)] };
}
