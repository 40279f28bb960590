using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Spectre.Console;
using VirtualClock.Formats;
using VirtualClock.Testing;

namespace VirtualClock.Cli.Tests;

public class ListingTests
{
    private const string Berlin = "Europe/Berlin";

    [Test]
    public void A_table_marks_what_was_shifted() => new Shell().Output("list", Shell.Office, "--from", "2026-01-30", "--to", "+1d").ShouldBe("""
        When                         Entry     Lasts  Shifted from
        Fri 2026-01-30 02:30 +01:00  backup    45m
        Fri 2026-01-30 09:00 +01:00  payroll   2h     Sat 2026-01-31 09:00
        Fri 2026-01-30 09:00 +01:00  payslips  30m    Sat 2026-01-31 09:00
        Fri 2026-01-30 09:30 +01:00  standup   15m
        """);

    [Test]
    public void The_office_year_as_JSON_is_the_sample()
    {
        var listed = Json(new Shell(), "list", Shell.Office, "--from", "2026-01-01", "--to", "2027-01-01")
            .Select(row => (row.GetProperty("id").GetString()!, Time(row, "at"), Time(row, "dueAt")));

        var year = ScheduleFile.Load(Shell.Office, Berlin).Occurrences(At("2026-01-01T00:00+01:00"), At("2027-01-01T00:00+01:00"));
        listed.ShouldBe(year.Select(each => (each.Id, each.At, each.DueAt)));
        listed.Count().ShouldBe(File.ReadAllLines(Repository.PathOf("samples/office.2026.txt")).Length);
    }

    [TestCase("2026-01-06T00:00:00+01:00", "@daily")]
    [TestCase("2026-02-01T00:00:00+01:00", "@daily", "--from", "2026-02-01")]
    [TestCase("2026-02-01T00:00:00+09:00", "@daily", "--from", "2026-02-01", "--zone", "Asia/Tokyo")]
    [TestCase("2026-02-02T00:00:00+09:00", "@daily", "--from", "2026-02-01T00:00Z", "--zone", "Tokyo Standard Time")]
    [TestCase("2026-01-05T00:00:00+01:00", "@daily", "--from", "today")]
    [TestCase("2026-01-04T00:00:00+01:00", "@daily", "--from", "-2d")]
    [TestCase("2026-01-06T09:00:00-05:00", "CRON_TZ=America/New_York 0 9 * * tue")]
    [TestCase("2026-01-11T12:00:00+01:00", "0 0 12 ? * 1", "--dialect", "Quartz")]
    [TestCase("2026-01-05T12:00:00+01:00", "0 0 12 ? * 1", "--dialect", "cronos")]
    public void Next_reads_cron_strings_and_times_in_the_zone(string expected, params string[] args) =>
        Json(new Shell(), ["next", .. args, "--count", "1"]).ShouldHaveSingleItem().GetProperty("at").GetString().ShouldBe(expected);

    [TestCase("vdates: [{ id: a, due: { hour: 9 } }]", "2026-01-06T09:00:00+01:00")]
    [TestCase("""{ "zone": "UTC", "vdates": [{ "id": "a", "due": { "hour": 9 } }] }""", "2026-01-06T09:00:00+00:00")]
    [TestCase("""{ "cronString": ["0 9 * * *"], "timezoneName": "Asia/Tokyo" }""", "2026-01-06T09:00:00+09:00")]
    [TestCase("- due: { holidays: DE }", "2026-04-03T00:00:00+02:00")]
    public void Standard_input_takes_every_kind_of_file(string input, string expected) =>
        Json(new Shell { Input = input }, "next", "-")[0].GetProperty("at").GetString().ShouldBe(expected);

    [Test]
    public void A_span_of_days_follows_the_calendar() =>
        Json(new Shell(), "list", "@hourly", "--from", "2026-03-29", "--to", "+1d").Length.ShouldBe(23);

    [TestCase("table", "Nothing occurs from Mon 2026-01-05 12:00 +01:00 on.")]
    [TestCase("json", "[]")]
    [TestCase("csv", "id,at,dueAt,shifted,duration,flags")]
    public void No_occurrences_are_still_a_whole_answer(string format, string expected) =>
        new Shell().Output("next", "0 0 30 2 *", "--format", format).ShouldBe(expected);

