using System.Globalization;
using CsCheck;

namespace VirtualClock.Schedules.Tests;

[Parallelizable(ParallelScope.All)]
public class CronPeerTests
{
    private static readonly string[] Months = ["JAN", "feb", "Mar", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"];
    private static readonly string[] Weekdays = ["SUN", "mon", "Tue", "WED", "THU", "FRI", "SAT", "SUN"];

    [TestCase("UTC", "2024-02-28", "2025-12-30")]
    [TestCase("America/New_York", "2024-03-10T07:00", "2024-11-03T06:00")]
    [TestCase("Europe/Berlin", "2024-03-31T01:00", "2024-10-27T01:00")]
    [TestCase("Australia/Sydney", "2024-04-06T16:00", "2024-10-05T16:00")]
    public void The_Cronos_dialect_agrees_with_Cronos(string zone, string spring, string autumn)
    {
        var info = TimeZoneInfo.FindSystemTimeZoneById(zone);
        var expressions = Gen.Select(
            Gen.OneOf(Gen.Const(""), Field(0, 59, hash: true)), Field(0, 59, hash: true),
            Gen.OneOf(Field(0, 23, hash: true), Field(0, 3, hash: false)),
            Mostly(Field(1, 31, hash: true), LastDay(), Number(1, 31).Select(day => $"{day}W")),
            Mostly(Field(1, 12, hash: true, Months)),
            Mostly(Field(0, 7, hash: true, Weekdays), Nth(0, 7)),
            (a, b, c, d, e, f) => $"{a} {b} {c} {d} {e} {f}".Trim());
        Gen.Select(expressions, Gen.OneOf(spring, autumn), Gen.Int[-3 * 3600, 3600], Gen.Int).Holds(1500, sample =>
        {
            var (text, change, seconds, seed) = sample;
            var peer = Cronos.CronExpression.Parse(
                text, text.Split(' ').Length == 6 ? Cronos.CronFormat.IncludeSeconds : Cronos.CronFormat.Standard, seed);
            // The machine's zone data and NodaTime's are sure to agree only on the past.
            var (from, to) = (Instants.At(change).AddSeconds(seconds), Instants.At(zone == "UTC" ? "2100-01-01" : "2025-04-01"));
            Cron.Parse(text, CronDialect.Cronos, zone, seed).Occurrences(from, to).Take(25).Select(each => TimeText.Iso(each.At))
                .ShouldBe(peer.GetOccurrences(from, to, info).Take(25).Select(TimeText.Iso));
        });
    }

    [Test]
    public void The_Quartz_dialect_agrees_with_Quartz()
    {
        var (open, years) = (Gen.OneOf("?", "?", "*"), Gen.OneOf("", "", "*", "2027", "2026-2030", "2025/3", "*/7", "2028,2040"));
        var days = Gen.OneOf(
            Field(1, 31, hash: false), LastDay(), Number(1, 31)
                .Select(day => $"{day}W"), Gen.OneOf("LW-2", "L-1W-3", "1,L", "1W,15W", "/10"));
        var weekdays = Gen.OneOf(Field(1, 7, hash: false, Weekdays[..7]), Nth(1, 7), Gen.Const("L"));
        var expressions = Gen.Select(
            Field(0, 59, hash: false), Field(0, 59, hash: false), Field(0, 23, hash: false),
            Gen.OneOf(Gen.Select(days, open), Gen.Select(open, weekdays), Gen.Select(days, weekdays)),
            Mostly(Field(1, 12, hash: false, Months)), years, Gen.Bool,
            (a, b, c, day, month, year, daily) => $"{(daily ? "0 0 0" : $"{a} {b} {c}")} {day.Item1} {month} {day.Item2} {year}".Trim());
        Gen.Select(expressions, Gen.Int[0, 100_000_000]).Holds(4000, sample =>
        {
            var (text, time) = (sample.Item1, (DateTimeOffset?)Instants.At("2024-01-01").AddSeconds(sample.Item2));
            var (peer, ours) = (new Quartz.CronExpression(text, TimeZoneInfo.Utc), Cron.Parse(text, CronDialect.Quartz));
            for (var i = 0; i < 15 && time is { Year: < 2070 } after; i++)
            {
                time = ours.Next(after)?.At is { Year: < 2100 } next ? next : null;
                time.ShouldBe(peer.GetNextValidTimeAfter(after) is { Year: < 2100 } expected ? expected : null, $"after {after:o}");
            }
        });
    }

    [Test]
    public void The_NCrontab_dialect_agrees_with_NCrontab_in_what_it_refuses_too()
    {
        var odd = Gen.OneOf("?", "L", "7", "1W", "1#2", "*/0", "2/0", "*/24", "*/99", "/5", "1,", "0", "60", "J", "t", "Sa", "march", "x");
        Gen<string> Seldom(Gen<string> usual) => Gen.Frequency((12, usual), (1, odd));
        var expressions = Gen.Select(
            Gen.OneOf(Gen.Const(""), Field(0, 59, hash: false)), Seldom(Field(0, 59, hash: false)), Seldom(Field(0, 23, hash: false)),
            Seldom(Mostly(Field(1, 31, hash: false))), Seldom(Mostly(Field(1, 12, hash: false, Months))),
            Seldom(Mostly(Field(0, 6, hash: false, Weekdays))),
            (a, b, c, d, e, f) => $"{a} {b} {c} {d} {e} {f}".Trim());
        Gen.Select(expressions, Gen.Int[0, 100_000_000]).Holds(4000, sample =>
        {
            var (text, from) = (sample.Item1, Instants.At("2024-01-01").AddSeconds(sample.Item2));
            if (NCrontab.CrontabSchedule.TryParse(text, new() { IncludingSeconds = text.Split(' ').Length == 6 }) is not { } peer)
            {
                Should.Throw<FormatException>(() => Cron.Parse(text, CronDialect.NCrontab));
                return;
            }
            var to = from.AddYears(30);
            Cron.Parse(text, CronDialect.NCrontab).Occurrences(from.AddTicks(1), to).Take(15).Select(each => each.At.UtcDateTime)
                .ShouldBe(peer.GetNextOccurrences(from.UtcDateTime, to.UtcDateTime).Take(15));
        });
    }

    private static Gen<string> Number(int min, int max) => Gen.Int[min, max].Select(value => value.ToString(CultureInfo.InvariantCulture));

    private static Gen<string> Mostly(params Gen<string>[] others) => Gen.Frequency((3, Gen.Const("*")), (2, Gen.OneOf(others)));

    private static Gen<string> LastDay() =>
        Gen.Select(Gen.OneOf(Gen.Const("L"), Number(1, 30).Select(back => $"L-{back}")), Gen.OneOf("", "W"), string.Concat);

    private static Gen<string> Nth(int min, int max) => Gen.Select(Number(min, max), Gen.OneOf("L", "#1", "#2", "#4", "#5"), string.Concat);

    private static Gen<string> Field(int min, int max, bool hash, string[]? names = null)
    {
        var step = Number(1, Math.Min(max, 20));
        Gen<string> Items(Gen<string> value) => Gen.OneOf(
            value, value,
            Gen.Select(value, value, (from, to) => $"{from}-{to}"),
            Gen.Select(value, step, (from, by) => $"{from}/{by}"),
            Gen.Select(value, value, step, (from, to, by) => $"{from}-{to}/{by}"));
        var item = names is null ? Items(Number(min, max)) : Gen.OneOf(Items(Number(min, max)), Items(Gen.OneOf(names)));
        var start = hash ? Gen.OneOf("*", "*", "?", "H") : Gen.Const("*");
        return Gen.OneOf(
            start, Gen.Select(start, step, (all, by) => $"{all}/{by}"), item, item.Array[2, 3].Select(items => string.Join(',', items)));
    }
}
