using System.Text.Json;

namespace VirtualClock.Cli.Tests;

/// <summary>What people type before they have read the help. It is noon on Monday 2026-01-05.</summary>
public class NewcomerTests
{
    [TestCase("help", "--help")]
    [TestCase("help next", "next --help")]
    [TestCase("why help", "why --help")]
    [TestCase("version", "--version")]
    [TestCase("-v", "--version")]
    [TestCase("next @daily -n 3", "next @daily --count 3")]
    [TestCase("next @daily -n3", "next @daily --count 3")]
    [TestCase("next -n 3 @daily", "next @daily --count 3")]
    [TestCase("list @monthly -n 3", "next @monthly --count 3")]
    [TestCase("list @daily -n 3 --to +2d", "next @daily --count 2")]
    [TestCase("list @daily --limit=3 --json", "next @daily --count 3 --format json")]
    [TestCase("LS @daily --since today --until +2d --tz UTC", "list @daily --from today --to +2d --zone UTC")]
    [TestCase("explain @daily --at 2026-02-01 09:30 -z local", "why @daily --at '2026-02-01 09:30'")]
    [TestCase("why @daily --at tomorrow 9am", "why @daily --at '2026-01-06 09:00'")]
    [TestCase("validate @daily", "check @daily")]
    public void A_habit_works(string typed, string meant) => Output(typed).ShouldBe(Output(meant));

    [TestCase("tomorrow", "Tue 2026-01-06 00:00")]
    [TestCase("Yesterday", "Sun 2026-01-04 00:00")]
    [TestCase("09:30", "Mon 2026-01-05 09:30")]
    [TestCase("5pm", "Mon 2026-01-05 17:00")]
    [TestCase("tomorrow at 9:30 pm", "Tue 2026-01-06 21:30")]
    [TestCase("noon tomorrow", "Tue 2026-01-06 12:00")]
    [TestCase("fri 08:00", "Fri 2026-01-09 08:00")]
    [TestCase("monday", "Mon 2026-01-05 00:00")]
    [TestCase("next monday", "Mon 2026-01-12 00:00")]
    [TestCase("last monday", "Mon 2025-12-29 00:00")]
    [TestCase("last sunday", "Sun 2026-01-04 00:00")]
    [TestCase("next week", "Mon 2026-01-12 00:00")]
    [TestCase("last month", "Mon 2025-12-01 00:00")]
    [TestCase("this year", "Thu 2026-01-01 00:00")]
    [TestCase("2027", "Fri 2027-01-01 00:00")]
    [TestCase("2026-03", "Sun 2026-03-01 00:00")]
    [TestCase("24 Dec", "Thu 2026-12-24 00:00")]
    [TestCase("20260304", "Wed 2026-03-04 00:00")]
    [TestCase("+6mo", "Sun 2026-07-05 12:00")]
    [TestCase("-1y", "Sun 2025-01-05 12:00")]
    [TestCase("+1y 2mo 3d", "Mon 2027-03-08 12:00")]
    [TestCase("+1mo90m", "Thu 2026-02-05 13:30")]
    [TestCase("+1H30M", "Mon 2026-01-05 13:30")]
    [TestCase("in 2 months", "Thu 2026-03-05 12:00")]
    [TestCase("3 days ago", "Fri 2026-01-02 12:00")]
    [TestCase("now-1h", "Mon 2026-01-05 11:00")]
    public void A_time_is_read(string text, string time) =>
        new Shell().Output("why", "@daily", "--at", text).ShouldStartWith($"@daily at {time} ");

    [TestCase("2026-01-31", "+1mo", "Sat 2026-02-28 00:00 +01:00")]
    [TestCase("2026-01-31", "+3mo", "Thu 2026-04-30 00:00 +02:00")]
    [TestCase("2028-02-29", "+1y", "Wed 2029-02-28 00:00 +01:00")]
    [TestCase("2026-03-01", "2 weeks", "Sun 2026-03-15 00:00 +01:00")]
    [TestCase("2026-03-01 09:00", "17:00", "Sun 2026-03-01 17:00 +01:00")]
    [TestCase("2026-03-01 22:00", "06:00", "Mon 2026-03-02 06:00 +01:00")]
    [TestCase("2026-03-02", "monday", "Mon 2026-03-09 00:00 +01:00")]
    [TestCase("2026-01-01", "tomorrow", "Tue 2026-01-06 00:00 +01:00")]
    [TestCase("2026-01-01", "+99999y", "Fri 9999-12-31 23:59:59.9999999 +00:00")]
    public void The_end_counts_from_the_start(string from, string to, string end) =>
        new Shell().Output("list", "0 0 30 2 *", "--from", from, "--to", to).ShouldEndWith($" to {end}.");

