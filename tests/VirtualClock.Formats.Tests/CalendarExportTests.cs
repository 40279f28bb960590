using System.Text;
using System.Text.RegularExpressions;
using CsCheck;
using Ical.Net;
using VirtualClock.Schedules;

namespace VirtualClock.Formats.Tests;

public partial class CalendarExportTests
{
    private static readonly DateTimeOffset Friday = new(2026, 1, 30, 9, 0, 0, TimeSpan.FromHours(1));

    private static readonly string[] AwkwardIds =
    [
        @"A\N", @"a\nb", @"ends\", "a,b;c", "two\nlines", "x\nEND:VEVENT", new string('é', 40) + "😀",
        " padded ", "a" + new string(' ', 200),
    ];

    [Test]
    public void An_occurrence_becomes_an_event()
    {
        var payroll = new Occurrence("payroll", Friday, Friday.AddDays(1)) { Duration = TimeSpan.FromHours(2), Flags = ["finance", "hr"] };

        Lines(Export(payroll)).ShouldBe(
        [
            "BEGIN:VCALENDAR",
            "VERSION:2.0",
            "PRODID:-//VirtualClock//Schedules//EN",
            "BEGIN:VEVENT",
            "UID:6862de06354dad099a23d557f3ffb0fb@virtualclock",
            "DTSTAMP:19700101T000000Z",
            "DTSTART:20260130T080000Z",
            "DTEND:20260130T100000Z",
            "SUMMARY:payroll",
            "CATEGORIES:finance,hr",
            @"DESCRIPTION:Due Sat 2026-01-31 09:00 +01:00\, moved to Fri 2026-01-30 09:00 +01:00",
            "END:VEVENT",
            "END:VCALENDAR",
        ]);
    }

    [TestCaseSource(nameof(AwkwardIds))]
    public void Text_reads_back_unchanged(string id)
    {
        var text = Export(new Occurrence(id, Friday, Friday) { Flags = [id, "other"] });

        Unescape(Values(text, "SUMMARY").Single()).ShouldBe(id);
        var read = Calendar.Load(text)!.Events.Single();
        read.Summary.ShouldBe(id);
        read.Categories.ShouldBe([id, "other"]);
    }

    [Test]
    public void Any_text_folds_within_75_bytes_and_keeps_its_characters() =>
        Gen.OneOf("a", "n", "N", " ", "\t", "é", "€", "😀", "e\u0301", "\\", ",", ";", ":", "\"", "\n", "\u2028").Array[1, 200]
            .Select(string.Concat)
            .Holds(500, id => Unescape(Values(Export(new Occurrence(id, Friday, Friday)), "SUMMARY").Single()).ShouldBe(id));

    [Test]
    public void Control_characters_never_reach_the_file() =>
        Values(Export(new Occurrence("a\r\nb\rc\u001Bd\uD83D", Friday, Friday)), "SUMMARY").ShouldBe(["a\\nb\\nc\uFFFDd\uFFFD"]);

    [Test]
    public void Uids_are_distinct_at_one_instant_and_equal_across_exports()
    {
        Occurrence[] all =
        [
            new("a", Friday, Friday), new("a", Friday, Friday), new("b", Friday, Friday),
            new("a", Friday, Friday.AddDays(1)), new("a", Friday, Friday.AddDays(2)), new("a", Friday.AddMinutes(10), Friday),
        ];

        var uids = Values(Export(all), "UID");

        uids.Distinct().Count().ShouldBe(all.Length);
        Export(all).ShouldBe(Export(all));
        Values(Export(all[3..]), "UID").ShouldBe(uids[3..]);
    }

    [TestCase(0)]
    [TestCase(500)]
    public void An_event_shorter_than_a_second_has_no_end(int milliseconds) =>
        Values(Export(new Occurrence("a", Friday, Friday) { Duration = TimeSpan.FromMilliseconds(milliseconds) }), "DTEND").ShouldBeEmpty();

    [Test]
    public void An_event_ends_with_the_year_9999_at_the_latest() =>
        Values(Export(new Occurrence("a", Friday, Friday) { Duration = TimeSpan.MaxValue }), "DTEND").ShouldBe(["99991231T235959Z"]);

    [Test]
    public void A_calendar_without_events_is_still_valid()
    {
        Values(Export(), "BEGIN").ShouldBe(["VCALENDAR", "VTIMEZONE", "STANDARD"]);
        Calendar.Load(Export())!.Events.ShouldBeEmpty();
    }

    [Test]
    public void Each_event_is_written_before_the_next_is_asked_for()
    {
        using var writer = new StringWriter();
        List<int> written = [];

        CalendarExport.Write(writer, Enumerable.Range(0, 3).Select(day =>
        {
            written.Add(writer.ToString().AsSpan().Count("END:VEVENT"));
            return new Occurrence("a", Friday.AddDays(day), Friday);
        }), stamp: Friday);

        written.ShouldBe([0, 1, 2]);
        Values(writer.ToString(), "DTSTAMP").ShouldAllBe(stamp => stamp == "20260130T080000Z");
    }

    [Test]
    public void A_plan_gives_its_placed_occurrences_with_their_reasons()
    {
        var office = ScheduleFile.Load(Files.OfficePath, "Europe/Berlin");
        var plan = Planner.Plan(office.Entries, Files.At("2026-02-01T00:00+01:00"), Files.At("2026-03-01T00:00+01:00"));
        using var writer = new StringWriter();

        CalendarExport.Write(writer, plan);

        var events = Calendar.Load(writer.ToString())!.Events.OrderBy(each => each.Start!.AsUtc).ToList();
        events.Select(each => each.Start!.AsUtc).ShouldBe(plan.Placed.Select(placed => placed.Occurrence.At.UtcDateTime));
        events.Select(each => each.Uid).ShouldBeUnique();
        events.First(each => each.Summary == "standup").Description.ShouldNotBeNull().ShouldContain("all-hands");
    }

    private static string Export(params Occurrence[] occurrences)
    {
        using var writer = new StringWriter();
        CalendarExport.Write(writer, occurrences);
        return writer.ToString();
    }

    // A strict reader of its own, so that a fault shared by Ical.Net's writer and reader cannot hide.
    private static string[] Lines(string calendar)
    {
        var strict = new UTF8Encoding(false, throwOnInvalidBytes: true);
        calendar.ShouldEndWith("\r\n");
        calendar.Split("\r\n").ShouldAllBe(line => strict.GetByteCount(line) <= 75 && !line.Contains('\n') && !line.Contains('\r'));
        return calendar.Replace("\r\n ", "")[..^2].Split("\r\n");
    }

    private static string[] Values(string calendar, string name) =>
        [.. Lines(calendar).Where(line => line.StartsWith(name + ":", StringComparison.Ordinal)).Select(line => line[(name.Length + 1)..])];

    private static string Unescape(string text) => Escape().Replace(text, match => match.Value switch
    {
        @"\n" or @"\N" => "\n",
        @"\\" or @"\," or @"\;" => match.Value[1..],
        _ => throw new FormatException($"'{match.Value}' is not valid in text"),
    });

    [GeneratedRegex(@"\\.?|[,;]")]
    private static partial Regex Escape();
}
