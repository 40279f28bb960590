using System.Text.Json;

namespace VirtualClock.Cli.Tests;

/// <summary>The commands why, plan and check.</summary>
public class ReportTests
{
    private const string Payroll = "- { id: pay, due: { day: -1, hour: 9 }, omit: { day_of_week: 'sat,sun' }, shift: -1d }";

    private const string Meetings = """
        - { id: board, due: { hour: 9 }, duration: 2h, fixed: true, flags: room }
        - { id: drill, due: { hour: 10 }, duration: 1h, fixed: true, flags: room }
        - { id: standup, due: { hour: 10 }, duration: 30m, flags: room }
        """;

    [TestCase("2026-01-31 09:00")]
    [TestCase("2026-01-31")]
    public void Why_gives_the_rules_and_attempts_of_a_time_or_of_a_day(string at) =>
        new Shell { Input = Payroll }.Output("why", "-", "--at", at).ShouldStartWith("""
            pay at Sat 2026-01-31 09:00 +01:00: shifted by -24h to Fri 2026-01-30 09:00 +01:00
              due by day: -1, hour: 9
              omitted by day_of_week: sat,sun
              attempt 1: Fri 2026-01-30 09:00 +01:00 is free
              next: Fri 2026-02-27 09:00 +01:00
              schedule: At 09:00 on the last day
            """);

    [Test]
    public void Why_names_what_was_shifted_to_a_day() =>
        new Shell { Input = Payroll }.Output("why", "-", "--at", "2026-01-30")
            .ShouldContain("what was due at Sat 2026-01-31 09:00 +01:00 happens now");

    [TestCase("{ hour: 9, minute: 30, month: 1 }", "hour is 10, not 9; minute is 0, not 30")]
    [TestCase("{ day: -1, day_of_week: mon..fri, hour: 10 }", "day is 10, not -1; day_of_week is 6 (Saturday), not mon..fri")]
    [TestCase("{ hour: 10, location: Asia/Tokyo }", "in Asia/Tokyo, hour is 18, not 10")]
    [TestCase("[{ hour: 9 }, { week: 1 }]", "for { hour: 9 }, hour is 10, not 9\n  for { week: 1 }, week is 2, not 1")]
    [TestCase("{ cron: '15,45 10 * * 1-5' }", "day of week is Saturday, not Monday to Friday; minute is 0, not 15 or 45")]
    [TestCase("{ cron: '0 9 10 * 1' }", "hour is 10, not 9")]
    [TestCase("{ cron: '0 10 1 2 1' }", "month is January, not February; day of month is 10, not 1; day of week is Saturday, not Monday")]
    [TestCase("{ cron: '5 0 10 L * ? 2027', dialect: quartz }",
        "year is 2026, not 2027; day of month is 10, not the last; second is 0, not 5")]
    [TestCase("{ cron: '0 0 10 ? * 7#3', dialect: quartz }", "day of week is the 2nd Saturday, not the 3rd Saturday")]
    [TestCase("{ temporal: { calendar: [{ hour: '8' }], timezoneName: Europe/Berlin } }", "hour is 10, not 8")]
    [TestCase("{ rrule: 'FREQ=WEEKLY;BYDAY=MO,WE', start: 2026-01-05 09:00 }",
        "day of week is Saturday, not Monday or Wednesday; hour is 10, not 9")]
    [TestCase("{ rrule: 'FREQ=MONTHLY;BYDAY=-1SA', start: 2026-01-01 10:00 }", "day of week is the 2nd Saturday, not the last Saturday")]
    [TestCase("{ rrule: FREQ=YEARLY, start: 2025-03-04 }", "month is January, not March; day of month is 10, not 4")]
    [TestCase("{ rrule: FREQ=WEEKLY;INTERVAL=2, start: 2026-01-03 10:00 }", "INTERVAL=2 skips this week")]
    [TestCase("{ rrule: FREQ=MONTHLY;BYDAY=SA;BYSETPOS=1, start: 2026-01-03 10:00 }", "BYSETPOS picks another time in this month")]
    [TestCase("{ rrule: FREQ=DAILY;COUNT=3, start: 2026-01-03 10:00 }", "COUNT=3 is used up by then")]
    [TestCase("{ rrule: FREQ=DAILY;UNTIL=20260109, start: 2026-01-03 10:00 }", "that is after UNTIL, 2026-01-09")]
    [TestCase("{ rrule: FREQ=DAILY, start: 2026-02-03 }", "that is before the rule's start, 2026-02-03")]
    [TestCase("{ rrule: FREQ=DAILY, start: 2026-01-03 10:00, except: [2026-01-10] }",
        "it is one of the rule's exceptions: an EXDATE, or an instance that was moved or cancelled")]
    [TestCase("{ every: 6h }", "the time of day is 10:00, not 13:00")]
    [TestCase("{ dates: [2026-01-11] }", "the date is 2026-01-10, and the rule is due only on 11 January 2026")]
    public void Why_names_the_fields_that_do_not_match(string due, string fields) =>
        new Shell { Input = $"- due: {due}" }.Output("why", "-", "--at", "2026-01-10 10:00")
            .ShouldContain($"no due rule matches\n  {fields}\n");

