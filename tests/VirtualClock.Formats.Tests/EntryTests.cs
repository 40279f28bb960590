using VirtualClock.Schedules;
using static VirtualClock.Formats.Tests.Files;

namespace VirtualClock.Formats.Tests;

public class EntryTests
{
    [Test]
    public void An_id_may_be_left_out_or_shared() =>
        ScheduleFile.Parse("[{ id: a }, { due: { hour: 9 } }, { id: a }, { id: }]").Entries.Select(entry => entry.Id)
            .ShouldBe(["a", "entry-2", "a", "entry-4"]);

    [Test]
    public void The_zone_is_the_entrys_then_the_files_then_the_callers_then_utc()
    {
        const string entries = "vdates: [{ id: a, zone: Asia/Tokyo }, { id: b }]\n";

        Zones(entries + "zone: Europe/Berlin", "+05:30").ShouldBe(["Asia/Tokyo", "Europe/Berlin"]);
        Zones(entries + "zone:", "+05:30").ShouldBe(["Asia/Tokyo", "+05:30"]);
        Zones(entries, null).ShouldBe(["Asia/Tokyo", "UTC"]);

        static IEnumerable<string> Zones(string text, string? zone) => ScheduleFile.Parse(text, zone).Entries.Select(entry => entry.Zone);
    }

    [Test]
    public void Local_times_are_read_in_the_entrys_zone_wherever_it_is_given() =>
        Entry("begin: 2026-03-01 09:00, zone: Asia/Tokyo").Begin!.Instant.ShouldBe(At("2026-03-01T00:00Z"));

    [Test]
    public void A_bare_end_date_includes_that_day_and_no_more() =>
        Entry("zone: America/New_York, due: { hour: '0,23' }, begin: 2026-03-08, end: 2026-03-08")
            .Occurrences(At("2026-03-01T00:00Z"), At("2026-04-01T00:00Z")).Select(occurrence => occurrence.At)
            .ShouldBe([At("2026-03-08T00:00-05:00"), At("2026-03-08T23:00-04:00")]);

    [Test]
    public void An_empty_shift_differs_from_none()
    {
        Entry("shift: ").Shift.ShouldBeNull();
        Entry("max_shifts: , on: , due: , flags: ").ShouldBe(new VirtualDate("x"));
    }

    [TestCase("-1d", true)]
    [TestCase("-P1D", true)]
    [TestCase("-24h", false)]
    [TestCase("-86400", false)]
    public void Only_days_shift_on_the_calendar(string step, bool onCalendar) =>
        Entry($"shift: {step}").Shift.ShouldBe(onCalendar ? Shift.Days(-1) : Shift.By(TimeSpan.FromDays(-1)));

    [TestCase("007")]
    [TestCase("no")]
    [TestCase("1e3")]
    [TestCase("2026-01-01")]
    public void An_id_stays_as_written(string id) => ScheduleFile.Parse($"- id: {id}").Entries[0].Id.ShouldBe(id);

    [Test]
    public void A_leading_zero_is_not_octal() => Entry("due: { hour: 010 }").Due.ShouldBe([new TimePattern { Hour = 10 }]);

    [Test]
    public void A_field_takes_booleans_lists_and_nothing() => Entry("due: { day: [], hour: yes, minute: [0, 30..35], second: }").Due
        .ShouldBe([new TimePattern { Day = false, Hour = true, Minute = "0,30..35" }]);

    [Test]
    public void Own_keys_win_over_merged_ones_and_earlier_merges_over_later()
    {
        var file = ScheduleFile.Parse("""
            x-long: &long { duration: 2h, priority: 1 }
            x-urgent: &urgent { Priority: 9, fixed: true, parallel: 5 }
            vdates:
              - { id: a, PARALLEL: 2, <<: [*long, *urgent] }
            """);

        file.Entries.ShouldBe([new VirtualDate("a") { Duration = TimeSpan.FromHours(2), Priority = 1, Fixed = true, Parallel = 2 }]);
    }

    [TestCase("// note\n{ \"vdates\": [ /* one */ { \"id\": \"x\", \"priority\": 1, }, ], }")]
    [TestCase("{\n\t\"vdates\":{\"id\":\"\\u0078\",\"priority\":\"1\"}\n}")]
    [TestCase("[{ id: x, priority: 1 }]")]
    [TestCase("[{ \"id\": 'x', \"priority\": 01 }]")]
    [TestCase("[{ \"id\": \"x\", \"priority\": +1 }]")]
    public void Loose_json_and_flow_yaml_load(string text) =>
        ScheduleFile.Parse(text).Entries.ShouldBe([new VirtualDate("x") { Priority = 1 }]);

    [Test]
    public void A_file_without_entries_never_occurs() => ScheduleFile.Parse("vdates: []").Next(DateTimeOffset.MinValue).ShouldBeNull();
}
