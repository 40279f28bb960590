using System.Globalization;
using static VirtualClock.Schedules.Tests.Instants;

namespace VirtualClock.Schedules.Tests;

public class RecurrenceRuleTests
{
    [TestCase("FREQ=DAILY;INTERVAL=10;COUNT=3", "2026-01-25T09:00", "2026-01-25T09:00 2026-02-04T09:00 2026-02-14T09:00")]
    [TestCase("FREQ=DAILY;UNTIL=20260102", "2026-01-01T09:00", "2026-01-01T09:00 2026-01-02T09:00")]
    [TestCase("FREQ=DAILY;UNTIL=20260102T085959", "2026-01-01T09:00", "2026-01-01T09:00")]
    [TestCase("FREQ=DAILY;UNTIL=20260102T090000Z;COUNT=5", "2026-01-01T09:00", "2026-01-01T09:00 2026-01-02T09:00")]
    [TestCase("FREQ=WEEKLY;BYDAY=MO;COUNT=2", "2026-01-01T09:00", "2026-01-05T09:00 2026-01-12T09:00")]
    [TestCase("FREQ=WEEKLY;INTERVAL=2;BYDAY=TU,SU;COUNT=3", "2026-01-06T09:00", "2026-01-06T09:00 2026-01-11T09:00 2026-01-20T09:00")]
    [TestCase("FREQ=WEEKLY;INTERVAL=2;BYDAY=TU,SU;COUNT=2;WKST=SU", "2026-01-06T09:00", "2026-01-06T09:00 2026-01-18T09:00")]
    [TestCase("FREQ=MONTHLY;COUNT=3", "2026-01-31T09:00", "2026-01-31T09:00 2026-03-31T09:00 2026-05-31T09:00")]
    [TestCase("FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1;COUNT=2", "2026-01-01T09:00", "2026-01-30T09:00 2026-02-27T09:00")]
    [TestCase("FREQ=MONTHLY;BYDAY=1FR,SU;COUNT=3", "2026-01-01T09:00", "2026-01-02T09:00 2026-01-04T09:00 2026-01-11T09:00")]
    [TestCase("FREQ=YEARLY;COUNT=2", "2096-02-29T09:00", "2096-02-29T09:00 2104-02-29T09:00")]
    [TestCase("FREQ=YEARLY;BYWEEKNO=1;BYDAY=MO;COUNT=2", "2025-06-01T09:00", "2025-12-29T09:00 2027-01-04T09:00")]
    [TestCase("FREQ=YEARLY;BYDAY=20MO;COUNT=1", "2026-01-01T09:00", "2026-05-18T09:00")]
    [TestCase("FREQ=HOURLY;INTERVAL=5;BYHOUR=9;COUNT=2", "2026-01-01T09:15", "2026-01-01T09:15 2026-01-06T09:15")]
    [TestCase(" rrule:freq=weekly; byday=mo, tu;x-note=a;count=2;", "2026-01-05T09:00", "2026-01-05T09:00 2026-01-06T09:00")]
    [TestCase("FREQ=SECONDLY;INTERVAL=2147483647;COUNT=2", "2000-01-01T00:00", "2000-01-01T00:00 2068-01-19T03:14:07")]
    [TestCase("FREQ=DAILY;INTERVAL=2147483647", "2000-01-01T00:00", "2000-01-01T00:00")]
    [TestCase("FREQ=WEEKLY;INTERVAL=2147483647", "2000-01-01T00:00", "2000-01-01T00:00")]
    [TestCase("FREQ=WEEKLY;WKST=SU;BYDAY=MO,TU;BYSETPOS=1;COUNT=2", "0001-01-01T00:00", "0001-01-01T00:00 0001-01-08T00:00")]
    [TestCase("FREQ=YEARLY;BYWEEKNO=-1;BYDAY=FR,SA", "9999-01-05T23:00", "9999-12-31T23:00")]
    public void A_rule_fires(string rule, string start, string expected) => Entry(rule, start).From("0001-01-01", 9).ShouldBe(expected);

    [TestCase("FREQ=DAILY", "2026-03-29T02:30", null, "2026-03-29T03:30+02:00 2026-03-30T02:30+02:00")]
    [TestCase("FREQ=DAILY", "2026-03-29T02:30", DstPolicy.Safe, "2026-03-29T03:00+02:00 2026-03-30T02:30+02:00")]
    [TestCase("FREQ=DAILY", "2026-03-29T02:30", DstPolicy.Literal, "2026-03-30T02:30+02:00 2026-03-31T02:30+02:00")]
    [TestCase("FREQ=MINUTELY;INTERVAL=45", "2026-03-29T02:30", null, "2026-03-29T03:15+02:00 2026-03-29T03:30+02:00")]
    [TestCase("FREQ=HOURLY", "2026-03-29T02:30", null, "2026-03-29T03:30+02:00 2026-03-29T04:30+02:00")]
    [TestCase("FREQ=HOURLY", "2026-10-25T02:30", null, "2026-10-25T02:30+02:00 2026-10-25T03:30+01:00")]
    [TestCase("FREQ=HOURLY", "2026-10-25T02:30", DstPolicy.Safe, "2026-10-25T02:30+02:00 2026-10-25T02:30+01:00")]
    [TestCase("FREQ=DAILY", "2026-10-25T02:30", DstPolicy.Safe, "2026-10-25T02:30+02:00 2026-10-26T02:30+01:00")]
    public void Daylight_saving_is_as_in_iCalendar_by_default(string rule, string start, DstPolicy? dst, string times) =>
        (Entry(rule, start) with { Zone = "Europe/Berlin", Dst = dst }).From("2026-01-01", 2).ShouldBe(times);