    [Test]
    public void Why_leaves_the_time_of_day_out_of_a_question_about_a_day() =>
        new Shell { Input = Payroll }.Output("why", "-", "--at", "2026-01-10").ShouldContain("\n  day is 10, not -1\n");

    [Test]
    public void Why_asks_about_the_same_date_in_a_zone_further_west() =>
        new Shell { Input = "- { due: { day_of_week: fri, hour: 7 }, zone: America/Chicago }" }.Output("why", "-", "--at", "2026-01-10")
            .ShouldContain("day_of_week is 6 (Saturday), not fri");

    [Test]
    public void Why_cuts_a_busy_day_short() => new Shell().Output("why", "* * * * *", "--at", "today").ShouldContain("and more that day");

    [Test]
    public void A_plan_has_reasons_and_a_chart() =>
        new Shell { Input = Meetings }.Output("plan", "-", "--from", "2026-02-02", "--to", "+1d").ShouldBe("""
            Placed                       Entry    Lasts  Why
            Mon 2026-02-02 09:00 +01:00  board    2h
            Mon 2026-02-02 11:00 +01:00  standup  30m    'room' is taken by board until 11:00; moved by 1h from 10:00

            Rejected                     Entry  Lasts  Why
            Mon 2026-02-02 10:00 +01:00  drill  1h     'room' is taken by board until 11:00; it is fixed, so it cannot move

                    |Mon Feb 2
                    |09:00      |10:00      |11:00
            board   ████████████████████████······
            drill   ············x·················
            standup ························▒▒▒▒▒▒
            █ placed  ▒ moved  x rejected  (a column is 5m, in Europe/Berlin)

            2 placed and 1 rejected from Mon 2026-02-02 00:00 +01:00 to Tue 2026-02-03 00:00 +01:00.
            """);

    [Test]
    public void A_chart_fits_a_window_of_any_length([Values("+1s", "+90s", "+1h", "+30h", "+9d", "+60w", "+100000w")] string to)
    {
        var cron = to.EndsWith('w') ? "0 0 0 1 1 *" : to.EndsWith('s') ? "* * * * * *" : "0 0 * * * *";
        var lines = new Shell().Output("plan", cron, "--dialect", "cronos", "--from", "2026-01-01", "--to", to).Split('\n');

        var chart = lines.SkipWhile(line => line.Length > 0).Skip(1).TakeWhile(line => line.Length > 0).ToList();
        chart[0].ShouldContain("|");
        chart.ShouldAllBe(line => line.Length <= 80);
    }

    [Test]
    public void A_plan_as_JSON_has_the_rejected_too()
    {
        var output = new Shell { Input = Meetings }.Output("plan", "-", "--from", "2026-02-02", "--to", "+1d", "--format", "json");

        JsonSerializer.Deserialize<JsonElement[]>(output)!
            .Select(row => (row.GetProperty("placed").GetBoolean(), row.GetProperty("reasons").GetArrayLength()))
            .ShouldBe([(true, 0), (true, 2), (false, 2)]);
    }

    [TestCase("csv", "drill,")]
    [TestCase("ics", "DESCRIPTION:'room' is taken")]
    public void A_plan_exports(string format, string part) =>
        new Shell { Input = Meetings }.Output("plan", "-", "--format", format).ShouldContain(part);

    [Test]
    public void Check_gives_every_error_with_its_place()
    {
        var result = new Shell { Input = "- id: a\n  due: { hour: 24 }\n  omitt: []" }.Run("check", "-");

        result.ShouldBe(new(1, "", """
            stdin:2:16: hour 24 is out of range (0 to 23, or -24 to -1); for midnight write 0
            stdin:3:3: unknown key 'omitt' in an entry; did you mean 'omit'?
            """));
    }

