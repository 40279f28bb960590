using System.Text;
using System.Text.Json;
using VirtualClock.Schedules;
using static VirtualClock.Formats.Tests.Files;
using static VirtualClock.Formats.Tests.Ics;

namespace VirtualClock.Formats.Tests;

public class CalendarReaderTests
{
    private static readonly string Sample = Repository.PathOf("samples/team.ics");

    private static IEnumerable<TestCaseData> Cases => Repository.Cases("rrule.jsonl");

    [TestCaseSource(nameof(Cases))]
    public void A_recurrence_gives_the_times_of_dateutil(JsonElement line)
    {
        var file = ScheduleFile.Parse(line.GetProperty("ics").GetString()!);
        var (from, to) = (line.GetProperty("from").GetDateTimeOffset(), line.GetProperty("to").GetDateTimeOffset());

        file.Occurrences(from, to).Select(each => TimeText.Iso(each.At))
            .ShouldBe(line.GetProperty("expected").EnumerateArray().Select(each => each.GetString()));
        file.Warnings.ShouldBeEmpty();
    }

    [Test]
    public void The_sample_gives_ordinary_entries()
    {
        var file = ScheduleFile.Load(Sample);
        var (from, to) = (At("2026-03-02T00:00+01:00"), At("2026-03-13T00:00+01:00"));
        var standup = file.Entries[0] with { Omit = [Dates.Parse("03-02..03-04")], Shift = Shift.Days(3) };

        file.Warnings.ShouldBeEmpty();
        file.Entries.Select(entry => entry.Id).ShouldBe(["Standup", "Month-end close", "Plant handover", "Offsite"]);
        standup.Occurrences(from, to).Select(each => (each.At.Day, each.At.Hour)).ShouldBe([(5, 9), (6, 9), (9, 14), (11, 9)]);
        standup.Explain(At("2026-03-02T09:30+01:00")).ToString().ShouldContain(
            "due by rrule: FREQ=WEEKLY;BYDAY=MO,WE,FR, start: 2026-01-05 09:30, except: [2026-03-04 09:30, 2026-03-09 09:30]");
        file.Previous(to).ShouldNotBeNull().Id.ShouldBe("Offsite");
        file.Entries[2].Describe().ShouldEndWith("(Plant time); lasting 30m.");
        Planner.Plan(file.Entries, from, to.AddDays(1)).Placed.Select(each => each.Occurrence)
            .ShouldBe(file.Occurrences(from, to.AddDays(1)));
        ScheduleFile.Parse(file.ToYaml()).ShouldBe(file);
    }

    [TestCase("DTSTART:20260701T090000Z", "", "2026-07-01T09:00")]
    [TestCase("DTSTART:20260701T090000Z", "X-WR-TIMEZONE:Europe/Berlin", "2026-07-01T11:00+02:00")]
    [TestCase("DTSTART:20261025T013000Z", "X-WR-TIMEZONE:Europe/Berlin", "2026-10-25T02:30+01:00")]
    [TestCase("DTSTART:20260701T090000", "", "2026-07-01T09:00-04:00")]
    [TestCase("DTSTART:20260701T090000", "X-WR-TIMEZONE:Europe/Berlin", "2026-07-01T09:00+02:00")]
    [TestCase("DTSTART;VALUE=DATE:20260701", "", "2026-07-01T00:00-04:00")]
    [TestCase("dtstart:20260701", "", "2026-07-01T00:00-04:00")]
    [TestCase($"DTSTART;{Berlin}:20260329T023000", "", "2026-03-29T03:30+02:00")]
    [TestCase($"DTSTART;{Berlin}:20261025T023000", "", "2026-10-25T02:30+02:00")]
    [TestCase("DTSTART;X-A=\"b:c;d\";TZID=\"India Standard Time\":20260701T090000", "", "2026-07-01T09:00+05:30")]
    [TestCase("DTSTART;TZID=/mozilla.org/20050126_1/Asia/Tokyo:20260701T090000", "", "2026-07-01T09:00+09:00")]
    [TestCase("DTSTART;TZID=tzone://Microsoft/Utc:20260701T090000", "", "2026-07-01T09:00")]
    [TestCase("DTST| ART:2026|\t0701T090000Z |RRULE:|BEGIN:VALARM|DURATION:PT5M|END:VALARM", "", "2026-07-01T09:00")]
    [TestCase(
        "DTSTART:20260328T090000Z|RRULE:FREQ=DAILY;COUNT=2",
        "X-WR-TIMEZONE:Europe/Berlin", "2026-03-28T10:00+01:00 2026-03-29T11:00+02:00")]
    public void A_start_is_read_in_its_zone(string lines, string header, string starts) =>
        Starts(Parse(lines, header, "America/New_York")).ShouldBe(starts);

    [TestCase("DTSTART:20260701T090000Z", 0)]
    [TestCase("DTSTART:20260701T090000Z|DURATION:P1W2DT3H30M", 219.5)]
    [TestCase($"DTSTART;{Berlin}:20260701T090000|DTEND;TZID=America/New_York:20260701T090000", 6)]
    [TestCase($"DTSTART;{Berlin}:20260701T090000|DTEND:20260701T100000", 1)]
    [TestCase($"DTSTART;{Berlin}:20260328T090000|DURATION:P1D", 23)]
    [TestCase($"DTSTART;{Berlin}:20260328T090000|DURATION:PT24H", 24)]
    [TestCase("DTSTART;VALUE=DATE:20260701", 24)]
    [TestCase("DTSTART;VALUE=DATE:20260701|DTEND;VALUE=DATE:20260701", 24)]
    [TestCase("DTSTART;VALUE=DATE:20261024|DTEND;VALUE=DATE:20261026", 49)]
    [TestCase("DTSTART;VALUE=DATE:20261024|DTEND;VALUE=DATE:20261026|RRULE:FREQ=WEEKLY", 48)]
    public void An_event_lasts(string lines, double hours) =>
        Parse(lines, zone: "Europe/Berlin").Entries.ShouldHaveSingleItem().Duration.TotalHours.ShouldBe(hours);