    [Test]
    public void A_start_in_UTC_counts_in_UTC() =>
        new VirtualDate("x") { Zone = "Europe/Berlin", Due = [new RecurrenceRule("FREQ=DAILY", At("2026-03-28T09:00").UtcDateTime)] }
            .From("2026-01-01", 2).ShouldBe("2026-03-28T10:00+01:00 2026-03-29T11:00+02:00");

    [Test]
    public void A_start_in_the_machines_zone_is_refused() => Should.Throw<ArgumentException>(() =>
        new RecurrenceRule("FREQ=DAILY", new DateTime(2026, 1, 1, 0, 0, 0, DateTimeKind.Local))).Message.ShouldContain("kind Local");

    [Test]
    public void Exceptions_count_and_are_never_shifted()
    {
        var rule = new RecurrenceRule("FREQ=DAILY;COUNT=6", Local("2026-01-01T09:00"))
            .Except(Local("2026-01-02T09:00"), At("2026-01-03T08:00").UtcDateTime).Except(new DateOnly(2026, 1, 5));
        var entry = new VirtualDate("x") { Zone = "Europe/Berlin", Due = [rule], Omit = Patterns("day=1..4"), Shift = Shift.Days(9) };

        entry.From("2026-01-01", 9).ShouldBe("2026-01-06T09:00+01:00 2026-01-10T09:00+01:00 2026-01-13T09:00+01:00");
        entry.Explain(At("2026-01-04T08:00")).DueBy.ShouldBe(rule);
        rule.ShouldNotBe(rule.Except(new DateOnly(2026, 1, 6)));
    }

    [TestCase("2026-03-29T02:30")]
    [TestCase("2026-03-29T03:30")]
    public void A_time_in_a_gap_is_excepted_by_either_of_its_names(string name) =>
        new VirtualDate("x")
        {
            Zone = "Europe/Berlin",
            Due = [new RecurrenceRule("FREQ=DAILY", Local("2026-03-29T02:30")).Except(Local(name))],
        }
            .From("2026-01-01", 1).ShouldBe("2026-03-30T02:30+02:00");

    [Test]
    public void A_rule_for_whole_days_omits_whole_days()
    {
        var closed = new RecurrenceRule("FREQ=WEEKLY;INTERVAL=2;BYHOUR=5", new DateOnly(2026, 1, 2));
        var entry = new VirtualDate("x") { Due = Patterns("day_of_week=fri hour=23"), Omit = [closed], Shift = Shift.Days(1) };

        (entry with { Zone = "Asia/Tokyo" }).From("2026-01-01", 3)
            .ShouldBe("2026-01-03T23:00+09:00 2026-01-09T23:00+09:00 2026-01-17T23:00+09:00");
    }

    [TestCase("FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30")]
    [TestCase("FREQ=SECONDLY;BYMONTH=2;BYMONTHDAY=30;COUNT=5")]
    [TestCase("FREQ=SECONDLY;INTERVAL=2;BYSECOND=1")]
    [TestCase("FREQ=SECONDLY;BYSECOND=60")]
    [TestCase("FREQ=MINUTELY;INTERVAL=7;BYDAY=TU;BYHOUR=9;BYMINUTE=0")]
    [TestCase("FREQ=HOURLY;BYSETPOS=2")]
    [TestCase("FREQ=DAILY;INTERVAL=7;BYDAY=TU")]
    [TestCase("FREQ=WEEKLY;INTERVAL=11;BYDAY=MO,TU;BYSETPOS=3")]
    [TestCase("FREQ=MONTHLY;INTERVAL=12;BYMONTH=2")]
    [TestCase("FREQ=MONTHLY;BYDAY=6MO")]
    [TestCase("FREQ=DAILY;UNTIL=20250101")]
    public void A_rule_that_never_matches_says_so(string rule)
    {
        var entry = Entry(rule, "2026-01-05T09:00") with { Zone = "America/New_York" };

        entry.Next(DateTimeOffset.MinValue).ShouldBeNull();
        entry.Previous(DateTimeOffset.MaxValue).ShouldBeNull();
    }

    [TestCase("FREQ=MINUTELY")]
    [TestCase("FREQ=MINUTELY;INTERVAL=2;UNTIL=30000101T000000Z")]
    public void A_rule_whose_every_time_is_omitted_says_so(string rule) =>
        (Entry(rule, "2026-01-05T09:00") with { Omit = Patterns("second=0") }).Next(At("2026-01-01")).ShouldBeNull();