    [TestCase("-e payroll", "payroll")]
    [TestCase("--entry PAY*", "payroll payslips")]
    [TestCase("-e backup -e *hands", "all-hands backup")]
    [TestCase("--only backup,standup", "backup standup")]
    public void Entries_are_picked(string filter, string ids)
    {
        foreach (var command in (string[])["list", "plan"])
            Rows($"{command} office.yml --from 2026-02 --to +1mo {filter}").Select(Id).Distinct().Order().ShouldBe(ids.Split(' '));
    }

    [TestCase("next")]
    [TestCase("why")]
    [TestCase("plan --to +4w")]
    [TestCase("plan --to +4w --format ics")]
    [TestCase("list --to +4w --format marble")]
    [TestCase("list --to +4w --format html")]
    [TestCase("replay --to +4w --speed max")]
    public void Every_command_leaves_out_the_other_entries(string command)
    {
        var output = Output($"{command} office.yml -e backup");

        output.ShouldContain("backup");
        output.ShouldNotContain("standup");
    }

    [Test]
    public void Entries_that_are_left_out_of_a_plan_still_take_their_room() =>
        Rows("plan office.yml --from 2026-02-02 --to +1d -e standup")
            .Single().GetProperty("at").GetString().ShouldBe("2026-02-02T10:00:00+01:00");

    [Test]
    public void Several_schedules_are_listed_as_one() =>
        Rows("next '0 13 * * *' '0 14 * * *' -n 2").Select(Id).ShouldBe(["0 13 * * *", "0 14 * * *"]);

    [Test]
    public void Check_goes_on_after_a_broken_schedule()
    {
        var result = new Shell { Input = "- { id: a, due: { hour: 24 } }" }.Run("check", "-", "missing.json", Shell.Office);

        result.Code.ShouldBe(1);
        result.Error.ShouldMatch("^stdin:1:25: hour 24 .*\nvclock: there is no file 'missing.json'");
        result.Out.ShouldEndWith("office.virtualdate.yml: 5 entries, no errors, 2 warnings");
    }

    [Test]
    public void Check_can_be_about_one_entry() => Output("check office.yml -e payroll --strict").ShouldEndWith(": 1 entry, no errors");

    [Test]
    public void A_mistyped_file_name_is_guessed() =>
        new Shell().Run("list", Shell.Office[..^4] + ".yaml").Error.ShouldEndWith($"did you mean '{Shell.Office}'?");

    [TestCase("- due: { every: 6M }")]
    [TestCase("- due: { every: 6 M, from: 2026-01-05 }")]
    [TestCase("- due: { every: 1d, phase: 6M }")]
    [TestCase("- { due: { hour: 9 }, shift: -6M }")]
    [TestCase("- { due: { hour: 9 }, duration: 6M2d }")]
    [TestCase("- { due: { hour: 9 }, on: 6M }")]
    [TestCase("{ \"interval\": [{ \"interval\": \"6M\" }] }")]
    [TestCase("[]", "--to", "+6M")]
    [TestCase("[]", "--to", "6M")]
    [TestCase("[]", "--from", "-1y6M")]
    [TestCase("[]", "--speed", "6M/s")]
    public void A_lone_capital_M_is_refused_with_both_readings(string file, params string[] options)
    {
        var result = new Shell { Input = file }.Run(["replay", "-", .. options]);

        result.Code.ShouldBe(1);
        result.Error.ShouldContain("could mean minutes or months");
    }

    [TestCase("6m", "PT6M")]
    [TestCase("6MIN", "PT6M")]
    [TestCase("PT6M", "PT6M")]
    [TestCase("1H6M", "PT1H6M")]
    [TestCase("6M30S", "PT6M30S")]
    public void Minutes_that_can_be_nothing_else_are_read(string span, string duration) =>
        new Shell { Input = $"- {{ duration: {span} }}" }.Output("next", "-", "-n", "1", "--json").ShouldContain($"\"{duration}\"");

    [Test]
    public void Months_in_a_file_are_refused_with_advice([Values("3mo", "1 year", "P1M")] string span) =>
        new Shell { Input = $"- due: {{ every: {span} }}" }.Run("list", "-").Error.ShouldContain("have no fixed length");

    private static string Output(string line) => new Shell().Output(Shell.Arguments($"vclock {line}"));

    private static JsonElement[] Rows(string line) => JsonSerializer.Deserialize<JsonElement[]>(Output($"{line} --json"))!;

    private static string Id(JsonElement row) => row.GetProperty("id").GetString()!;
}
