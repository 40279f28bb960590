using static VirtualClock.Schedules.CronDialect;

namespace VirtualClock.Schedules.Tests;

public class SystemDialectTests
{
    [TestCase("cron(0 12 ? * 2 *)", null, "2026-01-05T12:00 2026-01-12T12:00 2026-01-19T12:00")]
    [TestCase("0 12 ? * 2 *", Aws, "2026-01-05T12:00 2026-01-12T12:00 2026-01-19T12:00")]
    [TestCase("cron(15 10 ? * 6L 2026-2027)", Aws, "2026-01-30T10:15 2026-02-27T10:15 2026-03-27T10:15")]
    [TestCase("cron(0 0 ? * 3#2 *)", null, "2026-01-13T00:00 2026-02-10T00:00 2026-03-10T00:00")]
    [TestCase("cron(0 0 3W JAN/5 ? *)", null, "2026-01-02T00:00 2026-06-03T00:00 2026-11-03T00:00")]
    [TestCase("cron(0/60 23-1 ? * L *)", null, "2026-01-03T00:00 2026-01-03T01:00 2026-01-03T23:00")]
    [TestCase("rate(5 minutes)", null, "2026-01-01T00:00 2026-01-01T00:05 2026-01-01T00:10")]
    [TestCase("at(2027-01-31T09:30:15)", null, "2027-01-31T09:30:15")]
    [TestCase("0 9 * * 1/2", CronDialect.NCrontab, "2026-01-02T09:00 2026-01-05T09:00 2026-01-07T09:00")]
    [TestCase("0 0 5-3 * *", CronDialect.NCrontab, "2026-01-03T00:00 2026-01-04T00:00 2026-01-05T00:00")]
    [TestCase("0 */24 * * *", CronDialect.NCrontab, "2026-01-01T00:00 2026-01-02T00:00 2026-01-03T00:00")]
    [TestCase("0 0 */10 * 5", Crontab, "2026-05-01T00:00 2026-07-31T00:00 2026-08-21T00:00")]
    [TestCase("0 0 * * sat-sun", Crontab, "2026-01-03T00:00 2026-01-04T00:00 2026-01-10T00:00")]
    [TestCase("0 22-2,5 * * *", Crontab, "2026-01-01T05:00 2026-01-02T05:00 2026-01-03T05:00")]
    [TestCase("0 22-2 * * *", Crontab, "")]
    [TestCase("0 0 */10 * 5", Kubernetes, "2026-01-01T00:00 2026-01-02T00:00 2026-01-09T00:00")]
    [TestCase("0 0 */1 * 5,", Kubernetes, "2026-01-02T00:00 2026-01-09T00:00 2026-01-16T00:00")]
    [TestCase("0 0 3,? * 5", Kubernetes, "2026-01-02T00:00 2026-01-09T00:00 2026-01-16T00:00")]
    [TestCase("0 0 * * 3/2", Kubernetes, "2026-01-02T00:00 2026-01-07T00:00 2026-01-09T00:00")]
    [TestCase("@every 1h30m0.5s", Kubernetes, "2026-01-01T00:00 2026-01-01T01:30 2026-01-01T03:00")]
    [TestCase("0 0 3 * 5", GitHub, "2026-01-02T00:00 2026-01-03T00:00 2026-01-09T00:00")]
    [TestCase("0 0 * * 6-7", GitHub, "2026-01-03T00:00 2026-01-04T00:00 2026-01-10T00:00")]
    [TestCase("@every 6M/1M", null, "2026-01-01T00:01 2026-01-01T00:07 2026-01-01T00:13")]
    [TestCase("+0 */100000 * * mo,WE", Temporal, "2026-01-05T00:00 2026-01-07T00:00 2026-01-12T00:00")]
    public void A_string_means_what_its_system_says(string text, CronDialect? dialect, string expected) =>
        Cron.Parse(text, dialect).From("2026-01-01", 3).ShouldBe(expected);