    [Test]
    public void Skipping_barren_days_does_not_pass_an_exception_of_an_omit_rule()
    {
        var omit = new RecurrenceRule("FREQ=MINUTELY", Local("2026-01-01T00:00")).Except(Local("2029-07-01T12:34"));

        (Entry("FREQ=MINUTELY", "2026-01-05T09:00") with { Omit = [omit] }).From("2026-01-01", 2).ShouldBe("2029-07-01T12:34");
    }

    [TestCase("FREQ=SECONDLY;COUNT=2000000001", "2063-05-18T03:33:20")]
    [TestCase("FREQ=MINUTELY;INTERVAL=7;COUNT=1000001", "2013-04-23T02:40")]
    [TestCase("FREQ=DAILY;COUNT=146098", "2400-01-01T00:00")]
    [TestCase("FREQ=YEARLY;COUNT=2147483647", "9999-01-01T00:00")]
    public void A_large_count_ends_exactly(string rule, string last) =>
        Short(Entry(rule, "2000-01-01T00:00").Previous(DateTimeOffset.MaxValue)!.Value.At).ShouldBe(last);

    [TestCase("", "the rule has no FREQ")]
    [TestCase("FREQ=FORTNIGHTLY", "FREQ 'FORTNIGHTLY' is unknown; write SECONDLY, MINUTELY")]
    [TestCase("FREQ=DAILY;INTERVAL=0", "INTERVAL '0' is not allowed; write a whole number from 1 to")]
    [TestCase("FREQ=DAILY;COUNT", "COUNT '' is not allowed")]
    [TestCase("FREQ=DAILY;INTERVALL=2", "the rule has the unknown part 'INTERVALL'; did you mean 'INTERVAL'?")]
    [TestCase("FREQ=DAILY;BYHOUR=1;BYHOUR=2", "the rule gives BYHOUR twice")]
    [TestCase("FREQ=DAILY;BYHOUR=24", "BYHOUR '24' is not allowed; write a whole number from 0 to 23")]
    [TestCase("FREQ=MONTHLY;BYMONTHDAY=0", "BYMONTHDAY '0' is not allowed; write a whole number from 1 to 31, or from -1 to -31")]
    [TestCase("FREQ=DAILY;UNTIL=20260230", "UNTIL '20260230' is not a valid date or time")]
    [TestCase("FREQ=WEEKLY;BYDAY=MON", "BYDAY 'MON' is not a weekday")]
    [TestCase("FREQ=WEEKLY;BYDAY=1MO", "a number in BYDAY does not go with FREQ=WEEKLY")]
    [TestCase("FREQ=WEEKLY;BYMONTHDAY=1", "BYMONTHDAY does not go with FREQ=WEEKLY")]
    [TestCase("FREQ=MONTHLY;BYWEEKNO=1", "BYWEEKNO does not go with FREQ=MONTHLY")]
    [TestCase("FREQ=DAILY;BYYEARDAY=1", "BYYEARDAY does not go with FREQ=DAILY")]
    [TestCase("FREQ=YEARLY;BYWEEKNO=1;BYDAY=1MO", "a number in BYDAY does not go with BYWEEKNO")]
    [TestCase("RSCALE=HEBREW;FREQ=YEARLY", "RSCALE=HEBREW is not supported")]
    [TestCase("DTSTART:20260101\nRRULE:FREQ=DAILY", "DTSTART is no part of the rule")]
    public void A_mistake_is_named(string rule, string message) =>
        Should.Throw<FormatException>(() => Entry(rule, "2026-01-01T00:00")).Message.ShouldStartWith(message, Case.Sensitive);

    [TestCase("FREQ=WEEKLY;INTERVAL=2;BYDAY=WE,MO;COUNT=9", "every 2 weeks on Monday and Wednesday at 09:30, from 2026-01-05, 9 times")]
    [TestCase("FREQ=MONTHLY;BYDAY=-1FR;UNTIL=20270101", "every month on the last Friday at 09:30, from 2026-01-05, until 2027-01-01")]
    [TestCase("FREQ=YEARLY", "every year on the 5th in January at 09:30, from 2026-01-05")]
    [TestCase("FREQ=MONTHLY;BYDAY=SU;BYSETPOS=2", "every month on Sunday at 09:30, only the 2nd of those in each month, from 2026-01-05")]
    [TestCase("FREQ=MINUTELY;INTERVAL=20;BYHOUR=9,10", "every 20 minutes at hour 9 and 10, from 2026-01-05 09:30")]
    public void It_describes_itself(string rule, string words) =>
        new RecurrenceRule(rule, Local("2026-01-05T09:30")).Describe().ShouldBe(words);

    private static DateTime Local(string text) => DateTime.Parse(text, CultureInfo.InvariantCulture);

    private static VirtualDate Entry(string rule, string start) => new("x") { Due = [new RecurrenceRule(rule, Local(start))] };
}
