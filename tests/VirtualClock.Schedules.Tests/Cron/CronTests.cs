using CsCheck;
using static VirtualClock.Schedules.CronDialect;
using static VirtualClock.Schedules.Tests.Instants;

namespace VirtualClock.Schedules.Tests;

public class CronTests
{
    [TestCase("0 0 13 * 5", null, "2026-01-02T00:00 2026-01-09T00:00 2026-01-13T00:00")]
    [TestCase("0 0 */2 * 5", null, "2026-01-09T00:00 2026-01-23T00:00 2026-02-13T00:00")]
    [TestCase("0 0 13 * 5", CronDialect.Cronos, "2026-02-13T00:00 2026-03-13T00:00 2026-11-13T00:00")]
    [TestCase("0 0 * * 7", null, "2026-01-04T00:00 2026-01-11T00:00 2026-01-18T00:00")]
    [TestCase("0 0 * * sat-Monday", null, "2026-01-03T00:00 2026-01-04T00:00 2026-01-05T00:00")]
    [TestCase("0 0 L,15W * *", null, "2026-01-15T00:00 2026-01-31T00:00 2026-02-16T00:00")]
    [TestCase("0 0 * * 1#2,FRIL", null, "2026-01-12T00:00 2026-01-30T00:00 2026-02-09T00:00")]
    [TestCase(" */60\t9 * * * ", null, "2026-01-01T09:00 2026-01-02T09:00 2026-01-03T09:00")]
    [TestCase("@Monthly", CronDialect.Quartz, "2026-01-01T00:00 2026-02-01T00:00 2026-03-01T00:00")]
    [TestCase("CRON_TZ=Asia/Tokyo @daily", null, "2026-01-02T00:00+09:00 2026-01-03T00:00+09:00 2026-01-04T00:00+09:00")]
    [TestCase("0 0 0 ? * 1 2027", CronDialect.Quartz, "2027-01-03T00:00 2027-01-10T00:00 2027-01-17T00:00")]
    [TestCase("0 12 1 1 * 2030-2031", Temporal, "2030-01-01T12:00 2031-01-01T12:00")]
    [TestCase("TZ=UTC 5 0 12 1 1 * 2030 # once", Temporal, "2030-01-01T12:00:05")]
    [TestCase("@every 14h/3h", Temporal, "2026-01-01T03:00 2026-01-01T17:00 2026-01-02T07:00")]
    public void A_string_means_what_its_dialect_says(string text, CronDialect? dialect, string expected) =>
        Cron.Parse(text, dialect).From("2026-01-01", 3).ShouldBe(expected);

    [Test]
    public void Temporal_is_literal_unless_the_entry_says_otherwise()
    {
        var entry = new VirtualDate("x") { Zone = "Europe/Berlin", Due = [new CronRule("30 2 * * *", Temporal)] };

        entry.From("2026-03-29", 1).ShouldBe("2026-03-30T02:30+02:00");
        (entry with { Dst = DstPolicy.Safe }).From("2026-03-29", 1).ShouldBe("2026-03-29T03:00+02:00");
    }

    [Test]
    public void Cron_works_as_due_and_as_omit_with_a_shift()
    {
        var entry = new VirtualDate("x") { Due = [new CronRule("0 9 L * *")], Omit = [new CronRule("* * * * sat,sun")], Shift = "-1d" };

        entry.From("2026-01-01", 3).ShouldBe("2026-01-30T09:00 2026-02-27T09:00 2026-03-31T09:00");
        entry.IsOmitted(At("2026-01-03T04:05:06")).ShouldBeTrue();
        entry.Explain(At("2026-01-31T09:00")).ToString().ShouldContain("omitted by cron: * * * * sat,sun, dialect: unix");
    }

    [TestCase("0 24 * * *", null, "is wrong in field 2: hour '24' has the value 24, which is out of range (0 to 23); for midnight write 0")]
    [TestCase("0 0 0 ? * 0", CronDialect.Quartz,
        "is wrong in field 6: day of week '0' has the value 0, which is out of range (1 to 7); in the quartz")]
    [TestCase("*/0 * * * *", null, "is wrong in field 1: minute '*/0' has the step 0")]
    [TestCase("0 0 * foo *", null, "is wrong in field 4: month 'foo' has the unknown name 'foo'; write 1 to 12 or jan to dec")]
    [TestCase("0 0 1, * *", null, "is wrong in field 3: day of month '1,' ends too soon")]
    [TestCase("0 22-2 * * *", Temporal, "is wrong in field 2: hour '22-2' has the reversed range 22-2; write 2-22, or 22-23,0-2")]
    [TestCase("H * * * *", CronDialect.Cronos, "is wrong in field 1: minute 'H' has H but there is no seed")]
    [TestCase("0 0 0 * * *", null, "has 6 fields, which is ambiguous; name the dialect: cronos (seconds first, Sunday is 0), quartz")]
    [TestCase("0 0 0 * * * *", null, "has 7 fields, which is ambiguous; name the dialect: quartz (Sunday is 1) or temporal")]
    [TestCase("", null, "has 0 fields; write five")]
    [TestCase("@reboot", null, "is no known macro")]
    [TestCase("@every 0s", Temporal, "has the interval '0s'")]
    [TestCase("CRON_TZ=Europe/Berln * * * * *", null, "has a bad prefix: zone 'Europe/Berln' is unknown; did you mean 'Europe/Berlin'?")]
    public void An_error_points_at_the_field(string text, CronDialect? dialect, string expected) =>
        Should.Throw<FormatException>(() => Cron.Parse(text, dialect)).Message.ShouldStartWith($"cron '{text}' {expected}");

    [Test]
    public void Any_text_is_read_or_gives_a_FormatException()
    {
        var piece = Gen.OneOf(
            "*", "*", "1", "7", "0", "31", "-", "/", ",", "?", "L", "W", "#", "H", "mon", "JAN", "@", "TZ=", "2026",
            "99999999999", "٣", "\0");
        var field = Gen.Frequency((3, Gen.OneOf("*", "1")), (1, piece.Array[1, 4].Select(string.Concat)));
        Gen.Select(field.Array[4, 7].Select(fields => string.Join(' ', fields)), Gen.Enum<CronDialect>()).Holds(10_000, sample =>
        {
            try
            {
                var entry = new VirtualDate("x") { Due = [new CronRule(sample.Item1, sample.Item2, seed: 1)] };
                entry.Describe().ShouldNotBeEmpty();
                if (entry.Next(At("2026-01-01")) is { } next)
                    entry.IsDue(next.At).ShouldBeTrue();
            }
            catch (FormatException error)
            {
                error.Message.ShouldStartWith(sample.Item2 == CronDialect.Systemd ? "OnCalendar '" : "cron '");
            }
        });
    }

    [TestCase("30 9 * * 1-5", "at 09:30 on Monday to Friday")]
    [TestCase("*/5 * * * *", "every 5th minute")]
    [TestCase("0 6 1 * 2", "at 06:00 on the 1st of the month and on Tuesday")]
    [TestCase("0 0 LW 3,6 *", "at 00:00 on the last weekday in March and June")]
    [TestCase("0 0 * * 5#3", "at 00:00 on the 3rd Friday")]
    [TestCase("@every 90m/5m", "every 1h30m with a phase of 5m")]
    public void A_string_reads_as_English(string text, string expected) => new CronRule(text).Describe().ShouldBe(expected);
}
