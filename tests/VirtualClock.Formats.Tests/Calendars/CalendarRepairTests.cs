using static VirtualClock.Formats.Tests.Ics;

namespace VirtualClock.Formats.Tests;

/// <summary>Calendars with broken events, odd zone names, and times whose form is not that of their start.</summary>
public class CalendarRepairTests
{
    private const string Good = "BEGIN:VEVENT|SUMMARY:good|DTSTART:20260701T090000Z|END:VEVENT";
    private const string Bad = "BEGIN:VEVENT|SUMMARY:bad|DTSTART:20260702T090000Z";
    private const string Floating = "UID:1|SUMMARY:a|DTSTART:20260701T090000|RRULE:FREQ=DAILY";

    [TestCase("BEGIN:VEVENT|SUMMARY:bad|END:VEVENT", "skipped the event 'bad': the event 'bad' has no start")]
    [TestCase($"{Bad}|RRULE:FREQ=OFTEN|END:VEVENT", "skipped the event 'bad': FREQ 'OFTEN'")]
    [TestCase($"{Bad}|DTEND;TZID=Mars:20260702T100000|END:VEVENT", "skipped the event 'bad': no VTIMEZONE")]
    [TestCase($"{Bad}|loose words|END:VEVENT", "skipped the event 'bad': 'loose words' is no property")]
    [TestCase($"{Bad}|CATEGORIES:\0|END:VEVENT", "skipped the event 'bad': found the control character")]
    [TestCase($"{Bad}|BEGIN:VALARM|END:VEVENT", "skipped the event 'bad': the BEGIN:VALARM")]
    [TestCase(Bad, "skipped the event 'bad': the BEGIN:VEVENT")]
    [TestCase("BEGIN:VTODO|UID:t|loose words|END:VTODO", "skipped the VTODO 't'")]
    [TestCase("BEGIN:VTODO|UID:t|END:VTOOD", "skipped the VTODO 't'")]
    [TestCase("SUMMARY:bad|END:VEVENT", "skipped the VEVENT that ends here")]
    public void A_broken_part_is_skipped_on_request(string part, string fault)
    {
        foreach (var text in ((string[])[$"{part}|{Good}", $"{Good}|{part}"]).Select(Calendar))
        {
            var file = ScheduleFile.Parse(text, null, BrokenEventPolicy.Skip);

            Agenda(file).ShouldBe("good 01 09:00 0");
            file.Faults.ShouldHaveSingleItem().Message.ShouldStartWith(fault, Case.Sensitive);
            file.Warnings.ShouldBe(file.Faults);
            Should.Throw<ScheduleFileException>(() => ScheduleFile.Parse(text));
        }
    }

    [Test]
    public void Each_event_in_a_broken_zone_is_skipped()
    {
        const string Event = "DTSTART;TZID=Plant:20260701T090000";
        var text = Text($"SUMMARY:a|{Event}||SUMMARY:b|{Event}", "BEGIN:VTIMEZONE|TZID:Plant|BEGIN:STANDARD|END:STANDARD|END:VTIMEZONE");

        var file = ScheduleFile.Parse(text, null, BrokenEventPolicy.Skip);

        file.Entries.ShouldBeEmpty();
        file.Faults.ShouldContain(fault => fault.Message.StartsWith("skipped the event 'b'", StringComparison.Ordinal));
    }

    [Test]
    public void A_file_that_is_cut_short_is_refused_all_the_same() => Should.Throw<ScheduleFileException>(
        () => ScheduleFile.Parse($"BEGIN:VCALENDAR|{Good}|{Bad}".Replace('|', '\n'), null, BrokenEventPolicy.Skip));

    [TestCase("Plant", "plant")]
    [TestCase("Africa/Abidjan", "Africa/abidjan")]
    [TestCase("Greenwich Standard Time", "greenwich standard time")]
    public void Zones_that_differ_in_letter_case_stay_apart(string first, string second)
    {
        static string Zone(string name, string offset) => $"BEGIN:VTIMEZONE|TZID:{name}|BEGIN:STANDARD|DTSTART:19700101T000000|"
            + $"TZOFFSETFROM:{offset}|TZOFFSETTO:{offset}|END:STANDARD|END:VTIMEZONE|";

        var file = Parse(
            $"DTSTART;TZID={first}:20260701T090000||DTSTART;TZID={second}:20260702T090000", Zone(first, "+0000") + Zone(second, "+0300"));

        Files.Starts(file).ShouldBe("2026-07-01T09:00 2026-07-02T09:00+03:00");
    }

    [TestCase(";COUNT=3|EXDATE:20260702T090000Z", "a 01 09:00 0, a 03 09:00 0")]
    [TestCase(";COUNT=3|EXDATE:20260702T130000Z", "a 01 09:00 0, a 03 09:00 0")]
    [TestCase(";COUNT=3|EXDATE;TZID=Asia/Tokyo:20260702T090000", "a 01 09:00 0, a 03 09:00 0")]
    [TestCase(";COUNT=2||UID:1|RECURRENCE-ID:20260702T090000Z|DTSTART:20260702T110000", "a 01 09:00 0, a 02 11:00 0")]
    [TestCase(";UNTIL=20260702T090000Z", "a 01 09:00 0, a 02 09:00 0")]
    [TestCase(";UNTIL=20260702T125959Z", "a 01 09:00 0")]
    public void A_time_with_a_zone_names_an_instance_of_a_floating_series(string rest, string agenda) =>
        Agenda(Parse(Floating + rest, zone: "America/New_York")).ShouldBe(agenda);

    [Test]
    public void A_huge_count_ends_where_it_should_after_nearer_questions()
    {
        var file = ScheduleFile.Parse("DTSTART:20260701T090000Z\nRRULE:FREQ=HOURLY;COUNT=999999");
        var start = Files.At("2026-07-01T09:00Z");

        file.Next(start)!.Value.At.ShouldBe(start.AddHours(1));
        file.Occurrences(start.AddHours(999_997), DateTimeOffset.MaxValue).Select(each => each.At)
            .ShouldBe([start.AddHours(999_997), start.AddHours(999_998)]);
    }

    private static string Calendar(string lines) => $"BEGIN:VCALENDAR|{lines}|END:VCALENDAR".Replace('|', '\n');
}
