namespace Suite;

/// <summary>Tests that fail or are skipped. The trial reads what they report.</summary>
[Class]
public class Failing
{
    private static readonly Lazy<Timer> Singleton = new(() => new Timer(_ => _ticks++, null, 60_000, 60_000));
    private static int _ticks;

    [Fact]
    public async Task An_assertion()
    {
        await Task.Delay(TimeSpan.FromHours(3));
        throw new InvalidOperationException($"It drew {Random.Shared.Next()}.");
    }

    [Fact]
    [VirtualTime(StallTimeoutSeconds = 0.25)]
    public Task A_stall() => new TaskCompletionSource().Task;

    [Fact]
    public void An_abandoned_task() => _ = Task.FromException(new FormatException("abandoned"));

    [Fact]
    [VirtualTime(Start = "tomorrow")]
    public void A_bad_start() => DateTime.UtcNow.Year.ShouldBe(2000);

    [Fact]
    public void A_timer_of_no_run()
    {
#if !CONTROL
        using (VirtualClock.Ambient.RealTime.Begin())
#endif
            _ = Singleton.Value;
        Thread.Sleep(90_000);
        Volatile.Read(ref _ticks).ShouldBe(1);
    }

#if !Xunit
    [Fact]
    public void A_skip() =>
#if NUnit
        Assert.Ignore("skipped on purpose");
#elif MSTest
        Assert.Inconclusive("skipped on purpose");
#else
        Assert.Skip("skipped on purpose");
#endif
#endif
}

/// <summary>Tests that pass until a variable of the environment tries them at another time or in another order.</summary>
[Class]
public class Lucky
{
    [Fact]
    public void Next_year_has_this_day() =>
        new DateTime(DateTime.Now.Year + 1, DateTime.Now.Month, DateTime.Now.Day).ShouldBeGreaterThan(DateTime.Now);

    [Fact]
    public async Task The_first_task_is_first()
    {
        var first = Task.Run(() => { });
        await Task.Run(() => first.IsCompleted.ShouldBeTrue());
    }
}
