namespace VirtualClock.Formats.Tests;

// Each verdict is that of a Temporal server 1.31 on the same text or its like.
public class TemporalWarningTests
{
    [TestCase("""cronString": ["0 9 ? * 1"]""", "1:18: a Temporal server refuses ?; write *")]
    [TestCase("""cronString": ["@Daily"]""", "refuses the macro @Daily")]
    [TestCase("""cronString": ["@every_minute"]""", "refuses the macro @every_minute")]
    [TestCase("""cronString": ["@every 1w"]""", "refuses the spelling '@every 1w'")]
    [TestCase("""cronString": ["@every 2 days"]""", "refuses the spelling")]
    [TestCase("""cronString": ["@every 1h/90m"]""", "a phase of 30m gives the same times")]
    [TestCase("""cronString": ["@every 500ms"]""", "refuses an interval of less than a second")]
    [TestCase("""cronString": ["cron_tz=UTC 0 9 * * *"]""", "refuses the prefix")]
    [TestCase("""cronString": ["CRON_TZ=+02:00 0 9 * * *"]""", "refuses the zone '+02:00'")]
    [TestCase("""cronString": ["CRON_TZ=Europe/Berlin @every 1h"]""", "ignores a zone before @every")]
    [TestCase("""cronString": ["CRON_TZ=Europe/Berlin 0 9 * * *", "0 10 * * *"]""", "1:53: a Temporal server refuses cron strings that")]
    [TestCase("""cronString": ["0 9 * * * 2030-2200"]""", "refuses the year 2200")]
    [TestCase("""timezoneName": "Tokyo Standard Time", "calendar": [{}]""", "refuses the zone 'Tokyo Standard Time'; write Asia/Tokyo")]
    [TestCase("""timezoneName": "utc", "calendar": [{}]""", "refuses the zone 'utc'; write UTC")]
    [TestCase("""calendar": [{ "hour": "1, 2" }]""", "refuses the space in '1, 2'")]
    [TestCase("""excludeCalendar": [{ "hour": "?" }]""", "refuses ?")]
    [TestCase("""structuredCalendar": [{ "year": [{ "start": 1999 }] }]""", "refuses the year 1999")]
    [TestCase("""structuredCalendar": [{ "hour": [{ "start": 9, "end": 5 }] }]""", "refuses a range that ends before it starts")]
    [TestCase("""interval": [{ "interval": "3600s", "phase": "3600s" }]""", "refuses a phase")]
    [TestCase("""interval": [{ "interval": "3600s", "phase": "-1s" }]""", "refuses a phase")]
    [TestCase("""interval": [{ "interval": "1h" }]""", "refuses the span '1h'; write 3600s")]
    [TestCase("""startTime": "2027-01-01", "calendar": [{}]""", "refuses the time '2027-01-01'")]
    public void What_a_server_refuses_loads_with_a_warning(string member, string expected) =>
        Imported.Warning($"{{ \"{member} }}").ShouldContain(expected);

    [TestCase("""cronString": ["@every 1d12h/0", " @daily ", "0 9 * sept mo,we 2030/5 # ?"]""")]
    [TestCase("""cronString": ["TZ=US/Eastern  0 9 * * *", "CRON_TZ=US/Eastern @daily"], "timezoneName": "US/Eastern", "jitter": null""")]
    [TestCase("""calendar": [{ "hour": " 1 ", "dayOfWeek": "mo,we", "comment": "why not?" }]""")]
    [TestCase("""interval": [{ "interval": "1.5s" }], "startTime": "2027-01-01T00:00:00+01:00", "endTime": null""")]
    public void What_a_server_accepts_has_no_warning(string member) => ScheduleFile.Parse($"{{ \"{member} }}").Warnings.ShouldBeEmpty();

    [Test]
    public void A_cron_rule_in_the_dialect_is_checked_too() =>
        Imported.Warning("- due: { cron: '0 9 ? * 1', dialect: temporal }").ShouldBe("1:3: a Temporal server refuses ?; write *");

    [TestCase("- due: { cron: '@every 6M', dialect: temporal }")]
    [TestCase("- due: { temporal: { cronString: ['@every 1h/6M'] } }")]
    public void A_lone_M_in_a_saved_cron_string_loads_with_both_readings_named(string text) =>
        Imported.Warning(text).ShouldContain("M is read here as minutes; a capital M could mean minutes or months");

    [Test]
    public void A_long_comment_is_refused() =>
        Imported.Warning($"cronString: ['@daily # {new string('é', 101)}']").ShouldContain("a comment of more than 200 bytes");

    [Test]
    public void A_spec_inside_an_entry_is_checked_for_its_meaning_but_not_its_spelling() =>
        Imported.Warning("- due: { temporal: { interval: { interval: 1h, phase: 2h } } }").ShouldContain("refuses a phase");
}
