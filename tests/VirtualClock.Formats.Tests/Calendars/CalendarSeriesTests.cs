using static VirtualClock.Formats.Tests.Files;
using static VirtualClock.Formats.Tests.Ics;

namespace VirtualClock.Formats.Tests;

public class CalendarSeriesTests
{
    private const string Daily = $"UID:1|SUMMARY:a|DTSTART;{Berlin}:20260701T090000|DURATION:PT1M|RRULE:FREQ=DAILY;COUNT=4";
    private const string Change = $"UID:1|DURATION:PT1M|DTSTART;{Berlin}:20260702T110000|RECURRENCE-ID";
    private const string Future = "UID:1|RECURRENCE-ID;RANGE=THISANDFUTURE";
    private const string Days = "UID:1|SUMMARY:a|DTSTART;VALUE=DATE:20260701|RRULE:FREQ=DAILY";

    [TestCase($"EXDATE;{Berlin}:20260701T090000,20260703T090000", "a 02 09:00 1, a 04 09:00 1")]
    [TestCase("EXDATE:20260701T070000Z|EXDATE;TZID=America/New_York:20260702T030000|EXDATE:20260703T090000", "a 04 09:00 1")]
    [TestCase("EXDATE;VALUE=DATE:20260702,20260703,20260704|EXDATE:20260701T090000Z", "a 01 09:00 1")]
    [TestCase("EXRULE:FREQ=DAILY;INTERVAL=2|RDATE:20260705T070000Z", "a 02 09:00 1, a 04 09:00 1")]
    [TestCase("EXDATE:20260702,20260703,20260704,20260708|RDATE:20260701T070000Z,20260708T100000Z", "a 01 09:00 1")]
    [TestCase(
        "EXDATE:20260702,20260703,20260704|RDATE;VALUE=DATE:20260709|RDATE:20260705T100000Z",
        "a 01 09:00 1, a 05 12:00 1, a 09 09:00 1")]
    [TestCase(
        "EXDATE:20260703,20260704|RDATE;VALUE=PERIOD:20260702T070000Z/PT5M,20260706T070000Z/20260706T070500Z",
        "a 01 09:00 1, a (2) 02 09:00 5, a (2) 06 09:00 5")]
    [TestCase("EXDATE:20260702,20260703|RRULE:FREQ=WEEKLY;COUNT=2", "a 01 09:00 1, a 04 09:00 1, a 08 09:00 1")]
    public void Times_are_added_and_excluded(string lines, string agenda) => Agenda(Parse($"{Daily}|{lines}")).ShouldBe(agenda);

    [TestCase($"{Daily}||{Change};{Berlin}:20260702T090000")]
    [TestCase($"{Change}:20260702T070000Z||{Daily}")]
    [TestCase($"{Daily}||{Change};VALUE=DATE:20260702")]
    [TestCase($"{Daily}||{Change};{Berlin}:20260702T000000")]
    [TestCase($"{Daily}|EXDATE:20260702T070000Z||{Change}:20260702T070000Z|RRULE:FREQ=DAILY;COUNT=4")]
    public void A_moved_instance_stays_in_its_entry(string events)
    {
        var file = Parse(events);

        Agenda(file).ShouldBe("a 01 09:00 1, a 02 11:00 1, a 03 09:00 1, a 04 09:00 1");
        file.Entries.Count.ShouldBe(1);
        file.Warnings.ShouldBeEmpty();
    }

    [TestCase("UID:1|RECURRENCE-ID:20260702T070000Z|STATUS:CANCELLED", "a 03 09:00 1, a 04 09:00 1")]
    [TestCase($"{Change}:20260702T070000Z|SUMMARY:b", "b 02 11:00 1, a 03 09:00 1, a 04 09:00 1")]
    [TestCase("UID:1|RECURRENCE-ID:20260702T070000Z|DTSTART;VALUE=DATE:20260709", "a 03 09:00 1, a 04 09:00 1, a (2) 09 00:00 1440")]
    [TestCase(
        "UID:1|RECURRENCE-ID:20260702T070000Z|DTSTART:20260703T070000Z|DURATION:PT1M",
        "a 03 09:00 1, a (2) 03 09:00 1, a 04 09:00 1")]
    [TestCase(
        $"{Change}:20260702T070000Z|SEQUENCE:2||{Change}:20260702T070000Z|STATUS:CANCELLED",
        "a 02 11:00 1, a 03 09:00 1, a 04 09:00 1")]
    [TestCase($"{Future}:20260703T070000Z|STATUS:CANCELLED", "a 02 09:00 1")]
    [TestCase($"{Future}:20260703T070000Z|SUMMARY:b|DTSTART:20260704T230000Z|DURATION:PT2M", "a 02 09:00 1, b 05 01:00 2, b 06 01:00 2")]
    [TestCase(
        $"{Future}:20260702T070000Z|SUMMARY:b|DTSTART:20260702T060000Z||UID:1|RECURRENCE-ID:20260703T070000Z|STATUS:CANCELLED",
        "b 02 08:00 0, b 04 08:00 0")]
    [TestCase(
        $"{Future}:20260704T070000Z|SUMMARY:c|DTSTART:20260709T070000Z||{Future}:20260702T070000Z|SUMMARY:b|DTSTART:20260702T060000Z",
        "b 02 08:00 0, b 03 08:00 0, c 09 09:00 0")]
    public void Instances_are_changed(string changes, string rest) =>
        Agenda(Parse($"{Daily}||{changes}")).ShouldBe($"a 01 09:00 1, {rest}");

