// A user's tests. .ci/packages builds them outside the checkout, against the packed libraries, under each test framework.
using System.Reactive.Linq;
using Shouldly;
using VirtualClock;
using VirtualClock.Formats;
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