    // In Berlin, 02:00 to 03:00 is missing on 28 March 2027, and repeated on 31 October.
    [TestCase("30 * * * *", Crontab, "01:30+1 03:30+2", "01:30+2 02:30+2 02:30+1 03:30+1")]
    [TestCase("*/30 2 * * *", Crontab, "", "02:00+2 02:30+2 02:00+1 02:30+1")]
    [TestCase("30 1-3 * * *", Crontab, "01:30+1 03:00+2 03:30+2", "01:30+2 02:30+2 03:30+1")]
    [TestCase("30 0-23 * * *", Crontab, "01:30+1 03:00+2 03:30+2", "01:30+2 02:30+2 03:30+1")]
    [TestCase("30 2,*/5 * * *", Crontab, "03:00+2", "02:30+2")]
    [TestCase("@hourly", Crontab, "01:00+1 03:00+2", "01:00+2 02:00+2 02:00+1 03:00+1")]
    [TestCase("30 2 * * *", Kubernetes, "", "02:30+2 02:30+1")]
    [TestCase("30 2 * * *", GitHub, "03:00+2", "02:30+2")]
    [TestCase("cron(30 2 * * ? *)", Aws, "", "02:30+2")]
    [TestCase("cron(30 * * * ? *)", Aws, "01:30+1 03:30+2", "01:30+2 02:30+2 03:30+1")]
    [TestCase("0 30 2 * * *", CronDialect.NCrontab, "03:30+2", "02:30+2")]
    [TestCase("0 30 * * * *", CronDialect.NCrontab, "01:30+1 03:30+2", "01:30+2 02:30+2 02:30+1 03:30+1")]
    public void Each_system_meets_a_change_of_the_clocks_in_its_own_way(string text, CronDialect dialect, string spring, string autumn)
    {
        var schedule = Cron.Parse(text, dialect, "Europe/Berlin");
        string Between(string from, string to)
        {
            var listed = schedule.Occurrences(Instants.At(from), Instants.At(to)).Select(each => each.At).ToList();
            foreach (var (earlier, later) in listed.Zip(listed.Skip(1)))
                (schedule.Next(earlier)?.At, schedule.Previous(later)?.At).ShouldBe((later, earlier));
            return string.Join(' ', listed.Select(at => FormattableString.Invariant($"{at:HH:mmz}")));
        }

        Between("2027-03-28T00:00", "2027-03-28T02:00").ShouldBe(spring);
        Between("2027-10-30T23:00", "2027-10-31T03:00").ShouldBe(autumn);
    }

    [Test]
    public void The_policy_of_an_entry_wins_over_the_dialect() =>
        new VirtualDate("x") { Zone = "Europe/Berlin", Due = [new CronRule("cron(30 2 * * ? *)")], Dst = DstPolicy.Safe }
            .From("2027-03-28", 1).ShouldBe("2027-03-28T03:00+02:00");

    [Test]
    public void A_seed_picks_the_value_of_a_random_range() =>
        Enumerable.Range(0, 50).Select(seed => Cron.Parse("10~12 ~ * * *", Crontab, seed: seed).Next(default)!.Value.At.Minute)
            .Distinct().Order().ShouldBe([10, 11, 12]);

    [TestCase("0 12 ? * 2 *", null, "or aws (year last, Sunday is 1)")]
    [TestCase("cron(0 12 ? * 2 *)", CronDialect.Quartz, "is an expression of AWS EventBridge")]
    [TestCase("cron(0 12 * * *)", null, "has 5 fields; the aws dialect has six")]
    [TestCase("cron(0 12 * * * *)", null, "needs ? as either the day of month or the day of week")]
    [TestCase("cron(0 12 ? * ? *)", null, "needs ? as either")]
    [TestCase("cron(0 12 ? * 0 *)", null, "in the aws dialect Sunday is 1")]
    [TestCase("cron(0 12 ? * 3#1,6#3 *)", null, "has # in a list")]
    [TestCase("cron(0 12 ? * 2 *", null, "does not end with a bracket")]
    [TestCase("rate(10 seconds)", null, "write whole minutes, hours or days")]
    [TestCase("at(2027-01-31)", null, "has the time '2027-01-31'")]
    [TestCase("0 0 L * *", Crontab, "has L, which the crontab dialect does not know")]
    [TestCase("0 0 ? * 1", Crontab, "has ?, which the crontab dialect does not know")]
    [TestCase("5/10 * * * *", Crontab, "write a range before it, as in 5-59/2")]
    [TestCase("~ * * * *", Crontab, "has ~ but there is no seed")]
    [TestCase("@Daily", Crontab, "is no known macro")]
    [TestCase("0 0 * * 7", Kubernetes, "in the kubernetes dialect Sunday is 0")]
    [TestCase("0 0 * * monday", Kubernetes, "has the unknown name 'monday'")]
    [TestCase("0 22-2 * * *", Kubernetes, "has the reversed range 22-2")]
    [TestCase("@every 1d", Kubernetes, "write hours, minutes and seconds")]
    [TestCase("@every 6M", Kubernetes, "has the interval '6M'")]
    [TestCase("@daily", GitHub, "the github dialect has none")]
    [TestCase("0 0 * * 1#2", GitHub, "has #, which the github dialect does not know")]
    public void What_a_system_refuses_is_refused(string text, CronDialect? dialect, string expected) =>
        Should.Throw<FormatException>(() => Cron.Parse(text, dialect)).Message.ShouldContain(expected);
}
