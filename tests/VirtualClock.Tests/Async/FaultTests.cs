using System.Reactive.Concurrency;

namespace VirtualClock.Tests;

public class FaultTests
{
    [Test]
    public void A_sweep_finds_an_order_dependent_bug_and_its_seed_replays_it()
    {
        // The reader is right only if the refresh that is due at the same instant happens to come first.
        static async Task ReadsFreshToken(VirtualTimeClock clock)
        {
            var token = "expired";
            async Task Refresh()
            {
                await clock.Delay(60);
                token = "fresh";
            }

            _ = Refresh();
            await clock.Delay(60);
            token.ShouldBe("fresh");
        }

        var exact = new VirtualTimeClock();
        exact.Run(() => ReadsFreshToken(exact));

        var failure = Should.Throw<FaultSweepException>(() => FaultSweep.Run(50, ReadsFreshToken));

        failure.Message.ShouldStartWith(
            "The test failed with seed 1 of 50. To replay it, create its clock with { Faults = new ClockFaults(1) }.");
        for (var again = 0; again < 10; again++)
        {
            var clock = new VirtualTimeClock { Faults = failure.Faults };
            Should.Throw<ShouldAssertException>(() => clock.Run(() => ReadsFreshToken(clock)));
        }
    }

    [Test]
    public void A_sweep_of_a_sound_test_tries_every_seed()
    {
        List<(int, DateTimeOffset)> tried = [];
        FaultSweep.Run(3, clock => tried.Add((clock.Faults!.Seed, clock.Now)), start: At("2026-01-01"));
        tried.ShouldBe([(1, At("2026-01-01")), (2, At("2026-01-01")), (3, At("2026-01-01"))]);
    }

    [Test]
    public void A_seed_decides_the_order_within_an_instant_only()
    {
        static List<int> Order(int seed)
        {
            var (clock, order) = (new VirtualTimeClock { Faults = new ClockFaults(seed) }, new List<int>());
            foreach (var id in Enumerable.Range(0, 20))
                clock.Schedule(Seconds(id / 10), () => order.Add(id));
            clock.RunUntilIdle();
            return order;
        }

        Order(1).ShouldBe(Order(1));
        Order(1).ShouldNotBe(Order(2));
        Order(1).Take(10).ShouldBe(Enumerable.Range(0, 10), ignoreOrder: true);
    }

    [Test]
    public void Timers_are_early_and_late_within_the_bound_and_do_not_drift()
    {
        var (clock, skews) = (new VirtualTimeClock { Faults = new ClockFaults(7, Seconds(0.1)) }, new List<TimeSpan>());
        using var timer = clock.CreateTimer(_ => skews.Add(clock.Elapsed - Seconds(skews.Count + 1)), null, Seconds(1), Seconds(1));
        clock.Advance(Seconds(2000));
        skews.Min().ShouldBeInRange(Seconds(-0.1), Seconds(-0.09));
        skews.Max().ShouldBeInRange(Seconds(0.09), Seconds(0.1));
        clock.Faults.ToString().ShouldBe("new ClockFaults(7, TimeSpan.FromMilliseconds(100))");
    }

    [Test]
    public void A_sweep_that_could_not_fail_is_refused()
    {
        Should.Throw<ArgumentOutOfRangeException>(() => FaultSweep.Run(0, _ => { }));
        Should.Throw<ArgumentOutOfRangeException>(() => FaultSweep.Run(1, _ => { }, Seconds(-1)));
    }
}
