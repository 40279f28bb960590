using VirtualClock.Schedules;
using static VirtualClock.Formats.Tests.Files;
using static VirtualClock.Formats.Tests.Ics;

namespace VirtualClock.Formats.Tests;

public class CalendarZoneTests
{
    private const string Summer = "BEGIN:DAYLIGHT|TZOFFSETFROM:-0500|TZOFFSETTO:-0400";
    private const string Winter = "BEGIN:STANDARD|TZOFFSETFROM:-0400|TZOFFSETTO:-0500";

    private const string Outlook = $"{Winter}|DTSTART:16010101T020000|RRULE:FREQ=YEARLY;INTERVAL=1;BYDAY=1SU;BYMONTH=11|END:STANDARD|"
        + $"{Summer}|DTSTART:16010101T020000|RRULE:FREQ=YEARLY;INTERVAL=1;BYDAY=2SU;BYMONTH=3|END:DAYLIGHT";

    private const string History = $"{Summer}|DTSTART:19740106T020000|RDATE:19750223T020000|END:DAYLIGHT|"
        + $"{Summer}|DTSTART:19760425T020000|RRULE:FREQ=YEARLY;BYMONTH=4;BYDAY=-1SU;UNTIL=19860427T070000Z|END:DAYLIGHT|"
        + $"{Summer}|DTSTART:19870405T020000|RRULE:FREQ=YEARLY;BYMONTH=4;BYDAY=SU;BYMONTHDAY=1,2,3,4,5,6,7;COUNT=20|END:DAYLIGHT|"
        + $"{Winter}|DTSTART:19741027T020000|RRULE:FREQ=YEARLY;BYMONTH=10;BYDAY=-1SU;UNTIL=20061029T060000Z|END:STANDARD|"
        + $"{Summer}|DTSTART:20070311T020000|RRULE:FREQ=YEARLY;BYMONTH=3;BYDAY=2SU|END:DAYLIGHT|"
        + $"{Winter}|DTSTART:20071104T020000|RRULE:FREQ=YEARLY;BYMONTH=11;BYDAY=1SU|END:STANDARD";

    [TestCase(Outlook, 2007)]
    [TestCase(History, 1974)]
    public void A_definition_of_New_York_has_its_offsets_also_after_saving(string definition, int since)
    {
        var saved = Parse("DTSTART;TZID=Own:19700104T023000|RRULE:FREQ=WEEKLY;BYDAY=SU", Zone("Own", definition)).ToYaml();
        var entry = ScheduleFile.Parse(saved).Entries.ShouldHaveSingleItem();
        var known = entry with { Zone = "America/New_York" };

        foreach (var (first, years) in ((int, int)[])[(since, 70), (2190, 20), (9990, 9)])
        {
            var from = new DateTimeOffset(first, 1, 1, 0, 0, 0, TimeSpan.Zero);
            entry.Occurrences(from, from.AddYears(years)).Zip(known.Occurrences(from, from.AddYears(years)))
                .Count(pair => pair.First.At.EqualsExact(pair.Second.At)).ShouldBe(known.Occurrences(from, from.AddYears(years)).Count());
        }
    }

    [TestCase("EST", "EST")]
    [TestCase("Plant/EST", "Plant/EST")]
    [TestCase("GMT -0500", "GMT -0500")]
    [TestCase("Customized Time Zone", "\"Customized Time Zone\"")]
    [TestCase(@"(UTC-05:00) Bogota\, Lima [old]", "(UTC-05:00) Bogota, Lima [old]")]
    public void A_name_that_is_short_or_unknown_takes_the_definition(string name, string parameter) =>
        Starts(Parse($"DTSTART;TZID={parameter}:20260701T090000", Zone(name, Outlook))).ShouldBe("2026-07-01T09:00-04:00");

    [Test]
    public void A_full_name_takes_the_database_and_warns_where_the_definition_differs()
    {
        var header = Zone("Eastern Standard Time", Outlook);
        var old = Parse("DTSTART;TZID=Eastern Standard Time:20000320T090000", header);

        Parse("DTSTART;TZID=Eastern Standard Time:20260320T090000", header).Warnings.ShouldBeEmpty();
        Starts(old).ShouldBe("2000-03-20T09:00-05:00");
        old.Warnings.ShouldHaveSingleItem().Message.ShouldContain("differs at 2000-03-20 09:00 from America/New_York");
    }

    [Test]
    public void A_definition_of_one_offset_is_that_offset() =>
        Parse("DTSTART;TZID=Own:20260701", Zone("Own", "BEGIN:STANDARD|DTSTART:16010101|TZOFFSETFROM:+0530|TZOFFSETTO:+0530|END:STANDARD"))
            .Entries[0].Zone.ShouldBe("+05:30");

    [TestCase("")]
    [TestCase("BEGIN:STANDARD|TZOFFSETTO:nine|END:STANDARD")]
    public void A_broken_definition_of_a_known_zone_does_no_harm(string definition) =>
        Starts(Parse("DTSTART;TZID=Asia/Tokyo:20260701T090000", Zone("Asia/Tokyo", definition))).ShouldBe("2026-07-01T09:00+09:00");

    [TestCase("BEGIN:STANDARD|DTSTART:16010101|TZOFFSETFROM:+0100|TZOFFSETTO:1|END:STANDARD", "7:12: '1' is not an offset")]
    [TestCase($"{Winter}|END:STANDARD", "4:1: this STANDARD has no DTSTART")]
    [TestCase($"{Winter}|DTSTART:16010101|RRULE:FREQ=SECONDLY|END:STANDARD", "2:1: 'FREQ=SECONDLY' is no yearly change of offset")]
    [TestCase($"{Winter}|DTSTART:16010101|RRULE:FREQ=YEARLY;BYDAY=SU|END:STANDARD", "2:1: 'FREQ=YEARLY;BYDAY=SU' is no yearly change")]
    public void A_mistake_in_a_definition_is_reported(string definition, string error) =>
        Error(Text("DTSTART;TZID=Own:20260701T090000", Zone("Own", definition))).ShouldStartWith(error);

    [Test]
    public void Zones_and_their_rules_are_limited()
    {
        const string Fixed = "BEGIN:STANDARD|DTSTART:16010101|TZOFFSETFROM:+0100|TZOFFSETTO:+0100|END:STANDARD";
        var names = Enumerable.Range(0, 1001).Select(number => $"Own{number}").ToList();
        var events = string.Join("||", names.Select(name => $"DTSTART;TZID={name}:20260701"));

        Error(Text(events, string.Join('|', names.Select(name => Zone(name, Fixed))))).ShouldContain("limit of 1,000 zones");
        Error(Text("DTSTART;TZID=Own:20260701", Zone("Own", string.Join('|', Enumerable.Repeat(Outlook, 101)))))
            .ShouldContain("limit of 200 rules");
    }

    [Test]
    public void A_definition_works_wherever_a_name_does()
    {
        var entry = Entry("zone: 'Own [20260101T000000 +0100 +0300]', begin: 2026-07-01, due: { hour: 9 }");

        Starts(entry, 1).ShouldBe("2026-07-01T09:00+03:00");
        (entry with { Zone = entry.Zone.Replace(" +", "  +", StringComparison.Ordinal) }).ShouldBe(entry);
        Should.Throw<ArgumentException>(() => new VirtualDate("x") { Zone = "Own [+0100]" }).Message.ShouldContain("no change of offset");
    }

    private static string Zone(string name, string definition) => $"BEGIN:VTIMEZONE|TZID:{name}|{definition}|END:VTIMEZONE";
}