    [TestCase("=1+1", "'=1+1")]
    [TestCase(" +1", "' +1")]
    [TestCase("-1", "'-1")]
    [TestCase("@SUM(A1)", "'@SUM(A1)")]
    [TestCase("\t=1", "\"'\t=1\"")]
    [TestCase("a;=1", "\"a;=1\"")]
    [TestCase("a,\"b\"\nc", "\"a,\"\"b\"\"\nc\"")]
    public void An_id_or_flag_stays_text_in_a_spreadsheet(string id, string cell) =>
        WithId(id).Output("next", "-", "--count", "1", "--format", "csv")
            .ShouldEndWith($"\n{cell},2026-01-06T00:00:00+01:00,2026-01-06T00:00:00+01:00,false,PT1H,{cell}");

    [Test]
    public void Any_id_reads_back_from_JSON() =>
        Json(WithId("\"a\\\n\e😀"), "next", "-")[0].GetProperty("id").GetString().ShouldBe("\"a\\\n\e😀");

    [TestCase("list")]
    [TestCase("list", "--format", "marble")]
    [TestCase("why")]
    [TestCase("plan")]
    [TestCase("replay", "--speed", "max")]
    public void An_id_stays_text_on_a_screen(params string[] args) =>
        (WithId("[red]x\e[2J") with { Screen = ColorSystemSupport.Standard }).Output([.. args, "-"]).ShouldContain("[red]x\uFFFD[2J");

    [TestCase("list")]
    [TestCase("list", "--format", "marble")]
    [TestCase("why")]
    [TestCase("plan")]
    [TestCase("check")]
    public void A_view_fits_80_columns_and_has_colour_only_where_that_is_wanted(params string[] args)
    {
        args = [.. args, Shell.Office, .. args[0] is "list" or "plan" ? ["--to", "+20w"] : Array.Empty<string>()];
        var plain = new Shell { Screen = ColorSystemSupport.NoColors }.Output(args);

        plain.Split('\n').ShouldAllBe(line => line.Length <= 80 && !line.Contains('\e'));
        new Shell().Output(args).ShouldNotContain('\e');
        new Shell { Screen = ColorSystemSupport.Standard }.Output(args).ShouldContain('\e');
    }

    [Test]
    public void Marbles_stand_under_a_ruler() =>
        new Shell().Output("list", Shell.Office, "--from", "2026-01-26", "--to", "+2w", "--format", "marble").ShouldBe("""
            Frame.Day from 2026-01-26T00:00:00+01:00 in Europe/Berlin
                        Jan 26 Feb 2
                        MTWTFSSMTWTFSS
            standup    "ooooo--ooooo--"
            payroll    "----s---------"
            payslips   "----s---------"
            all-hands  "-------o------"
            backup     "----o--o------"
            """);

    [Test]
    public void Marbles_pass_as_tests([Values("hour", "day", "week", "month")] string unit, [Values] bool inParts)
    {
        var shell = new Shell { Screen = inParts ? ColorSystemSupport.NoColors : null };
        var output =
            shell.Output("list", Shell.Office, "--from", "2026-03-20 08:15", "--to", "+12w", "--format", "marble", "--frame", unit);
        var frame = unit switch { "hour" => Frame.Hour, "day" => Frame.Day, "week" => Frame.Week, _ => Frame.Month };

        foreach (var entry in ScheduleFile.Load(Shell.Office, Berlin).Entries)
        {
            var clock = new VirtualTimeClock(At("2026-03-20T08:15+01:00"), Berlin);
            foreach (Match row in Regex.Matches(output, $"^{entry.Id} +\"(.*)\"$", RegexOptions.Multiline))
                entry.Observe(clock).ShouldOccur(clock, frame, row.Groups[1].Value);
            clock.Now.ShouldBeGreaterThanOrEqualTo(At("2026-06-12T08:15+02:00"));
        }
    }

    [Test]
    public void A_calendar_has_an_event_for_each_occurrence() =>
        Regex.Count(new Shell().Output("next", Shell.Office, "--count", "7", "--format", "ics"), "BEGIN:VEVENT").ShouldBe(7);

    [Test]
    public void A_listing_is_written_as_it_is_found_and_ends_when_the_pipe_closes([Values("table", "json", "csv", "ics")] string format)
    {
        var shell = new Shell { Out = new ClosingPipe(5000) };

        shell.Output("list", "* * * * * *", "--dialect", "cronos", "--to", "9999-01-01", "--format", format).ShouldContain("20");
    }

    private static Shell WithId(string id) =>
        new() { Input = JsonSerializer.Serialize(new[] { new { id, duration = "1h", flags = new[] { id } } }) };

    private static JsonElement[] Json(Shell shell, params string[] args) =>
        JsonSerializer.Deserialize<JsonElement[]>(shell.Output([.. args, "--format", "json"]))!;

    private static DateTimeOffset Time(JsonElement row, string name) => row.GetProperty(name).GetDateTimeOffset();

    private static DateTimeOffset At(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);
}
