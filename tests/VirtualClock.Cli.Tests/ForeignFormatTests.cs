namespace VirtualClock.Cli.Tests;

/// <summary>The commands on the files and strings of other systems.</summary>
public class ForeignFormatTests
{
    private const string Crontab = "@reboot /bin/warm\n0 9 * * * /bin/report\n";

    private static readonly string[] Commands =
    [
        "list", "list --format marble", "list --format html", "list --format ics", "next", "why --at 2026-03-04", "plan",
        "plan --format html", "replay --speed max", "check",
    ];

    private static IEnumerable<string> Samples => Directory.GetFiles(Repository.PathOf("samples"))
        .Select(path => Path.GetFileName(path)).Where(name => !name.StartsWith("office", StringComparison.Ordinal)).Order();

    [TestCaseSource(nameof(Samples))]
    public void Every_command_takes_a_sample(string sample)
    {
        foreach (var command in Commands)
        {
            var result = new Shell().Run([.. command.Split(' '), Repository.PathOf($"samples/{sample}")]);

            (result.Code, result.Out.Length > 0).ShouldBe((0, true), $"{command}: {result.Error}");
        }
    }

    [TestCaseSource(nameof(Commands))]
    public void What_a_reader_skips_is_a_warning(string command)
    {
        var result = new Shell { Input = Crontab }.Run([.. command.Split(' '), "-"]);

        result.Code.ShouldBe(0);
        (command == "check" ? result.Out : result.Error).ShouldMatch(@"^stdin:1:1: warning: .*@reboot");
        (command == "check" || command.EndsWith("html", StringComparison.Ordinal)).ShouldBe(result.Out.Contains("@reboot"));
    }

    [Test]
    public void A_reader_s_warning_fails_a_strict_check() => new Shell { Input = Crontab }.Run("check", "-", "--strict").Code.ShouldBe(1);

    [TestCase("30 2 * * * /usr/bin/backup --full > /var/log/backup.json", "Tue 2026-01-06 02:30 +01:00  /usr/bin/backup --full")]
    [TestCase("0 9 * * mon-fri report", "Tue 2026-01-06 09:00 +01:00  report")]
    [TestCase("*/20\t*\t* * *\troot\tcd / && run-parts /etc/cron.hourly", "Mon 2026-01-05 12:00 +01:00  ")]
    [TestCase("@weekly ./rotate.sh", "Sun 2026-01-11 00:00 +01:00  ./rotate.sh")]
    [TestCase("cron(0 12 ? * 3 *)", "Tue 2026-01-06 12:00 ")]
    public void A_pasted_line_is_read(string line, string first) => new Shell().Output("next", line).Split('\n')[1].ShouldStartWith(first);

    [Test]
    public void A_suspended_job_gets_one_warning() =>
        new Shell().Output("check", Repository.PathOf("samples/cronjobs.kubernetes.yml")).Split('\n')
            .Where(line => line.Contains("'reindex'")).ShouldHaveSingleItem().ShouldContain("suspend");

    [Test]
    public void A_mistake_in_a_pasted_line_is_named() => new Shell().Run("next", "30 25 * * * /bin/job").Error.ShouldContain("hour '25'");

    [Test]
    public void A_cron_string_has_its_warnings_too() =>
        new Shell().Run("next", "rate(5 hours)").Error.ShouldStartWith("cron:1:1: warning: ");
}
