using VirtualClock.Schedules;
using static VirtualClock.Testing.Tests.Outcomes;

namespace VirtualClock.Testing.Tests;

public class ScheduleAssertionTests
{
    private static readonly DateTimeOffset From = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    [Test]
    public void A_migrated_schedule_passes_however_it_is_divided() =>
        Schedule.Merge(Cron.Parse("0 0 9 ? * 2-3", CronDialect.Quartz), Cron.Parse("Wed..Fri 09:00", CronDialect.Systemd))
            .ShouldHaveSameTimesAs(Cron.Parse("0 9 * * 1-5"), From);

    [Test]
    public void A_failure_gives_the_counts_the_first_times_and_the_reason()
    {
        var migrated = Cron.Parse("0 0 9 ? * 1-5", CronDialect.Quartz);

        var message = FailureOf(() => migrated.ShouldHaveSameTimesAs(Cron.Parse("0 9 * * 1-5"), From));

        message.ShouldStartWith("migrated");
        message.ShouldContain("loses 52 runs and gains 52 in a year; first lost Fri 2026-01-02 09:00 +00:00, first gained Sun 2026-01-04");
        message.ShouldContain("day of week is Friday");
    }

    [Test]
    public void It_looks_years_ahead_unless_it_is_given_an_end()
    {
        var old = Cron.Parse("30 2 30 3 *", CronDialect.Crontab, "Europe/Berlin");
        var next = Cron.Parse("03-30 02:30 Europe/Berlin", CronDialect.Systemd);

        next.ShouldHaveSameTimesAs(old, From, From.AddYears(5));
        FailureOf(() => next.ShouldHaveSameTimesAs(old, From)).ShouldContain("first Sun 2031-03-30 03:00 +02:00");
    }
}
