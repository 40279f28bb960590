using CsCheck;
using static VirtualClock.Schedules.Tests.Instants;

namespace VirtualClock.Schedules.Tests;

public class ScheduleSpecTests
{
    private static readonly ScheduleSpec Empty = new();
    private static readonly CalendarSpec WholeDay = new() { Hour = "*", Minute = "*", Second = "*" };

    [Test]
    public void It_is_the_union_of_its_parts()
    {
        var spec = Empty
            .WithAddedCalendar(new() { Hour = "1" })
            .WithAddedStructuredCalendar(new() { Hour = [new(2, 4, 2)], DayOfWeek = [4] })
            .WithCronStrings("0 5 * * *", "0 6 * * * 2026", "7 0 7 * * * *")
            .WithAddedInterval(TimeSpan.FromDays(1), TimeSpan.FromHours(5));

        spec.Occurrences(At("2026-01-01"), At("2026-01-02")).Select(each => Short(each.At)[11..])
            .ShouldBe(["01:00", "02:00", "04:00", "05:00", "06:00", "07:00:07"]);
        Empty.Next(At("2026-01-01")).ShouldBeNull();
    }

    [Test]
    public void An_empty_list_matches_nothing_except_for_the_year()
    {
        Empty.WithAddedStructuredCalendar(new() { Minute = [] }).Next(At("2026-01-01")).ShouldBeNull();
        Empty.WithAddedStructuredCalendar(new() { Year = [], DayOfWeek = [0] }).From("2026-01-01", 1).ShouldBe("2026-01-04T00:00");
    }

    [Test]
    public void Excludes_of_both_kinds_have_the_same_defaults_and_match_to_the_second()
    {
        var spec = Empty.WithAddedInterval(TimeSpan.FromSeconds(30));

        spec.WithAddedExcludeCalendar(new()).From("2026-01-01", 1).ShouldBe("2026-01-01T00:00:30");
        spec.WithAddedExcludeStructuredCalendar(new() { Second = [new(0, 59)] }).From("2026-01-01", 1).ShouldBe("2026-01-01T00:01");
        spec.WithAddedExcludeCalendar(WholeDay with { DayOfWeek = "thu-7" }).From("2026-01-01", 1).ShouldBe("2026-01-05T00:00");
    }

    [Test]
    public void Start_and_end_are_inclusive() =>
        Empty.WithAddedCronString("@daily").WithStartTime(At("2026-01-02")).WithEndTime(At("2026-01-03"))
            .From("2026-01-01", 9).ShouldBe("2026-01-02T00:00 2026-01-03T00:00");

    [Test]
    public void Daylight_saving_is_literal() =>
        Empty.WithAddedCronString("TZ=Europe/Berlin 30 2 25,29 3,10 *").From("2026-03-26", 2)
            .ShouldBe("2026-10-25T02:30+02:00 2026-10-25T02:30+01:00");

    [Test]
    public void A_weekly_interval_that_always_lands_on_an_excluded_day_never_occurs([Values(null, "Europe/Berlin")] string? zone) =>
        Empty.WithAddedInterval(TimeSpan.FromDays(7)).WithAddedExcludeCalendar(WholeDay with { DayOfWeek = "thu" }).WithTimeZoneName(zone)
            .Next(At("2026-01-01")).ShouldBeNull();

    [Test]
    public void The_canonical_form_has_structured_calendars_and_intervals_only() =>
        Empty.WithCronStrings("CRON_TZ=Asia/Tokyo */15 9-17 * * 5-7 # busy", "@every 14h/3h")
            .WithAddedExcludeCalendar(new() { Year = "2027" }).ToCanonical().ShouldBe(
            Empty.WithAddedStructuredCalendar(
                new() { Minute = [new(0, 59, 15)], Hour = [new(9, 17)], DayOfWeek = [0, new(5, 6)], Comment = "busy" })
                .WithAddedInterval(TimeSpan.FromHours(14), TimeSpan.FromHours(3))
                .WithAddedExcludeStructuredCalendar(new() { Year = [2027] })
                .WithTimeZoneName("Asia/Tokyo"));

    [Test]
    public void A_cron_string_means_the_same_in_a_spec_as_alone()
    {
        var field = Gen.OneOf("*", "*", "1", "2-5", "*/3", "1/2", "7", "1,6-7", "3-7/2");
        field.Array[5, 7].Select(fields => string.Join(' ', fields.Length == 5 ? fields : [.. fields[..^1], "2026/2"])).Holds(300, text =>
            Empty.WithAddedCronString(text).WithTimeZoneName("Europe/Berlin").From("2026-03-28", 30)
                .ShouldBe(Cron.Parse(text, CronDialect.Temporal, "Europe/Berlin").From("2026-03-28", 30)));
    }

    [Test]
    public void Jitter_delays_each_time_and_is_seeded_by_the_id()
    {
        var spec = Empty.WithAddedCronString("@hourly").WithJitter(TimeSpan.FromDays(1));
        var day = spec.Occurrences(At("2026-01-01"), At("2026-01-02")).ToList();

        day.Select(each => (each.At.Hour, each.IsShifted)).ShouldBe(Enumerable.Range(0, 24).Select(hour => (hour, true)));
        spec.ToVirtualDate("other").Next(At("2026-01-01"))!.Value.At.ShouldNotBe(day[0].At);
    }

    [Test]
    public void A_spec_is_a_due_rule_and_an_omit_rule()
    {
        var weekend = Empty.WithAddedCalendar(WholeDay with { DayOfWeek = "sat, sun" })
            .WithAddedExcludeCalendar(WholeDay with { Month = "feb" });
        var entry = new VirtualDate("x") { Due = [Empty.WithAddedCronString("0 9 28,31 * *")], Omit = [weekend], Shift = "-1d" };

        entry.From("2026-01-29", 3).ShouldBe("2026-01-30T09:00 2026-02-28T09:00 2026-03-27T09:00");
        entry.Describe().ShouldStartWith("At 09:00 on the 28th and the 31st of the month");
        (entry with { Omit = entry.Due, Shift = false }).Next(At("2026-01-01")).ShouldBeNull();
    }

    [Test]
    public void Bad_parts_are_refused_when_they_are_added()
    {
        Should.Throw<FormatException>(() => new CalendarSpec { Hour = "24" })
            .Message.ShouldStartWith("hour '24' has the value 24, which is out of range");
        Should.Throw<FormatException>(() => new CalendarSpec { Hour = "1 2" }).Message.ShouldStartWith("hour '1");
        Should.Throw<FormatException>(() => Empty.WithAddedCronString("* *"));
        Should.Throw<ArgumentException>(() => new StructuredCalendarSpec { DayOfWeek = [7] })
            .Message.ShouldBe("day of week 7 is out of range; write 0 to 6");
        Should.Throw<ArgumentException>(() => Empty.WithAddedInterval(TimeSpan.Zero)).Message.ShouldStartWith("every 0s is not positive");
        Should.Throw<ArgumentException>(() => Empty.WithTimeZoneName("UTC").WithAddedCronString("TZ=Asia/Tokyo @daily"))
            .Message.ShouldContain("one zone");
    }
}
