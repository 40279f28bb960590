// A user's tests. .ci/packages builds them outside the checkout, against the packed libraries, under each test framework.
using System.Reactive.Linq;
using Shouldly;
using VirtualClock;
using VirtualClock.Formats;
using VirtualClock.Schedules;
using VirtualClock.Testing;
#if XUNIT
using Test = Xunit.FactAttribute;
#elif MSTEST
using Test = Microsoft.VisualStudio.TestTools.UnitTesting.TestMethodAttribute;
#else
using Test = NUnit.Framework.TestAttribute;
#endif

#if MSTEST
[Microsoft.VisualStudio.TestTools.UnitTesting.TestClass]
#endif
public class PackageTests
{
    [Test]
    public void The_wanted_Rx_is_loaded() =>
        AppContext.BaseDirectory.ShouldContain($"rx{typeof(Observable).Assembly.GetName().Version!.Major}.");

    [Test]
    public void The_wanted_runtime_is_loaded() =>
        $"{Environment.Version.Major}".ShouldBe(Environment.GetEnvironmentVariable("VIRTUALCLOCK_RUNTIME"));

    [Test]
    public Task An_async_marble_test_passes() => MarbleTest.RunAsync(async m =>
    {
        await Task.Yield();
        m.Expect(m.Cold("-a-b|").SelectMany(key => Task.Run(async () =>
        {
            await Task.Delay(m.Time("--|"), m.Clock);
            return key;
        }))).ToBe("---a-(b|)");
    });

    [Test]
    public void A_plain_body_follows_awaits_whatever_the_frameworks_context() => MarbleTest.Run(m => m
        .Expect(Observable.FromAsync(async () =>
        {
            await Task.Yield();
            await Task.Delay(m.Time("-|"), m.Clock);
            await Task.Delay(m.Time("-|"), m.Clock).ConfigureAwait(false);
            return "k";
        })).ToBe("--(k|)"));

    [Test]
    public void A_forgotten_clock_fails() => Should.Throw<ShouldAssertException>(
        () => MarbleTest.Run(m => m.Expect(m.Cold("-p 2h").Delay(TimeSpan.FromHours(1))).ToBe("2h")))
        .Message.ShouldMatch(@"Observable.Delay waits (1h|59m\S+) of real time");

    [Test]
    public void A_body_that_blocks_for_good_fails_only_its_test() => Should.Throw<RunStalledException>(
        () => MarbleTest.Run(m => m.Cold("-p").Wait(), clock: new() { StallTimeout = TimeSpan.FromSeconds(0.2) }));

    [Test]
    public void The_office_sample_plays_as_a_stream()
    {
        var file = ScheduleFile.Load(Path.Combine(AppContext.BaseDirectory, "office.virtualdate.yml"), "Europe/Berlin");
        var clock = new VirtualTimeClock(new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.FromHours(1)), "Europe/Berlin");
        List<(DateTimeOffset At, DateTimeOffset Local)> seen = [];

        using (file.Observe(clock).Subscribe(occurrence => seen.Add((occurrence.At, clock.GetLocalNow()))))
            clock.Advance(TimeSpan.FromDays(365) - TimeSpan.FromTicks(1));

        seen.Count.ShouldBe(File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "office.2026.txt")).Length);
        seen.ShouldAllBe(each => each.At == each.Local);
        seen.Select(each => each.Local.Offset.Hours).Distinct().ShouldBe([1, 2]);
    }

    [Test]
    public void Observe_takes_each_clock_that_is_both_a_scheduler_and_a_provider()
    {
        var file = ScheduleFile.Parse("[{ id: standup, due: { hour: 9 } }]");
        file.Observe(new ImmediateClock()).Take(1).Wait().At.Hour.ShouldBe(9);
        file.Observe(new FailingClock()).ShouldNotBeNull();
    }

    [Test]
    public void Lists_of_arguments_need_no_brackets()
    {
        var spec = new ScheduleSpec().WithCronStrings("0 9 * * *", "0 17 * * *");
        var days = new VirtualDate("days") { Due = [Dates.On(new DateOnly(2026, 1, 1), new DateOnly(2026, 1, 2))] };
        Schedule.Merge(spec, days).Next(new DateTimeOffset(2026, 1, 1, 10, 0, 0, TimeSpan.Zero))!.Value.At.Hour.ShouldBe(17);
    }

    [Test]
    public void A_marble_test_passes() => MarbleTest.Run(m =>
    {
        var keys = m.Cold("-a--b-c---|");
        m.Expect(keys.Throttle(m.Time("--|"), m.Clock)).ToBe("---a----c-|");
        m.ExpectSubscriptions(keys).ToBe("^---------!");
    });

    [Test]
    public void A_wrong_marble_test_fails() =>
        Should.Throw<ShouldAssertException>(() => MarbleTest.Run(m => m.Expect(m.Cold("-a|")).ToBe("a-|")))
            .Message.ShouldContain("at 0 ms");

    [Test]
    public async Task Async_code_runs_in_virtual_time()
    {
        await Task.Yield();
        var clock = new VirtualTimeClock();

        clock.Run(async () =>
        {
            for (var seconds = 1; seconds <= 4; seconds *= 2)
                await Task.Run(() => Task.Delay(TimeSpan.FromSeconds(seconds), clock)).ConfigureAwait(false);
        });

        clock.Elapsed.ShouldBe(TimeSpan.FromSeconds(7));
    }

    [Test]
    public void A_schedule_file_plays_on_the_clock()
    {
        var file = ScheduleFile.Parse("[{ id: standup, due: { hour: 9 }, omit: [{ day_of_week: sat..sun }, { holidays: DE }] }]");
        var clock = new VirtualTimeClock(new DateTimeOffset(2026, 3, 30, 0, 0, 0, TimeSpan.Zero));

        file.Observe(clock).ShouldOccur(clock, Frame.Day, "xxxx----xxxx--");
    }
}
