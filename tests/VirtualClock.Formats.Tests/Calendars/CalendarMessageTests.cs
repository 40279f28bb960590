using static VirtualClock.Formats.Tests.Files;
using static VirtualClock.Formats.Tests.Ics;

namespace VirtualClock.Formats.Tests;

public class CalendarMessageTests
{
    private const string Start = "DTSTART:20260701T090000Z";
    private const string Series = $"UID:1|SUMMARY:a|{Start}|RRULE:FREQ=DAILY";

    [TestCase("SUMMARY:a", "2:1: the event 'a' has no start")]
    [TestCase("DTSTART:2026-07-01", "3:9: '2026-07-01' is not a valid date or time")]
    [TestCase("DTSTART:20260230T090000", "3:9: '20260230T090000' is not a valid")]
    [TestCase(
        "DTSTART;TZID=Europe/Berln:20260701T090000",
        "3:1: no VTIMEZONE defines this TZID, and zone 'Europe/Berln' is unknown; did you")]
    [TestCase($"{Start}|DTSTART:20260702", "4:1: the event has a second DTSTART, after that of line 3")]
    [TestCase($"{Start}|DURATION:1h", "4:10: '1h' is not a duration")]
    [TestCase($"{Start}|DURATION:P1M", "4:10: 'P1M' is not a duration")]
    [TestCase($"{Start}|RRULE:FREQ=DAILY;BYHOUR=24", "4:18: BYHOUR '24' is not allowed")]
    [TestCase($"{Start}|RRULE:FREQ=DAILY;INT| ERVAL=2;BYDAY=XX", "5:10: BYDAY 'XX' is not a weekday")]
    [TestCase($"{Start}|EXDATE:20260702T090000Z,| 20260703T090000Z,soon", "5:19: 'soon' is not a valid")]
    [TestCase($"{Start}|LOCATION:x|RRULE FREQ=DAILY", "5:1: expected a name, a colon and a value")]
    [TestCase($"{Start}|RRULE:FREQ=DAILY;|COUNT=3", "5:1: 'COUNT=3' is no property")]
    [TestCase($"{Start}|BEGIN:VALARM", "5:1: the BEGIN:VALARM of line 4 is still open here; write END:VALARM first")]
    [TestCase($"{Start}|BEGIN:VEVENT", "4:1: the BEGIN:VEVENT of line 2 is still open")]
    public void A_mistake_has_its_line_and_column(string lines, string error) => Error(Text(lines)).ShouldStartWith(error, Case.Sensitive);

    [TestCase($"BEGIN:VCALENDAR\nBEGIN:VEVENT\n{Start}", "2:1: this BEGIN:VEVENT has no END:VEVENT; the file may be cut short")]
    [TestCase("BEGIN:VCALENDAR\nEND:VCALENDAR\nEND:VCALENDAR", "3:1: END:VCALENDAR has no BEGIN")]
    [TestCase("BEGIN:VCALENDAR\nVERSION:1.0\nEND:VCALENDAR", "2:1: this is vCalendar 1.0")]
    [TestCase("BEGIN:VCARD\nEND:VCARD", "1:1: this is a vCard")]
    [TestCase("RRULE:FREQ=DAILY", "1:1: the event 'event' has no start")]
    public void A_file_that_is_no_whole_calendar_is_named(string text, string error) => Error(text).ShouldStartWith(error, Case.Sensitive);

    [Test]
    public void All_mistakes_are_reported_together() =>
        Errors(Text($"DTSTART:x||{Start}|DTEND:y|RRULE:z")).Select(error => error.Line).ShouldBe([3, 7, 8]);

    [Test]
    public void Nesting_is_limited() => Error(string.Concat(Enumerable.Repeat("BEGIN:VA\nBEGIN:VB\n", 100_000))).ShouldStartWith("65:1:");

