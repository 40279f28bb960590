using VirtualClock.Schedules;
using static VirtualClock.Formats.Tests.Files;

namespace VirtualClock.Formats.Tests;

public class TemporalJsonTests
{
    // Protocol Buffers leave out zeros and empty lists, so {} is the range of 0 alone and there is no year.
    private const string Weekdays = """
        {
          "structuredCalendar": [{
            "second": [{}], "minute": [{ "start": 30, "end": 30, "step": 1 }], "hour": [{ "start": 9 }],
            "dayOfMonth": [{ "start": 1, "end": 31 }], "month": [{ "start": 1, "end": 12 }], "dayOfWeek": [{ "start": 1, "end": 5 }]
          }],
          "timezoneName": "America/New_York"
        }
        """;

    // Version 1, with no transitions and one type: two hours east.
    internal static readonly byte[] Tzif =
        [.. "TZif"u8, .. new byte[32], 0, 0, 0, 1, 0, 0, 0, 4, 0, 0, 0x1C, 0x20, 0, 0, .. "EET\0"u8];

    [TestCase("SPEC")]
    [TestCase("""{ "spec": SPEC, "action": { "startWorkflow": {} } }""")]
    [TestCase("""{ "schedule": { "spec": SPEC, "state": { "paused": true } }, "info": {} }""")]
    public void A_spec_is_found_alone_or_in_what_temporal_puts_around_it(string wrapper)
    {
        var text = wrapper.Replace("SPEC", Weekdays);
        var expected = "schedule 2026-01-05T09:30:00-05:00";

        TemporalJson.Parse(text).Next(At("2026-01-03T00:00Z")).ToString().ShouldBe(expected);
        ScheduleFile.Parse(text, "Asia/Tokyo").Next(At("2026-01-03T00:00Z")).ToString().ShouldBe(expected);
    }

    [Test]
    public void A_spec_without_a_zone_is_in_utc_whatever_the_callers_zone() =>
        ScheduleFile.Parse("""{ "scheduleId": "sync", "schedule": { "spec": { "cronString": ["0 9 * * *"] } } }""", "Asia/Tokyo")
            .Next(At("2026-01-01T00:00Z")).ToString().ShouldBe("sync 2026-01-01T09:00:00+00:00");

    [Test]
    public void A_field_that_a_structured_calendar_leaves_out_matches_nothing() =>
        TemporalJson.Parse(Weekdays.Replace("\"second\": [{}],", "")).Next(At("2026-01-01T00:00Z")).ShouldBeNull();

    [Test]
    public void The_names_of_the_proto_file_work_too() =>
        TemporalJson.Parse("""{ "exclude_calendar": [{ "day_of_week": "sat" }], "start_time": "2026-01-01T00:00:00Z", "end_time": null }""")
            .ShouldBe(new ScheduleSpec().WithAddedExcludeCalendar(new() { DayOfWeek = "sat" }).WithStartTime(At("2026-01-01T00:00Z")));

    [Test]
    public void Spans_and_times_are_written_as_temporal_writes_them()
    {
        var spec = new ScheduleSpec().WithAddedInterval(TimeSpan.FromHours(14), TimeSpan.FromHours(3))
            .WithStartTime(At("2026-01-01T01:00+01:00")).WithJitter(TimeSpan.FromSeconds(1.5));

        TemporalJson.Format(spec).ShouldBe("""
            {
              "interval": [
                {
                  "interval": "50400s",
                  "phase": "10800s"
                }
              ],
              "startTime": "2026-01-01T00:00:00Z",
              "jitter": "1.5s"
            }

            """);
    }

    [Test]
    public void Zone_data_wins_over_the_name_also_for_local_times()
    {
        var text = $$"""
            { "timezoneName": "Office", "timezoneData": "{{Convert.ToBase64String(Tzif)}}", "calendar": [{}], "startTime": "2026-01-02" }
            """;

        var (spec, file) = (TemporalJson.Parse(text), ScheduleFile.Parse(text));

        spec.Next(At("2025-01-01T00:00Z"))!.Value.At.ShouldBe(At("2026-01-02T00:00+02:00"));
        file.Next(At("2025-01-01T00:00Z")).ShouldBe(spec.Next(At("2025-01-01T00:00Z")));
        TemporalJson.Parse(TemporalJson.Format(spec)).ShouldBe(spec);
        ScheduleFile.Parse(file.ToYaml()).ShouldBe(file);
    }

    [Test]
    public void Any_spec_reads_back_equal_and_occurs_the_same_as_a_file() => Generators.Spec.Holds(100, spec =>
    {
        var json = TemporalJson.Format(spec);

        TemporalJson.Parse(json).ShouldBe(spec, json);
        TemporalJson.Parse(TemporalJson.Format(spec.ToCanonical())).ShouldBe(spec.ToCanonical(), json);
        var file = ScheduleFile.Parse($"{{ \"spec\": {json} }}");
        ScheduleFile.Parse(file.ToYaml()).Next(At("2026-01-01T00:00Z")).ShouldBe(spec.Next(At("2026-01-01T00:00Z")), json);
    });

    [TestCase("[]", "1:1: a Temporal spec must be a mapping")]
    [TestCase("""{ "spec": null }""", "1:11: a Temporal spec must be a mapping")]
    [TestCase("""{ "calendars": [] }""", "1:3: unknown key 'calendars' in a Temporal spec; did you mean 'calendar'?")]
    [TestCase("""{ "calendar": [{ "hour": "25" }] }""", "1:26: hour")]
    [TestCase("""{ "structuredCalendar": [{ "hour": [9] }] }""", "1:37: hour must be ranges")]
    [TestCase("""{ "structuredCalendar": [{ "hour": [{ "start": 24 }] }] }""", "1:36: hour 24 is out of range")]
    [TestCase("""{ "cronString": ["0 9 * * *", "0 9 *"] }""", "1:31: cron '0 9 *'")]
    [TestCase("""{ "cronString": ["TZ=Asia/Tokyo 0 9 * * *"], "timezoneName": "UTC" }""", "1:18: a spec has one zone")]
    [TestCase("""{ "interval": [{ "phase": "1s" }] }""", "1:16: an interval needs a value for interval")]
    [TestCase("""{ "interval": [{ "interval": "0s" }] }""", "1:30: interval must be positive")]
    [TestCase("""{ "timezoneData": "?" }""", "1:19: timezoneData must be a TZif file in base64")]
    [TestCase("""{ "timezoneData": "VFppZg" }""", "1:19: ")]
    [TestCase("""{ "timezoneName": "Berlin" }""", "1:19: zone 'Berlin' is unknown")]
    public void A_mistake_is_reported_where_it_stands(string text, string expected) =>
        Should.Throw<ScheduleFileException>(() => TemporalJson.Parse(text))
            .Errors.ShouldHaveSingleItem().ToString().ShouldStartWith(expected);
}
