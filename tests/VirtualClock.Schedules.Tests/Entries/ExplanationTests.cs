using static VirtualClock.Schedules.Tests.Instants;

namespace VirtualClock.Schedules.Tests;

public class ExplanationTests
{
    private static readonly VirtualDate Payroll = new("payroll")
    {
        Zone = "Europe/Berlin",
        Due = Patterns("day=-1 hour=9"),
        Omit = Patterns("day_of_week=sat,sun"),
        Shift = "-1d",
    };

    private static readonly DateTimeOffset Sunday = At("2026-05-31T09:00+02:00");

    [Test]
    public void A_shift_lists_its_rules_and_each_attempt()
    {
        var explanation = Payroll.Explain(Sunday);

        (explanation.DueBy, explanation.OmittedBy).ShouldBe((Payroll.Due[0], Payroll.Omit[0]));
        explanation.Attempts.ShouldBe([new(Sunday.AddDays(-1), Payroll.Omit[0]), new(Sunday.AddDays(-2), null)]);
        explanation.ToString().ShouldBe("""
            payroll at Sun 2026-05-31 09:00 +02:00: shifted by -48h to Fri 2026-05-29 09:00 +02:00
              due by day: -1, hour: 9
              omitted by day_of_week: sat,sun
              attempt 1: Sat 2026-05-30 09:00 +02:00 is omitted by day_of_week: sat,sun
              attempt 2: Fri 2026-05-29 09:00 +02:00 is free
            """);
    }

    [Test]
    public void The_landing_time_says_what_arrived() => Payroll.Explain(Sunday.AddDays(-2)).ToString().ShouldBe("""
        payroll at Fri 2026-05-29 09:00 +02:00: on, though the time itself is not due
          no due rule matches
          what was due at Sun 2026-05-31 09:00 +02:00 happens now
        """);

    [Test]
    public void Each_way_to_fail_is_named()
    {
        static string Last(VirtualDate entry, DateTimeOffset time) => entry.Explain(time).ToString().Split("\n  ")[^1];

        Last(Payroll with { MaxShifts = 1 }, Sunday).ShouldBe("no more attempts: max_shifts is 1");
        Last(Payroll with { MaxShift = TimeSpan.FromHours(30) }, Sunday).ShouldBe("no more attempts: max_shift is 30h");
        Last(Payroll with { Begin = Sunday }, Sunday).ShouldBe("but that is before the begin, Sun 2026-05-31 09:00 +02:00");
        Last(Payroll with { End = Pattern("month=1") }, Sunday).ShouldBe("but it is outside the end pattern, month: 1");
        Last(Payroll with { Shift = null }, Sunday).ShouldBe("shift is null, so it counts as not due");
        Last(Payroll with { On = false }, Sunday).ShouldBe("on: false overrides the rules");
        Last(Payroll, At("2026-03-31T09:30+02:00"))
            .ShouldBe("the rule matches this instant but does not fire at it, so it is no occurrence");
        Last(Payroll with { Due = Patterns("hour=2"), Omit = [] }, At("2026-03-29T03:00+02:00"))
            .ShouldContain("fires at the end of the gap");
        (Payroll with { Shift = "1s" }).Explain(Sunday).ToString().ShouldContain("(1491 more)");
    }

    [Test]
    public void An_entry_reads_as_English()
    {
        Payroll.Describe().ShouldBe(
            "At 09:00 on the last day of the month (Europe/Berlin); "
            + "if that is on Saturday and Sunday, then 1 day earlier until it is not.");
        (Payroll with { Shift = false, Omit = Patterns("hour=12"), End = Sunday, Duration = TimeSpan.FromHours(2) }).ToString().ShouldBe(
            "payroll: At 09:00 on the last day of the month (Europe/Berlin); until Sun 2026-05-31 09:00 +02:00; "
            + "but not during hour 12 every day; lasting 2h.");
    }

    [Test]
    public void A_silent_window_gets_its_reasons()
    {
        Absence.Reasons(Payroll with { Shift = false }, Sunday, Sunday.AddDays(1)).ShouldBe(["omitted by day_of_week: sat,sun"]);
        Absence.Reasons(Schedule.Merge(Payroll, new VirtualDate("daily")), Sunday, Sunday.AddDays(1))
            .ShouldBe(["payroll: omitted by day_of_week: sat,sun; shifted to Fri 2026-05-29 09:00 +02:00"]);
    }
}
