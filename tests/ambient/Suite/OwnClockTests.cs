using System.Diagnostics;
using VirtualClock.Testing;

namespace Suite;

/// <summary>Every test here fails without the package, and does so at once.</summary>
[Class]
public sealed class OwnClockTests : IDisposable
{
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);
    private static int _tries;

    private readonly DateTime _constructed = DateTime.UtcNow;
    private readonly VirtualTimeClock? _clock = VirtualTimeClock.Current;
    private readonly Timer _timer;
    private int _ticks;

    public OwnClockTests()
    {
        _constructed.Year.ShouldBeOneOf(2000, 2032);
        _timer = new Timer(_ => _ticks++, null, Hour, Hour);
    }

    public void Dispose()
    {
        _timer.Dispose();
        VirtualTimeClock.Current.ShouldBeSameAs(_clock);
    }

    [Rows]
    [Row(1)]
    [Row(2)]
    [Row(3)]
    public async Task Each_row_has_a_clock_from_its_constructor_on(int hours)
    {
        await Task.Delay(Hour * (hours + 0.5));
        (_ticks, _constructed, _clock!.Elapsed).ShouldBe((hours, new DateTime(2000, 1, 1), Hour * (hours + 0.5)));
        await _clock.SettleAsync();
    }

    [Fact]
    public void A_plain_test_may_block()
    {
        Task.Delay(Hour).Wait();
        Thread.Sleep(Hour * 1.5);
        _ticks.ShouldBe(2);
    }

    [Fact]
    [VirtualTime(Start = "2032-02-29T12:00", Zone = "Asia/Tokyo", Ticking = true)]
    public async Task The_nearest_attribute_gives_the_options()
    {
        $"{DateTime.UtcNow:MM-dd HH:mm}".ShouldBe("02-29 03:00");
        DateTime.UtcNow.ShouldBeLessThan(DateTime.UtcNow);
        Stopwatch.GetTimestamp().ShouldBeLessThan(Stopwatch.GetTimestamp());
        await Task.Delay(Hour);
        _clock!.Elapsed.ShouldBe(Hour);
    }

    [Fact]
    [VirtualTime(IgnoreUnobservedExceptions = true)]
    public void An_abandoned_task_may_fail_on_request()
    {
        _ = Task.FromException(new FormatException());
        _clock!.IgnoreUnobservedExceptions.ShouldBeTrue();
    }

    [Fact]
    public void Runs_and_sweeps_work_inside()
    {
        MarbleTest.Run(m => m.Expect(m.Cold("-a|")).ToBe("-a|"));
        new VirtualTimeClock().Run(() => Task.Delay(Hour));
        FaultSweep.Run(5, clock => Task.Delay(Hour, clock));
        _clock!.Run(() => Task.Delay(Hour));
        (VirtualTimeClock.Current, _clock.Elapsed).ShouldBe((_clock, Hour));
    }

#if NUnit
    [Test]
    [CancelAfter(60_000)]
#elif MSTest
    [TestMethod]
    [Timeout(60_000)]
#else
    [Fact(Timeout = 60_000)]
#endif
    public async Task The_frameworks_timeout_is_real()
    {
        await Task.Delay(Hour * 2.5);
        _ticks.ShouldBe(2);
    }

#if NUnit || MSTest
    [Fact]
    [Retry(2)]
    public async Task A_retry_gets_a_new_clock()
    {
        await Task.Delay(Hour);
        _clock!.Elapsed.ShouldBe(Hour);
        if (Interlocked.Increment(ref _tries) == 1)
            Assert.Fail();
    }
#endif

#if NUnit
    [Test]
    public void After_polls_in_virtual_time() => Assert.That(() => _ticks, Is.EqualTo(1).After(2 * 3_600_000, 60_000));
#endif
}