    [Test]
    public void A_cycle_is_an_error_with_a_place([Values("check", "plan")] string command)
    {
        var result = new Shell { Input = "- { id: a, depends_on: b }\n- { id: b, depends_on: a }" }.Run(command, "-");

        (result.Code, result.Error).ShouldBe((1, "stdin:1:3: depends_on forms a cycle: a -> b -> a; remove one of these dependencies"));
    }

    [TestCase("due: { month: 2, day: 30 }", "never occurs: no time matches its due rules")]
    [TestCase("omit: { day_of_week: 1..7 }", "never occurs: its due times are omitted by day_of_week: 1..7")]
    [TestCase("on: false", "never occurs: its due times are overridden by on: false")]
    [TestCase("due: { hour: 2, minute: 30 }",
        "on Sun 2026-03-29 at 02:30, in a daylight-saving gap of Europe/Berlin; it fires at 03:00 instead")]
    [TestCase("due: { hour: 2 }",
        "on Sun 2026-10-25 at 02:00, in a daylight-saving overlap of Europe/Berlin; it fires once, in the first pass")]
    [TestCase("due: { hour: 2 }, dst: literal", "gap of Europe/Berlin; that time is skipped")]
    [TestCase("due: { cron: '0 * * * *' }", "it fires in both passes")]
    [TestCase("due: { hour: 1, location: America/New_York }", "2026-11-01 at 01:00, in a daylight-saving overlap of America/New_York")]
    [TestCase("due: { hour: 2, day: 30 }", "2031-03-30 at 02:00")]
    [TestCase("due: { hour: 2, year: 2020 }", "2020-03-29 at 02:00")]
    [TestCase("due: { temporal: { cronString: ['0 2 * * *'], timezoneName: Europe/Paris } }", "gap of Europe/Paris; that time is skipped")]
    [TestCase("due: { cron: '30 2 * * *', dialect: ncrontab }", "gap of Europe/Berlin; it fires at 03:30 instead")]
    [TestCase("due: { rrule: FREQ=DAILY, start: 2026-01-01 02:30 }", "gap of Europe/Berlin; it fires at 03:30 instead")]
    [TestCase("duration: 1h", "has no due rule, so it fires every midnight")]
    [TestCase("due: { every: 1d }, zone: America/New_York",
        "in America/New_York it fires at 19:00 or 20:00; for a local time, write hour: 0")]
    [TestCase("due: { every: 2w }, zone: Asia/Tokyo", "fires at 09:00; for a local time, write from: 2026-01-05 beside every: 14d")]
    [TestCase("due: { every: 24h, phase: 8h }", "fires at 09:00 or 10:00")]
    [TestCase("due: { cron: '@every 1d' }", "fires at 01:00 or 02:00")]
    [TestCase("due: { temporal: { interval: [{ interval: 86400s }], timezoneName: Europe/London } }", "fires at 00:00 or 01:00")]
    public void Check_warns(string entry, string warning)
    {
        var input = $"- {{ id: fine, due: {{ hour: 9 }} }}\n- {{ id: a, {entry} }}";

        var output = new Shell { Input = input }.Output("check", "-");

        output.ShouldStartWith("stdin:2:3: warning: 'a' ");
        output.ShouldContain(warning);
        new Shell { Input = input }.Run("check", "-", "--strict").Code.ShouldBe(1);
    }

    [Test]
    public void Check_warns_about_a_blank_id([Values("''", "'  '")] string id) =>
        new Shell { Input = $"- {{ id: {id}, due: {{ hour: 9 }} }}" }.Output("check", "-")
            .ShouldStartWith("stdin:1:3: warning: this entry has a blank id");

    [TestCase("due: { every: 1d }, zone: UTC")]
    [TestCase("due: { every: 1d }, zone: Atlantic/Reykjavik")]
    [TestCase("due: { every: 1d, phase: 15h }, zone: Asia/Tokyo")]
    [TestCase("due: { every: 2d, from: 2026-01-05 }")]
    [TestCase("due: { hour: 3 }")]
    [TestCase("due: { hour: 2 }, zone: UTC")]
    [TestCase("due: { hour: 2 }, omit: { day_of_week: sun }")]
    [TestCase("due: { hour: 2 }, begin: 2026-04-01, end: 2026-09-30")]
    [TestCase("due: { every: 1h }")]
    public void Check_raises_no_false_alarm(string entry) =>
        new Shell { Input = $"- {{ {entry} }}" }.Output("check", "-", "--strict", "-z", "local").ShouldBe("stdin: 1 entry, no errors");
}
