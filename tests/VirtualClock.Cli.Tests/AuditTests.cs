using System.Globalization;
using System.Text.Json;
using static VirtualClock.Cli.Tests.Folder;

namespace VirtualClock.Cli.Tests;

/// <summary>What check says about other systems' jobs, and what why says when the clocks change.</summary>
public class AuditTests
{
    private static IEnumerable<TestCaseData> Reported => Repository.Cases("reported/cases.jsonl");

    [TestCaseSource(nameof(Reported))]
    public void A_reported_file_has_its_times_and_its_warning(JsonElement line)
    {
        string[] file = [Repository.PathOf($"tests/cases/reported/{line.GetProperty("file")}"), "--zone", Text(line, "zone")];

        var listed = new Shell().Run(["list", .. file, "--from", Text(line, "from"), "--to", Text(line, "to"), "--json"]);

        listed.Code.ShouldBe(0);
        if (line.TryGetProperty("expected", out var expected))
            Rows(listed.Out).Select(row => Time(row.GetProperty("at"))).ShouldBe(expected.EnumerateArray().Select(Time));
        new Shell().Run(["check", .. file, "--strict"]).Code.ShouldBe(line.GetProperty("warns").GetBoolean() ? 1 : 0);

        static DateTimeOffset Time(JsonElement text) => DateTimeOffset.Parse(text.GetString()!, CultureInfo.InvariantCulture);
    }

    [TestCase("0 9 * * monday x")]
    [TestCase("BEGIN:VCALENDAR\nBEGIN:VEVENT\nEND:VEVENT\nBEGIN:VEVENT\nDTSTART:20270101\nEND:VEVENT\nEND:VCALENDAR")]
    public void A_fault_is_a_warning_but_fails_a_check(string input)
    {
        var (next, check) = (new Shell { Input = input }.Run("next", "-"), new Shell { Input = input }.Run("check", "-"));

        (next.Code, check.Code).ShouldBe((0, 1));
        next.Error.ShouldContain(": warning: ");
        check.Error.ShouldBe(next.Error.Replace("warning: ", ""));
    }

    [TestCase("30 2 * * *", "kubernetes", "warning dst-lost,warning dst-doubled")]
    [TestCase("30 2 * * *", "crontab", "warning dst,warning dst")]
    [TestCase("*/15 * * * *", "kubernetes", "")]
    [TestCase("*/15 * * * ? *", "aws", "note dst-pause")]
    [TestCase("0 */48 * * *", "kubernetes", "warning reader")]
    [TestCase("*/60 */24 * * *", "crontab", "")]
    public void A_lost_run_is_told_from_a_poller(string cron, string dialect, string kinds) =>
        string.Join(',', Rows(new Shell().Output("check", cron, "--dialect", dialect, "-z", "Europe/Berlin", "--json"))
            .Select(row => $"{Text(row, "level")} {Text(row, "kind")}")).ShouldBe(kinds);

    [Test]
    public void Jobs_that_pile_up_are_named_whatever_their_zones()
    {
        using var folder = new Folder(
            ("a.yml", CronJob("a", "0 0 * * *")), ("b.yml", CronJob("b", "0 9 * * 1", "Asia/Tokyo")), ("c.yml", CronJob("c", "@monthly")),
            ("poll.yml", CronJob("poll", "*/5 * * * *")));

        var result = folder.Run("check ~ --strict -z UTC");

        result.Code.ShouldBe(0);
        result.Out.ShouldStartWith(
            "a.yml:1:1: note: 3 jobs start at one instant, first on Mon 2026-06-01 00:00 +00:00: 'a', 'b' (b.yml:1) and 'c' (c.yml:1);");
        folder.Run("check ~ --pile-up 4").Out.ShouldEndWith("no errors");
    }

    [TestCase("0 9 * * * x", true)]
    [TestCase("- due: { hour: 9 }", true)]
    [TestCase("DTSTART:20270101T090000", true)]
    [TestCase("OnCalendar=09:00", true)]
    [TestCase("OnCalendar=09:00 Europe/Berlin", false)]
    [TestCase("{ zone: Europe/Berlin, vdates: [{ due: { hour: 9 } }] }", false)]
    [TestCase("on: { schedule: [{ cron: 0 9 * * * }] }", false)]
    public void Check_says_when_it_assumes_the_machine_s_zone(string input, bool assumes)
    {
        new Shell { Input = input }.Output("check", "-", "--strict").Contains("zone, Europe/Berlin, was assumed").ShouldBe(assumes);
        new Shell { Input = input }.Output("check", "-", "-z", "Europe/Berlin").ShouldBe("stdin: 1 entry, no errors");
    }

    [Test]
    public void Annotations_are_escaped_as_github_asks()
    {
        using var folder = new Folder(("a,b", "0 9 * * * date +%F"), ("c", "0 25 * * * x"));

        var lines = folder.Run("check ~ --format github").Out.Split('\n');

        lines[0].ShouldStartWith("::warning file=a%2Cb,line=1,col=17,title=vclock reader::cron ends the command at this %25,");
        lines[2].ShouldStartWith("::notice file=a%2Cb,line=1,col=1,title=vclock assumed-zone::");
        lines[1].ShouldStartWith("::error file=c,line=1,col=3,");
    }

    [Test]
    public void Json_has_every_error_and_standard_error_none()
    {
        var result = new Shell { Input = "0 25 * * * x" }.Run("check", "-", "missing.yml", "--json");

        (result.Code, result.Error).ShouldBe((1, ""));
        Rows(result.Out).Select(row => (Text(row, "file"), row.GetProperty("column").GetInt32()))
            .ShouldBe([("stdin", 3), ("missing.yml", 1)]);
    }

    [TestCase("kubernetes", "2026-03-29 02:30", "so 02:30 does not exist; in the kubernetes dialect, that time is skipped")]
    [TestCase("crontab", "2026-03-29 02:30", "so 02:30 does not exist; in the crontab dialect, it fires at 03:00 instead")]
    [TestCase("kubernetes", "2026-03-29", "so 02:30 does not exist; in the kubernetes dialect, that time is skipped")]
    [TestCase("temporal", "2026-03-29 02:30 Europe/Berlin", "so 02:30 does not exist; in the temporal dialect, that time is skipped")]
    [TestCase("kubernetes", "2026-03-29 02:10", "so 02:10 does not exist\n  minute is 10, not 30")]
    [TestCase("kubernetes", "2026-10-25 02:30", "so 02:30 comes twice; in the kubernetes dialect, it fires in both passes")]
    public void Why_says_that_the_clocks_changed(string dialect, string at, string words)
    {
        var output = new Shell().Output("why", "30 2 * * *", "--dialect", dialect, "--at", at);

        output.ShouldContain(words);
        output.ShouldNotContain("hour is");
    }

    [Test]
    public void No_format_passes_a_control_character_on([Values("csv", "ics", "json", "table")] string format) =>
        new Shell { Input = """- { id: "a\0\e\a\x7F\x85\x9B", flags: "\e" }""" }.Output("next", "-", "--format", format)
            .ShouldAllBe(each => !char.IsControl(each) || each == '\n');

    private static string Text(JsonElement row, string name) => row.GetProperty(name).GetString()!;

    private static JsonElement[] Rows(string json) => JsonSerializer.Deserialize<JsonElement[]>(json)!;
}