    [Test]
    public void Text_is_unescaped()
    {
        var entry = Parse(@"DTSTART:20260701|SUMMARY;LANGUAGE=de:a\, b\; c: \\d\ne |CATEGORIES:x\,y, z|CATEGORIES:z,w").Entries[0];

        entry.Id.ShouldBe("a, b; c: \\d\ne");
        entry.Flags.ShouldBe(["x,y", "z", "w"]);
    }

    [Test]
    public void Events_of_one_name_share_an_entry_where_they_can_and_never_an_id()
    {
        const string Nine = "SUMMARY:a|DTSTART:20260701T090000Z";
        var file = Parse($"{Nine}||{Nine}||SUMMARY:a|DTSTART:20260702T090000Z||{Nine}|DURATION:PT1H||SUMMARY:a (2)|DTSTART:20260703");

        Agenda(file).ShouldBe("a 01 09:00 0, a (3) 01 09:00 0, a (4) 01 09:00 60, a 02 09:00 0, a (2) 03 00:00 1440");
        Planner.Plan(file.Entries, At("2026-07-01T00:00Z"), At("2026-08-01T00:00Z")).Placed.Count.ShouldBe(5);
    }

    [Test]
    public void Our_own_export_reads_back()
    {
        var (from, text) = (At("2026-01-01T00:00+01:00"), new StringWriter());
        var twins = new VirtualDate(" twins, é; ") { Omit = [Dates.Parse("01-10..01-11")], Shift = Shift.Days(1), Flags = ["a,b"] };
        var listed = Schedule.Merge(ScheduleFile.Load(OfficePath, "Europe/Berlin"), twins).Occurrences(from, from.AddMonths(3)).ToList();
        CalendarExport.Write(text, listed);

        var file = ScheduleFile.Parse(text.ToString());

        Facts(file.Occurrences(DateTimeOffset.MinValue, DateTimeOffset.MaxValue)).ShouldBe(Facts(listed));
        file.Warnings.ShouldBeEmpty();

        static IEnumerable<string> Facts(IEnumerable<Occurrence> all) => all
            .Select(each => $"{each.At.ToUnixTimeSeconds()} {each.Id} {each.Duration} {string.Join('+', each.Flags)}")
                .Order(StringComparer.Ordinal);
    }

    [Test]
    public void An_empty_export_reads_back()
    {
        var text = new StringWriter();
        CalendarExport.Write(text, Array.Empty<Occurrence>());

        ScheduleFile.Parse(text.ToString()).Entries.ShouldBeEmpty();
    }

    [TestCase("\r\n", "utf-8")]
    [TestCase("\r", "utf-16")]
    [TestCase("\r\r\n", "utf-16BE")]
    [TestCase("\n    ", "utf-32")]
    public void Line_ends_encodings_and_a_common_indent_make_no_difference(string end, string name)
    {
        var encoding = Encoding.GetEncoding(name);
        var text = end + File.ReadAllText(Sample).Replace("\n", end, StringComparison.Ordinal);

        Read([.. encoding.GetPreamble(), .. encoding.GetBytes(text)]).ShouldBe(ScheduleFile.Load(Sample));
    }

    [Test]
    public void A_fold_inside_a_character_is_mended()
    {
        var bytes = Encoding.UTF8.GetBytes(Text("DTSTART:20260701|DESCRIPTION:a\vb|SUMMARY:x😀y"));
        var middle = bytes.AsSpan().IndexOf("😀"u8) + 2;

        Read([.. bytes[..middle], .. "\r\n "u8, .. bytes[middle..]]).Entries.ShouldHaveSingleItem().Id.ShouldBe("x😀y");
    }

    [Test]
    public void What_is_not_utf8_is_read_as_windows_1252()
    {
        // The bytes C3 A9 are an e with an accent in UTF-8.
        var entry = Read(Encoding.Latin1.GetBytes(Text("DTSTART:20260701|SUMMARY:Büro \u0080|CATEGORIES:caf\u00C3\u00A9"))).Entries[0];

        (entry.Id, entry.Flags[0]).ShouldBe(("Büro €", "café"));
    }

    [TestCase("DTSTART:20260701T090000Z\nRRULE:FREQ=DAILY;COUNT=2")]
    [TestCase("BEGIN:VEVENT\nDTSTART:20260701T090000Z\nRDATE:20260702T090000Z\nEND:VEVENT")]
    [TestCase("BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART:20260701T090000Z\nEND:VEVENT\nEND:VCALENDAR\n"
        + "BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART:20260702T090000Z\nEND:VEVENT\nEND:VCALENDAR")]
    public void Parts_of_a_calendar_and_several_calendars_are_read(string text) =>
        Starts(ScheduleFile.Parse(text)).ShouldBe("2026-07-01T09:00 2026-07-02T09:00");
}
