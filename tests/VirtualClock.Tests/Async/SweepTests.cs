using System.Reactive.Linq;

namespace VirtualClock.Tests;

[Category("Ordered")]
public class SweepTests
{
    private static IEnumerable<TestCaseData> Bugs =>
        new Func<VirtualTimeClock, Task>[] { LostUpdate, CacheFilledTwice, CancellationRacesCompletion, OppositeLocks }
            .Select(bug => new TestCaseData(bug).SetArgDisplayNames(bug.Method.Name));

    [TestCaseSource(nameof(Bugs))]
    public void A_sweep_finds_a_race_that_the_plain_order_hides_and_its_seed_replays_it(Func<VirtualTimeClock, Task> bug)
    {
        var exact = new VirtualTimeClock();
        exact.Run(() => bug(exact));

        var failure = Should.Throw<FaultSweepException>(() => FaultSweep.Run(300, bug));

        failure.Message.ShouldNotContain("not exactly repeatable");
        for (var again = 0; again < 3; again++)
        {
            var clock = new VirtualTimeClock { Faults = failure.Faults };
            Should.Throw<Exception>(() => clock.Run(() => bug(clock))).Message.ShouldBe(failure.InnerException!.Message);
        }
    }

    [Test]
    public void A_failure_says_when_its_seed_may_not_replay() => Should.Throw<FaultSweepException>(() => FaultSweep.Run(1, async clock =>
    {
        clock.StallTimeout = Seconds(0.5);
        using var barrier = new Barrier(2);
        await Task.WhenAll(Task.Run(barrier.SignalAndWait), Task.Run(barrier.SignalAndWait));
        throw new FormatException();
    })).Message.ShouldContain("This run is not exactly repeatable, so a replay may differ: some of its work blocked");

    [Test]
    public async Task A_sweep_can_be_cancelled()
    {
        using var cancel = new CancellationTokenSource();
        var seeds = 0;
        await Should.ThrowAsync<OperationCanceledException>(FaultSweep.RunAsync(
            100, clock => ++seeds == 3 ? cancel.CancelAsync() : clock.Delay(1), cancellationToken: cancel.Token));
        seeds.ShouldBe(3);
    }

    [Test]
    public void A_test_that_returns_a_ValueTask_is_awaited()
    {
        Should.Throw<FaultSweepException>(() => FaultSweep.Run(20, clock => FailLater(clock)))
            .InnerException.ShouldBeOfType<FormatException>();
        Should.Throw<FaultSweepException>(() => FaultSweep.Run(20, clock => FailLater(clock).ConfigureAwait(false)));
        FaultSweep.Run(2, clock => new ValueTask(clock.Delay(1)));
        FaultSweep.Run(2, clock => clock.Elapsed.Ticks);
    }

    [Test]
    public void A_test_that_nothing_waits_for_fails()
    {
        static async void Forgotten(VirtualTimeClock clock) => await FailLater(clock);

        Should.Throw<ArgumentException>(() => FaultSweep.Run(20, Forgotten)).Message.ShouldContain("async void");
        Should.Throw<FaultSweepException>(() => FaultSweep.Run(20, clock => Forgotten(clock)))
            .Message.ShouldContain("still waits, and the test never moved the clock");
        Should.Throw<FaultSweepException>(() => FaultSweep.Run(20, clock =>
        {
            Forgotten(clock);
            clock.RunUntilIdle();
        })).InnerException.ShouldBeOfType<FormatException>();
    }

    [Test]
    public void A_test_that_never_uses_its_clock_fails()
    {
        var own = new VirtualTimeClock();
        Should.Throw<InvalidOperationException>(() => FaultSweep.Run(5, _ => own.Run(() => own.Delay(1))))
            .Message.ShouldContain("never used the clock that the sweep gave it");
        Should.Throw<InvalidOperationException>(() => FaultSweep.Run(5, _ => Task.CompletedTask));
    }

    [Test]
    public void A_plain_test_may_call_Run_itself() => FaultSweep.Run(3, clock =>
    {
        var early = clock.Delay(1);
        clock.Run(() => Task.Run(() => early));
        clock.Advance(Seconds(1));
        clock.Elapsed.ShouldBe(Seconds(2));
    });

    [Test]
    public void An_operator_without_the_clock_fails_the_sweep() => Should.Throw<FaultSweepException>(() => FaultSweep.Run(3, clock =>
    {
        using var subscription = Observable.Timer(Hours(2), clock).Timeout(Hours(1)).Subscribe();
        clock.RunUntilIdle();
    })).Message.ShouldContain("Observable.Timeout waits 1h of real time");

    private static async ValueTask FailLater(VirtualTimeClock clock)
    {
        await clock.Delay(1);
        throw new FormatException();
    }

    private static async Task LostUpdate(VirtualTimeClock clock)
    {
        var balance = 0;
        async Task Deposit()
        {
            await clock.Delay(1);
            var seen = balance;
            await Task.Yield();
            balance = seen + 1;
        }

        await Task.WhenAll(Deposit(), Deposit());
        if (balance != 2)
            throw new InvalidOperationException("A deposit was lost.");
    }

    private static async Task CacheFilledTwice(VirtualTimeClock clock)
    {
        var (cached, loads) = (false, 0);
        async Task Get()
        {
            await clock.Delay(5).ConfigureAwait(false);
            if (!cached)
                cached = await Task.Run(() => ++loads > 0);
        }

        await Task.WhenAll(Task.Run(Get), Task.Run(Get));
        loads.ShouldBe(1);
    }

    private static async Task CancellationRacesCompletion(VirtualTimeClock clock)
    {
        var (work, reply) = (clock.Delay(1), new TaskCompletionSource());
        using var timeout = new CancellationTokenSource(Seconds(1), clock);
        using var registration = timeout.Token.Register(() => reply.TrySetCanceled());
        await work;
        if (timeout.IsCancellationRequested)
            return;
        await Task.Yield();
        reply.SetResult();
    }

    private static async Task OppositeLocks(VirtualTimeClock clock)
    {
        using SemaphoreSlim a = new(1), b = new(1);
        async Task Transfer(SemaphoreSlim from, SemaphoreSlim to)
        {
            await clock.Delay(1);
            await from.WaitAsync();
            await Task.Yield();
            await to.WaitAsync();
            to.Release();
            from.Release();
        }

        await Task.WhenAll(Transfer(a, b), Transfer(b, a)).WaitAsync(Minutes(1), clock);
    }
}