    [Test]
    public void A_change_may_stand_in_another_calendar_of_the_file() =>
        Agenda(ScheduleFile.Parse(Text(Daily) + Text($"{Change}:20260702T070000Z"))).ShouldStartWith("a 01 09:00 1, a 02 11:00 1, a 03");

    [Test]
    public void A_change_to_the_future_moves_on_the_wall_clock_and_takes_added_times_along() =>
        Starts(Parse($"UID:1|DTSTART;{Berlin}:20260321T090000|RRULE:FREQ=WEEKLY;UNTIL=20260411T070000Z|RDATE:20260401T100000Z|"
            + $"EXDATE:20260404T070000Z||{Future};{Berlin}:20260328T090000|DTSTART;{Berlin}:20260329T090000"))
            .ShouldBe("2026-03-21T09:00+01:00 2026-03-29T09:00+02:00 2026-04-02T12:00+02:00 2026-04-12T09:00+02:00");

    [TestCase($"{Future}:20260702|DTSTART:20260704", "a 01 00:00 1440, a (2) 04 00:00 1440, a (2) 05 00:00 1440")]
    [TestCase($"{Future}:20260702|DTSTART:20260702T100000", "a 01 00:00 1440, a (2) 02 10:00 0, a (2) 03 10:00 0")]
    [TestCase($"UID:1|RECURRENCE-ID;{Berlin}:20260702T000000|DTSTART:20260709", "a 01 00:00 1440, a 03 00:00 1440, a 09 00:00 1440")]
    [TestCase("UID:1|RECURRENCE-ID:20260702T000000Z|DTSTART:20260709", "a 01 00:00 1440, a 03 00:00 1440, a 09 00:00 1440")]
    public void Whole_days_are_changed(string change, string agenda) =>
        Agenda(Parse($"{Days};COUNT=3||{change}", zone: "America/New_York")).ShouldBe(agenda);

    [TestCase("20260702", "")]
    [TestCase("20260702T000000Z", "X-WR-TIMEZONE:America/New_York")]
    [TestCase("20260702T235959Z", "X-WR-TIMEZONE:Asia/Tokyo")]
    [TestCase("20260703T020000Z", "X-WR-TIMEZONE:America/New_York")]
    [TestCase("20260701T230000Z", "")]
    [TestCase("20260702T070000Z", "")]
    [TestCase("20260703T035959Z", "")]
    [TestCase("20260702T215959Z", "")]
    public void The_last_of_whole_days_does_not_depend_on_the_readers_zone(string until, string header)
    {
        foreach (var zone in (string[])["America/Los_Angeles", "Pacific/Auckland"])
            Agenda(Parse($"{Days};UNTIL={until}", header, zone)).ShouldBe("a 01 00:00 1440, a 02 00:00 1440");
    }

    [TestCase("PRODID:-//Google Inc//Google Calendar 70.9054//EN", "2026-07-01T09:00 2026-07-03T09:00", "but is kept")]
    [TestCase("PRODID:Microsoft Exchange Server 2010", "2026-07-03T09:00", "and is skipped")]
    public void A_start_that_does_not_fit_is_read_as_its_program_does(string header, string starts, string warning)
    {
        var file = Parse("DTSTART:20260701T090000Z|RRULE:FREQ=WEEKLY;BYDAY=FR;COUNT=1", header);

        Starts(file).ShouldBe(starts);
        file.Warnings.ShouldHaveSingleItem().Message.ShouldContain(warning);
    }

    [TestCase($"{Change}:20260702T070000Z|SUMMARY:b", "b 02 11:00 1")]
    [TestCase($"{Daily}|STATUS:CANCELLED||{Change}:20260702T070000Z", "")]
    [TestCase($"UID:1|SUMMARY:b|SEQUENCE:1|DTSTART:20260709T090000Z||{Daily}", "b 09 09:00 0")]
    [TestCase("UID:1|SUMMARY:a|DTSTART:20260701T090000Z||UID:1|SUMMARY:a|DTSTART:20260701T090000Z", "a 01 09:00 0")]
    [TestCase("UID:1|SUMMARY:a|DTSTART:20260701T090000Z||UID:1|SUMMARY:b|DTSTART:20260702T090000Z", "a 01 09:00 0, b 02 09:00 0")]
    public void Events_that_share_a_UID_are_sorted_out(string events, string agenda) => Agenda(Parse(events)).ShouldBe(agenda);
}
