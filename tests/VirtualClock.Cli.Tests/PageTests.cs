using System.Text.Json;
using System.Text.RegularExpressions;
using VirtualClock.Formats;
using VirtualClock.Schedules;

namespace VirtualClock.Cli.Tests;

/// <summary>What goes into a page. How it looks and works is tried in a browser, by .ci/browser.</summary>
public class PageTests
{
    [Test]
    public void A_page_refers_to_nothing_outside_it([Values("list", "next", "plan")] string command)
    {
        var page = new Shell().Output(command, Shell.Office, "--format", "html");

        page.ShouldStartWith("<!DOCTYPE html>");
        page.ShouldNotMatch(@"https?:|\{\{\w+\}\}|<script src|href=""(?!data:)|url\(|@import");

        // A shell that changes the encoding of what it redirects would otherwise break the scripts' hashes.
        page.ShouldNotMatch(@"[^\n -~]");
    }

    [Test]
    public void An_id_cannot_end_the_data()
    {
        var page = new Shell { Input = "- id: '</script><b>{{title}}'" }.Output("list", "-", "--format", "html");

        Lanes(page)[0].GetProperty("id").GetString().ShouldBe("</script><b>{{title}}");
    }

    [TestCase("omit: { day_of_week: 'sat,sun' }", 5, 0, 0, 2)]
    [TestCase("omit: { day_of_week: 'sat,sun' }, shift: true", 7, 0, 0, 0)]
    [TestCase("omit: { day_of_week: 'sat,sun' }, shift: null", 5, 0, 0, 0)]
    [TestCase("omit: { day_of_week: 'sat,sun' }, shift: -1d", 5, 2, 2, 0)]
    [TestCase("omit: { day_of_week: 'sat,sun' }, shift: -1d, max_shifts: 1", 5, 1, 1, 1)]
    [TestCase("omit: { day_of_week: 'sat,sun' }, end: 2026-01-10", 5, 0, 0, 1)]
    [TestCase("on: false", 0, 0, 0, 7)]
    public void Each_due_time_has_its_fate(string rest, int onTime, int shifted, int vacated, int omitted)
    {
        var fates = Marks($"- {{ due: {{ hour: 9 }}, {rest} }}", "list", "--from", "today").ConvertAll(mark => mark.Fate);

        ((Fate[])[Fate.OnTime, Fate.Shifted, Fate.Vacated, Fate.Omitted]).Select(fate => fates.Count(each => each == fate))
            .ShouldBe([onTime, shifted, vacated, omitted]);
    }

    [Test]
    public void A_copy_that_asks_for_a_start_after_the_plan_is_rejected_at_that_time()
    {
        const string File = "- { due: { hour: 23 }, parallel: 2, stagger: 2h }";

        var marks = Marks(File, "plan", "--from", "2026-01-05", "--to", "+1d", "--zone", "UTC");

        marks.Select(mark => (mark.Fate, mark.Lands.Day, mark.Lands.Hour)).ShouldBe([(Fate.OnTime, 5, 23), (Fate.Rejected, 6, 1)]);
    }

    [TestCase("due: { minute: 7 }")]
    [TestCase("due: { every: 47m }, jitter: 30m")]
    [TestCase("due: { every: 5h }, jitter: 100d")]
    [TestCase("due: [{ hour: 9 }, { day_of_week: tue, minute: '*/20' }], omit: [{ day: 24 }, { hour: 5..6 }]")]
    [TestCase("due: { minute: 0 }, omit: [{ day_of_week: sat }, { day: 29 }], shift: 1d")]
    [TestCase("due: { minute: 0 }, omit: { day_of_week: 'sat,sun' }, shift: -1d, jitter: 10m")]
    [TestCase("due: { minute: 0 }, omit: { hour: 0..5 }, shift: 1h, max_shifts: 3, coalesce: true")]
    [TestCase("due: { minute: 0 }, omit: [{ hour: 3..5 }, { day: 24, hour: 4..9 }, { day: 26, hour: 6 }], shift: 1h")]
    [TestCase("due: { minute: 0 }, omit: [{ day: 24..25 }, { day: 26..29 }], shift: -1d")]
    [TestCase("due: { minute: 0 }, omit: { hour: 12 }, shift: true")]
    [TestCase("due: { minute: 0 }, on: 3h")]
    [TestCase("due: { hour: 9, minute: 0, second: '1,2,5' }, jitter: 1s")]
    public void Each_occurrence_has_its_time_and_its_own_explanation(string rules)
    {
        var entry = ScheduleFile.Parse($"- {{ id: a, {rules} }}", "Europe/Berlin").Entries[0];
        var from = new DateTimeOffset(2026, 3, 22, 0, 0, 0, TimeSpan.FromHours(1));

        var marks = Marks($"- {{ id: a, {rules} }}", "list", "--from", "2026-03-22", "--to", "2026-04-01", "--zone", "Europe/Berlin");

        marks.Where(mark => mark.Fate is Fate.OnTime or Fate.Shifted or Fate.Delayed).Select(mark => (mark.Lands, mark.Due))
            .ShouldBe(entry.Occurrences(from, from.AddDays(10).AddHours(-1)).Select(each => (each.At, each.DueAt)));
        marks.Select(mark => $"a{mark.Explain(entry.ResolvedZone).Split("\n  it is due at 02:")[0]}")
            .ShouldBe(marks.Select(mark => $"{entry.Explain(mark.Due)}"));
    }