    [TestCase($"SUMMARY:a|{Start}|STATUS:CANCELLED", "", "2:1: 'a' is cancelled, and is skipped", 0)]
    [TestCase($"SUMMARY:a|{Start}", "METHOD:CANCEL", "3:1: 'a' is cancelled", 0)]
    [TestCase("SUMMARY:a", "METHOD:REPLY", "3:1: 'a' has no DTSTART, and is skipped", 0)]
    [TestCase(Start, "BEGIN:VTODO|END:VTODO|BEGIN:VTODO|END:VTODO", "2:1: this VTODO and 1 more are skipped", 1)]
    [TestCase($"{Start}|BEGIN:VALARM|END:VALARM", "", "4:1: this VALARM is skipped", 1)]
    [TestCase($"{Start}|RRULES:FREQ=DAILY", "", "4:1: the unknown property RRULES is skipped; did you mean RRULE?", 1)]
    [TestCase($"{Start}|DESCRIPTION:one|status unknown", "", "5:1: 'status unknown' is no property, and is skipped", 1)]
    [TestCase($"{Start}|DTEND:20260701T080000Z", "", "4:1: the event ends before it starts", 1)]
    [TestCase($"{Start}|DTEND:20260701T100000Z|DURATION:PT2H", "", "5:1: the event has both DTEND and DURATION", 1)]
    [TestCase(Start, "X-WR-TIMEZONE:Mars", "2:1: X-WR-TIMEZONE is skipped, because zone 'Mars' is unknown", 1)]
    [TestCase(Start, "CALSCALE:JULIAN", "2:1: CALSCALE:JULIAN is skipped", 1)]
    [TestCase($"{Series};RSCALE=CHINESE", "", "6:1: 'a' is skipped, because its rule has RSCALE=CHINESE", 0)]
    [TestCase($"{Series};COUNT=2;UNTIL=20260709", "", "6:1: the rule has both COUNT and UNTIL", 2)]
    [TestCase($"{Series};UNTIL=20260703;COUNT=-1", "", "6:1: COUNT=-1 is read as no count", 3)]
    [TestCase($"{Series};UNTIL=20260630", "PRODID:Google", "3:1: the rule of 'a' ends before its start", 0)]
    [TestCase($"{Series};BYMONTH=2;BYMONTHDAY=30", "", "2:1: the start of 'a', 2026-07-01 09:00 UTC, does not fit its rule", 0)]
    [TestCase($"{Start}|RRULE:FREQ=YEARLY;BYMONTHDAY=1;UNTIL=20261231", "", "4:1: BYMONTHDAY without BYMONTH", 6)]
    [TestCase($"{Series};COUNT=1||UID:1|RECURRENCE-ID:20260709T090000Z|DTSTART:20260709", "", "8:1: the change to 'a' on 2026-07-09", 2)]
    [TestCase($"{Series};COUNT=1||UID:1|RECURRENCE-ID;RANGE=THISANDPRIOR:20260701|{Start}", "", "10:1: RANGE=THISANDPRIOR is skipped", 1)]
    [TestCase(
        $"{Series};COUNT=1||UID:1|RECURRENCE-ID:20260701|{Start}|RRULE:FREQ=WEEKLY",
        "", "8:1: the change to 'a' on 2026-07-01 has a", 1)]
    [TestCase($"{Series};COUNT=1|SEQUENCE:1|EXDATE:20260701||UID:1|RECURRENCE-ID:20260701|{Start}", "", "10:1: the change to 'a'", 0)]
    [TestCase($"{Series}||{Series};COUNT=3|SEQUENCE:1", "", "2:1: this version of 'a' is skipped, for that of line 8", 3)]
    public void What_is_skipped_gets_a_warning(string events, string header, string warning, int occurrences)
    {
        var file = Parse(events, header);

        file.Warnings.ShouldHaveSingleItem().ToString().ShouldStartWith(warning, Case.Sensitive);
        file.Occurrences(DateTimeOffset.MinValue, DateTimeOffset.MaxValue).Count().ShouldBe(occurrences);
    }

    [TestCase("rrule: FREQ=DAILY", "a rule with rrule needs a value for start")]
    [TestCase("rrule: FREQ=OFTEN, start: 2026-07-01", "FREQ 'OFTEN' is unknown")]
    [TestCase("rrule: FREQ=DAILY, start: '2026-07-01 09:00 +02:00'", "start must be a date, a local time or a time in UTC")]
    [TestCase("rrule: FREQ=DAILY, start: '2026-01-01 09:00 Europe/London'", "start must be a date, a local time or a time in UTC")]
    [TestCase("rrule: FREQ=DAILY, start: '2026-07-01 09:00:00.5'", "start '2026-07-01 09:00:00.5' has a fraction of a second")]
    [TestCase("rrule: FREQ=DAILY, start: 2026-07-01, offset: 1h", "offset 1h does not fit the start; write whole days")]
    [TestCase(
        "rrule: FREQ=DAILY, start: 2026-07-01, exdate: 2026-07-02",
        "unknown key 'exdate' in a rule with rrule; did you mean 'except'?")]
    [TestCase("times: [2026-07-01]", "times must be dates with times")]
    public void A_mistake_in_a_schedule_files_recurrence_is_named(string keys, string message) =>
        EntryError($"due: {{ {keys} }}").ShouldStartWith(message, Case.Sensitive);
}
