using System.Diagnostics;
using System.Globalization;
using System.Linq.Expressions;

namespace VirtualClock.Ambient.Tests;

public class ReadingTests
{
    private static readonly DateTimeOffset Start = new(2010, 7, 1, 22, 30, 0, TimeSpan.Zero);

    [Test]
    public void The_date_and_time_are_the_clocks_in_its_zone() => InRun(
        _ =>
        {
            DateTime.UtcNow.ToString("o").ShouldBe("2010-07-01T22:30:00.0000000Z");
            (DateTime.Now, DateTime.Now.Kind).ShouldBe((new DateTime(2010, 7, 2, 0, 30, 0), DateTimeKind.Local));
            DateTime.Today.ShouldBe(new DateTime(2010, 7, 2));
            DateTimeOffset.UtcNow.ToString("o").ShouldBe("2010-07-01T22:30:00.0000000+00:00");
            DateTimeOffset.Now.ToString("o").ShouldBe("2010-07-02T00:30:00.0000000+02:00");
            TimeProvider.System.GetLocalNow().ToString("o").ShouldBe("2010-07-02T00:30:00.0000000+02:00");
            NodaTime.SystemClock.Instance.GetCurrentInstant().ToDateTimeOffset().ShouldBe(Start);
        },
        new VirtualTimeClock(Start, "Europe/Berlin"));

    [TestCase("2010-07-01T12:00Z", "Europe/Berlin")]
    [TestCase("2010-10-31T00:30Z", "Europe/Berlin", Description = "The first pass of a repeated hour")]
    [TestCase("2010-10-31T01:30Z", "Europe/Berlin", Description = "The second")]
    [TestCase("2010-01-01T12:00Z", "-03:30")]
    [TestCase("2010-01-01T12:00Z", "UTC")]
    public void Local_time_converts_back_to_the_same_instant(string start, string zone) => InRun(
        clock =>
        {
            var (now, utc, offset) = (DateTime.Now, DateTime.UtcNow, clock.GetLocalNow().Offset);
            DateTimeOffset converted = now;
            var constructed = new DateTimeOffset(now);

            new[] { converted, constructed, new(now, offset), DateTimeOffset.UtcNow.ToLocalTime() }
                .ShouldAllBe(time => time.EqualsExact(clock.GetLocalNow()));
            new[]
            {
                now.ToUniversalTime(), utc.ToLocalTime().ToUniversalTime(), converted.LocalDateTime.ToUniversalTime(),
                TimeZoneInfo.ConvertTimeToUtc(now), TimeZoneInfo.ConvertTimeToUtc(now, TimeZoneInfo.Local),
                TimeZoneInfo.ConvertTime(now, TimeZoneInfo.Utc), TimeZoneInfo.ConvertTime(now, TimeZoneInfo.Local, TimeZoneInfo.Utc),
                TimeZoneInfo.ConvertTimeBySystemTimeZoneId(now, "UTC"),
            }.ShouldAllBe(time => time == utc);
            TimeZoneInfo.Local.GetUtcOffset(now).ShouldBe(offset);
            (now.IsDaylightSavingTime(), TimeZoneInfo.Local.IsDaylightSavingTime(now)).ShouldBe((offset == Hour * 2, offset == Hour * 2));
        },
        new VirtualTimeClock(DateTimeOffset.Parse(start, CultureInfo.InvariantCulture), zone));

    [Test]
    public void Counters_move_with_elapsed_time_and_not_with_the_wall_clock() => InRun(clock =>
    {
        var (ticks, ticks64) = (Environment.TickCount, Environment.TickCount64);
        var (stamp, provided) = (Stopwatch.GetTimestamp(), TimeProvider.System.GetTimestamp());

        clock.Advance(Hour);
        clock.SetWallClock(Start);

        unchecked(Environment.TickCount - ticks).ShouldBe(3_600_000);
        (Environment.TickCount64 - ticks64).ShouldBe(3_600_000);
        (Stopwatch.GetTimestamp() - stamp).ShouldBe(3600 * Stopwatch.Frequency);
        Stopwatch.GetElapsedTime(stamp).ShouldBe(Hour);
        TimeProvider.System.GetElapsedTime(provided).ShouldBe(Hour);
    });

    [TestCase(false)]
    [TestCase(true)]
    public void A_stopwatch_measures_virtual_time_though_made_outside(bool isSubclass)
    {
        var stopwatch = isSubclass ? new OwnStopwatch() : new Stopwatch();
        InRun(clock =>
        {
            stopwatch.Start();
            clock.Advance(Minute);
            stopwatch.Stop();
            clock.Advance(Hour);
            stopwatch.Start();
            clock.Advance(Second);

            (stopwatch.Elapsed, stopwatch.ElapsedMilliseconds).ShouldBe((Second * 61, 61_000));
            (stopwatch.ElapsedTicks, stopwatch.IsRunning).ShouldBe((61 * Stopwatch.Frequency, true));
            stopwatch.Restart();
            clock.Advance(TimeSpan.FromDays(3000) + TimeSpan.FromTicks(1));
            stopwatch.Stop();
        });

        stopwatch.Elapsed.ShouldBe(TimeSpan.FromDays(3000) + TimeSpan.FromTicks(1));
        stopwatch.Reset();
        stopwatch.Elapsed.ShouldBe(TimeSpan.Zero);
    }

    [Test]
    public void A_stopwatch_prints_virtual_time() => InRun(clock =>
    {
        var stopwatch = Stopwatch.StartNew();
        clock.Advance(Hour);
        $"{stopwatch}".ShouldBe("01:00:00");
    });

    [Test]
    public void A_stopwatch_from_elsewhere_moves_with_the_run_that_reads_it()
    {
        var (outside, fromRun) = (Stopwatch.StartNew(), new Stopwatch());
        InRun(clock =>
        {
            fromRun.Start();
            clock.Advance(Hour * 100);
        });

        InRun(clock =>
        {
            var before = (outside.Elapsed, fromRun.Elapsed);
            clock.Advance(Hour);
            (outside.Elapsed - before.Item1, fromRun.Elapsed - before.Item2).ShouldBe((Hour, Hour));
            fromRun.Elapsed.ShouldBeLessThan(Hour * 2);
        });
        outside.Elapsed.ShouldBeLessThan(Hour);
    }

    [Test]
    public void The_system_provider_follows_runs_though_kept_from_before()
    {
        var provider = TimeProvider.System;

        TimeOf(() => Task.Delay(Hour, provider)).ShouldBe(Hour);
        provider.GetUtcNow().Year.ShouldBeGreaterThan(2020);
        provider.ShouldBeSameAs(TimeProvider.System);
    }

    [Test]
    public void Method_groups_are_rewritten() => TimeOf(async () =>
    {
        var stopwatch = new Stopwatch();
        (Func<TimeSpan, Task> delay, Func<long> stamp, Action start) = (Task.Delay, Stopwatch.GetTimestamp, stopwatch.Start);
        var first = stamp();
        start();
        await delay(Hour);
        (Stopwatch.GetElapsedTime(first, stamp()), stopwatch.Elapsed).ShouldBe((Hour, Hour));
    }).ShouldBe(Hour);

    [Test]
    public void An_expression_tree_keeps_its_member_for_query_providers()
    {
        Expression<Func<DateTime>> now = () => DateTime.UtcNow;

        now.Body.ShouldBeAssignableTo<MemberExpression>()!.Member.DeclaringType.ShouldBe(typeof(DateTime));
    }

    private sealed class OwnStopwatch : Stopwatch;
}
