using System.Text.Json;
using System.Text.RegularExpressions;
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
        var page = new Shell { Input = $"- {{ due: {{ hour: 9 }}, {rest} }}" }.Output("list", "-", "--from", "today", "--format", "html");

        var fates = Items(Lanes(page)[0]).Select(item => (Fate)item[0]).ToList();
        ((Fate[])[Fate.OnTime, Fate.Shifted, Fate.Vacated, Fate.Omitted]).Select(fate => fates.Count(each => each == fate))
            .ShouldBe([onTime, shifted, vacated, omitted]);
    }

    [Test]
    public void A_copy_that_asks_for_a_start_after_the_plan_is_shown_as_rejected()
    {
        var page = new Shell { Input = "- { due: { hour: 23 }, parallel: 2, stagger: 2h }" }
            .Output("plan", "-", "--from", "today", "--to", "+1d", "--format", "html");

        Items(Lanes(page)[0]).Select(item => (Fate)item[0]).ShouldBe([Fate.OnTime, Fate.Rejected]);
    }

    [Test]
    public void Only_the_dense_days_become_counts()
    {
        var page = new Shell { Input = "- due: [{ hour: 9 }, { day_of_week: tue, minute: '*' }]" }
            .Output("list", "-", "--from", "today", "--to", "+4w", "--format", "html");

        var items = Items(Lanes(page)[0]).ToLookup(item => item[0] < 0);
        (items[false].Count(), items[true].Count(), items[true].Sum(tally => tally[3])).ShouldBe((4 * 6, 4 * 24, 4 * 1440));
    }

    [TestCase(1000, 1_000_000, 240, false)]
    [TestCase(1000, 5000, 240, true)]
    [TestCase(100, 1_000_000, 10, true)]
    [TestCase(0, 0, 10, true)]
    public void A_lane_gives_up_detail_until_it_fits(int mostItems, int mostBytes, int items, bool isSmall)
    {
        var entry = new VirtualDate("a") { Due = [new CronRule("@hourly")], Jitter = TimeSpan.FromMinutes(30) };
        var window = new PageWindow(new DateTime(2026, 1, 1).Ticks, new DateTime(2026, 1, 11).Ticks, entry.ResolvedZone);

        var data = new Lane(entry, Happening.Of(entry), window.Days()).Fit(window, mostItems, mostBytes);

        (data.Items, data.Bytes < 100).ShouldBe((items, isSmall));
    }

    private static JsonElement Lanes(string page) => JsonSerializer.Deserialize<JsonElement>(
        Regex.Match(page, "type=\"application/json\">(.*?)</script>").Groups[1].Value).GetProperty("lanes");

    private static List<double[]> Items(JsonElement lane)
    {
        var (shapes, items) = (lane.GetProperty("shapes").Deserialize<double[][]>()!, new List<double[]>());
        foreach (var step in lane.GetProperty("run").Deserialize<int[]>()!)
            items.AddRange(step < 0 ? Enumerable.Repeat(items[^1], -step) : [shapes[step]]);
        return items;
    }
}
