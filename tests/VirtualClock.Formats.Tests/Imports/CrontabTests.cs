using System.Text;
using static VirtualClock.Formats.Tests.Files;
using static VirtualClock.Formats.Tests.Imported;

namespace VirtualClock.Formats.Tests;

public class CrontabTests
{
    [Test]
    public void The_sample_has_its_jobs_in_their_zones()
    {
        var file = Sample("jobs.crontab");

        file.Firsts().ShouldBe(
        [
            "php /srv/shop/artisan queue:prune 01-01 01:30+1",
            "/usr/local/bin/snapshot --tag \"night-$(date +\\%F)\" 01-01 01:30+1",
            "/srv/shop/bin/report | mail -s 'Sales: #weekly' sales@example.com 01-01 07:00+1",
            "/srv/shop/bin/settle --market=us 01-01 00:00-5",
        ]);
        file.Notes().Where(note => !note.Contains("CRON_TZ"))
            .ShouldBe(["10:1: skipped '/usr/local/bin/warm-cache', since @reboot has no time"]);
    }

    [TestCase("0 9 * * * backup", "backup 01-02 09:00+9")]
    [TestCase("  -0\t9 * * *\troot  echo a: b # c", "echo a: b # c 01-02 09:00+9")]
    [TestCase("0 9 * * * php /a.php", "php /a.php 01-02 09:00+9")]
    [TestCase("0 9 * * * A=1 7z a {x} [y]", "A=1 7z a {x} [y] 01-02 09:00+9")]
    [TestCase("0 9 * * * echo '\e[1mé😀'", "echo '\uFFFD[1mé😀' 01-02 09:00+9")]
    [TestCase("@daily w", "w 01-02 00:00+9")]
    [TestCase("A = b: c\n\"CRON_TZ\" = 'Europe/Berlin' \n0 9 * * * x", "x 01-01 09:00+1")]
    [TestCase("CRON_TZ=Europe/Berlin\nCRON_TZ=\n0 9 * * * x", "x 01-02 09:00+9")]
    public void A_job_is_named_by_its_command_and_runs_in_the_callers_zone(string text, string expected) =>
        ScheduleFile.Parse(text, "Asia/Tokyo").Firsts().ShouldBe([expected]);

    [Test]
    public void Equal_commands_get_different_ids() =>
        ScheduleFile.Parse("0 1 * * * x\n0 2 * * * x (2)\n0 3 * * * x").Entries.Select(entry => entry.Id).ShouldBe(["x", "x (2)", "x (3)"]);

    [Test]
    public void A_command_in_a_legacy_code_page_keeps_its_times()
    {
        var file = Read(Encoding.Latin1.GetBytes("0 9 * * * echo é\n"));

        file.Firsts().ShouldBe(["echo \uFFFD 01-01 09:00+1"]);
        file.Notes().ShouldHaveSingleItem().ShouldContain("not UTF-8");
    }

    [TestCase("TZ=Asia/Tokyo\n0 9 * * * x\n0 8 * * * y", "1:1: TZ reaches only the commands")]
    [TestCase("cron_tz=Asia/Tokyo\n0 9 * * * x", "1:1: cron ignores cron_tz")]
    [TestCase("CRON_TZ=asia/tokyo\n0 9 * * * x", "1:9: cron may not find the zone 'asia/tokyo'")]
    [TestCase("CRON_TZ=Asia/Tokyo\n0 9 * * * x", "1:1: cronie follows CRON_TZ, as is done here, but Debian's and Ubuntu's cron ignore")]
    [TestCase("0 9 * * * date '+\\%F %T'", "1:22: cron ends the command at this %")]
    [TestCase("0 9 * * * echo \\\\%", "1:18: cron ends the command at this %")]
    [TestCase("*/90 * * * * x", "1:1: the step 90 is larger than the minute field")]
    [TestCase("0 0 1-31/45 * * x", "1:1: the step 45 is larger than the day")]
    [TestCase("RANDOM_DELAY=45\n0 9 * * * x", "1:1: cronie delays the jobs below by up to 45 minutes")]
    [TestCase("0~30 9 * * * x", "1:1: cronie picks the minute at random from 0 to 30")]
    [TestCase("0 22-2 * * * x", "1:1: cronie reads the reversed hour range 22-2 as no value; write 22-23,0-2")]
    [TestCase("SHELL=/bin/sh\n", "1:1: this crontab has no job")]
    [TestCase("# m h  dom mon dow   command\n", "1:1: this crontab has no job")]
    [TestCase("#0 9 * * * x\n", "1:1: this crontab has no job")]
    public void What_may_surprise_is_a_warning(string text, string expected) => Warning(text).ShouldStartWith(expected);

    [TestCase("# a\r\n\r\n  0  24 * * * x", "3:6: cron '0 24 * * *' is wrong in field 2")]
    [TestCase("0 9 * * /bin/x y", "1:9: cron '0 9 * * /bin/x' is wrong in field 5")]
    [TestCase("0 9 * * * x\r0 9 * * *", "2:10: the job '0 9 * * *' has no command")]
    [TestCase("0 0 9 * * MON-FRI x", "1:11: found 'MON-FRI' in place of a command")]
    [TestCase("0 9 * * * x \\\n  --more", "2:3: '--more' is neither a job nor a variable")]
    [TestCase("my jobs\n0 9 * * * x", "1:1: 'my jobs' is neither a job nor a variable")]
    [TestCase("@often x", "1:1: cron '@often' is no known macro")]
    [TestCase("CRON_TZ=Europe/Berln\n0 9 * * * x", "1:9: zone 'Europe/Berln' is unknown")]
    [TestCase("CRON_TZ=UTC+3\n0 9 * * * x", "1:9: cron needs a zone's IANA name")]
    [TestCase("0 9 * * * x\0", "1:12: found the control character U+0000")]
    public void A_mistake_is_reported_where_it_stands(string text, string expected) => Error(text).ShouldStartWith(expected);

    [TestCase("30 2 * * * /usr/bin/backup --to a.json", true)]
    [TestCase("@daily backup", true)]
    [TestCase("0 9 * * mon mail", true)]
    [TestCase("0 9 * * *", false)]
    [TestCase("0 0 12 ? * MON-FRI 2027", false)]
    [TestCase("0 0 12 ? * Friday", false)]
    [TestCase("0 0 12 ? * FRIL", false)]
    [TestCase("0 0 12 ? * 6#3", false)]
    [TestCase("0 9 * * * # note", false)]
    [TestCase("@every 5m", false)]
    [TestCase("cron(0 12 ? * 2 *)", false)]
    public void A_pasted_job_is_told_from_a_cron_string(string text, bool isJob) => CrontabReader.IsJob(text).ShouldBe(isJob);
}
