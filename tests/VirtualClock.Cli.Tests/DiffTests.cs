using System.Text.Json;
using static VirtualClock.Cli.Tests.Folder;

namespace VirtualClock.Cli.Tests;

public class DiffTests
{
    private static readonly string Backup = CronJob("backup", "0 3 * * *", "Europe/Berlin");

    [Test]
    public void Each_change_between_folders_takes_a_line_or_two()
    {
        using var folder = new Folder(
            ("old/a.yml", Backup), ("old/b.yml", Backup), ("old/c.yml", CronJob("c", "@weekly")), ("old/d.yml", CronJob("d", "@yearly")),
            ("new/a.yml", CronJob("backup", "0 3 * * *", "Europe/London")), ("new/b.yml", CronJob("backup", "0 3 ? * *", "Europe/Paris")),
            ("new/e/c.yml", CronJob("c", "0 0 * * 0")), ("new/f.yml", CronJob("f", "@monthly")));

        folder.Run("diff ~/old ~/new").Out.Replace(". ", ".\n").Replace("; ", ";\n").ShouldBe("""
            moved    backup (a.yml): 03:00 Berlin is now 03:00 London
                     loses 365 runs and gains 365 in a year;
            first lost Tue 2026-01-06 03:00 +01:00, first gained Tue 2026-01-06 03:00 +00:00
            removed  d (d.yml): at 00:00 on the 1st in January (UTC)
                     loses 1 run in a year, first Fri 2027-01-01 00:00 +00:00
            renamed  c (e/c.yml): was in c.yml
            added    f (f.yml): at 00:00 on the 1st of the month (UTC)
                     gains 12 runs in a year, first Sun 2026-02-01 00:00 +00:00
            1 added, 1 removed, 1 renamed, 1 moved, 1 unchanged.
            Compared 28 years, from Mon 2026-01-05 12:00 +01:00 to Mon 2054-01-05 12:00 +01:00.
            """);
    }

    [TestCase("@daily", "0 0 * * *", 0)]
    [TestCase("@daily", "@weekly", 1)]
    [TestCase("@daily", "0 25 * * *", 2)]
    public void The_exit_code_tells_a_difference_from_a_mistake(string old, string next, int code)
    {
        new Shell().Run("diff", old, next, "--exit-code").Code.ShouldBe(code);
        new Shell().Run("diff", old, next).Code.ShouldBe(code / 2);
    }

    [TestCase("diff ~/a.yml ~/ci.yml", "removed  backup")]
    [TestCase("diff ~/empty ~/a.yml", "added    backup")]
    [TestCase("diff ~/base ~", "No changes, 1 unchanged")]
    [TestCase("diff ~/a.yml ~/base", "No changes, 1 unchanged")]
    [TestCase("diff ~/a.yml ~/empty --to +1w", "loses 7 runs up to Mon 2026-01-12 12:00")]
    public void A_side_may_be_empty_or_within_the_other(string command, string part)
    {
        using var folder = new Folder(("a.yml", Backup), ("base/a.yml", Backup), ("ci.yml", "on: push\njobs: {}"), ("empty", ""));

        folder.Run(command).Out.ShouldContain(part);
    }

    [Test]
    public void Only_a_file_that_the_change_breaks_fails_it_and_its_jobs_are_not_called_removed()
    {
        var broken = CronJob("backup", "0 25 * * *");
        using var folder = new Folder(("good/a.yml", Backup), ("good/b.yml", broken), ("bad/a.yml", broken), ("bad/b.yml", broken));

        var (breaks, mends) = (folder.Run("diff ~/good ~/bad"), folder.Run("diff ~/bad ~/good"));

        (breaks.Code, mends.Code).ShouldBe((1, 0));
        breaks.Error.Split('\n').ShouldHaveSingleItem().ShouldStartWith("bad/a.yml:4:19: cron");
        breaks.Out.ShouldNotContain("removed");
        mends.Error.ShouldContain("the old version cannot be read");
    }

    [Test]
    public void Json_has_the_counts_and_what_was_not_compared()
    {
        using var folder = new Folder(("old", "0 1 * * * a\n0 2 * * * b"), ("new", "@reboot c\n0 1 * * 1-6 a"));

        var json = JsonDocument.Parse(folder.Run("diff ~/old ~/new --json -e a").Out).RootElement;

        var change = json.GetProperty("changes").EnumerateArray().ShouldHaveSingleItem();
        ((string[])["change", "line", "lost", "firstLost", "firstGained"]).Select(name => change.GetProperty(name).ToString())
            .ShouldBe(["changed", "2", "52", "2026-01-11T01:00:00+01:00", ""]);
        json.GetProperty("findings")[0].GetProperty("message").ToString().ShouldContain("@reboot");
    }

    [Test]
    public void Markdown_shows_an_id_as_it_is()
    {
        using var folder = new Folder(("old", "0 1 * * * a <b> | @c"), ("new", "0 1 * * * `d` | e"));

        folder.Run("diff ~/old ~/new --markdown").Out.Split('\n')[2]
            .ShouldBe(@"| renamed | `` `d` \| e `` | was 'a \<b\> \| @<!-- -->c' |  |");
    }

    [Test]
    public void It_needs_two_schedules() => new Shell().Run("diff", "@daily").Error.ShouldContain("diff takes two schedules");
}