    [TestCase("due: { minute: 7 }", 8760)]
    [TestCase("due: { cron: '1,2,5 9-17 * * mon-fri' }", 261 * 27)]
    [TestCase("due: { every: 70m }, omit: { day_of_week: sun }", 7509)]
    public void A_year_of_regular_runs_takes_almost_no_room(string rules, int count)
    {
        var page = new Shell { Input = $"- {{ {rules} }}" }
            .Output("list", "-", "--from", "2026", "--to", "+1y", "--zone", "UTC", "--format", "html");

        StoredMark.In(Lanes(page)[0], Data(page)).Count.ShouldBe(count);
        Lanes(page).GetRawText().Length.ShouldBeLessThan(1500);
    }

    [TestCase("{ hour: 2, minute: 30 }", "Delayed 03:00")]
    [TestCase("{ hour: 2, minute: 30 }, dst: literal", "Skipped 03:00")]
    [TestCase("{ hour: 1..3, minute: 30 }, dst: literal", "OnTime 01:30, OnTime 03:30")]
    [TestCase("{ hour: 2..3 }", "OnTime 03:00")]
    [TestCase("[{ hour: 2, minute: 30 }, { hour: 3 }]", "OnTime 03:00")]
    [TestCase("{ hour: 2..3, minute: 30 }", "Delayed 03:00, OnTime 03:30")]
    [TestCase("{ cron: '30 2 * * *' }", "Delayed 03:00")]
    [TestCase("{ rrule: 'FREQ=DAILY;BYMINUTE=0,30', start: 2026-01-01 02:00 }", "Delayed 03:00, Delayed 03:30")]
    [TestCase("{ rrule: 'FREQ=DAILY', start: 2026-01-01 03:30 }", "OnTime 03:30")]
    public void A_run_that_is_due_in_a_gap_of_the_clocks_is_not_on_time(string due, string fates)
    {
        var berlin = Zone.Find("Europe/Berlin");
        foreach (var command in (string[])["list", "plan"])
        {
            var marks = Marks($"- {{ due: {due} }}", command, "--from", "2026-03-29", "--to", "+1d", "--zone", "Europe/Berlin");

            string.Join(", ", marks.Select(mark => $"{mark.Fate} {TimeText.Readable(berlin.At(mark.Lands.UtcTicks))[15..20]}"))
                .ShouldBe(fates);
        }
    }

    [Test]
    public void Next_shows_just_so_many_though_more_share_the_last_instant([Range(1, 5)] int count)
    {
        const string File = "[{ id: c, due: { hour: 9 }, duration: 2d }, { id: a, due: { hour: 9 } }, { id: a, due: { hour: 9 } }]";

        var page = new Shell { Input = File }.Output("next", "-", "-n", $"{count}", "--format", "html");

        Lanes(page).EnumerateArray().Select(lane => StoredMark.In(lane, Data(page)).Count)
            .ShouldBe([count / 3, (count + 2) / 3, (count + 1) / 3]);
    }

    [TestCase("2026-03-13", 1)]
    [TestCase("2026-03-14", 0)]
    public void An_event_that_began_earlier_is_shown_while_it_lasts(string day, int count) =>
        Marks("- { due: { month: 3, day: 12 }, duration: 48h }", "list", "--from", day, "--to", "+1d").Count.ShouldBe(count);

    [Test]
    public void Every_warning_is_kept_and_a_line_break_is_a_space()
    {
        var crontab = string.Concat(Enumerable.Range(0, 130).Select(number => $"@reboot job{number}\n")) + "@daily job\n";

        Data(new Shell { Input = crontab }.Run("list", "-", "--format", "html").Out).GetProperty("warnings").GetArrayLength().ShouldBe(130);
        Lanes(new Shell { Input = "- id: \"a\\r\\nb\\tc\"" }.Output("list", "-", "--format", "html"))[0].GetProperty("id").GetString()
            .ShouldBe("a b c");
    }

    [Test]
    public void A_lane_that_has_spent_its_allowance_keeps_its_times_and_its_plain_explanations()
    {
        var entry = ScheduleFile.Parse("- { due: { minute: 0 }, omit: { day_of_week: sat }, shift: 1m }").Entries[0];
        var window = new PageWindow(new DateTime(2026, 1, 1).Ticks, new DateTime(2026, 1, 11).Ticks, entry.ResolvedZone);
        using var buffer = new MemoryStream();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteNumber("from", PageWindow.Milliseconds(window.From));
            new LaneData(entry, window, Happening.Of(entry, window), new Stories(entry, window, allowance: 0), room: 10_000).Write(json);
            json.WriteEndObject();
        }
        var lane = JsonSerializer.Deserialize<JsonElement>(buffer.ToArray());

        var marks = StoredMark.In(lane, lane);

        marks.Select(mark => mark.Lands.UtcTicks).ShouldBe(Happening.Of(entry, window).Select(each => each.Lands));
        marks.Where(mark => mark.Lines.Count > 0).Select(mark => mark.Fate).Distinct().ShouldBe([Fate.OnTime]);
        Should.Throw<ArgumentException>(() => new LaneData(entry, window, Happening.Of(entry, window), new(entry, window, 0), room: 10))
            .Message.ShouldEndWith("give an earlier --to, or use --entry");
    }

    private static List<StoredMark> Marks(string file, string command, params string[] options)
    {
        var page = new Shell { Input = file }.Output([command, "-", .. options, "--format", "html"]);
        return StoredMark.In(Lanes(page)[0], Data(page));
    }

    private static JsonElement Data(string page) =>
        JsonSerializer.Deserialize<JsonElement>(Regex.Match(page, "type=\"application/json\">(.*?)</script>").Groups[1].Value);

    private static JsonElement Lanes(string page) => Data(page).GetProperty("lanes");
}
