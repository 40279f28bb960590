using System.Reactive.Concurrency;

namespace VirtualClock.Tests;

/// <summary>Users have seeds in their tests. These orders are those that earlier code gave, and must never be edited.</summary>
[Category("Ordered")]
public class PinnedSeedTests
{
    [TestCase(1, 0, "dabDBAcCbadccabd")]
    [TestCase(2, 0, "aAcCbBdDbbdccdaa")]
    [TestCase(77, 0, "dabcDBACaaddccbb")]
    [TestCase(5, 20, "dcDaAbBCaaccddbb")]
    public void A_seed_keeps_its_order(int seed, int skew, string order) =>
        OrderOf(new(seed, TimeSpan.FromMilliseconds(skew))).ShouldBe(order);

    [TestCase("2 RandomWalk", "cCaAdDbBccaadbbd")]
    [TestCase("3 Priorities choices:12", "adbcDABCbbaaddcc")]
    [TestCase("4 LateTimers skew:200000", "dbaDcABCbbccddaa")]
    [TestCase("18 Systematic switches:1.1>3,3.1>5", "bdacDACBddaaccbb")]
    public void So_does_a_pasted_text(string text, string order) => OrderOf(ClockFaults.Parse(text)).ShouldBe(order);

    private static string OrderOf(ClockFaults faults)
    {
        var (clock, order) = (new VirtualTimeClock { Faults = faults }, "");
        clock.Run(() => Task.WhenAll("abcd".Select(letter => Task.Run(async () =>
        {
            order += letter;
            await Task.Yield();
            clock.Schedule(() => order += char.ToUpperInvariant(letter));
            await Task.Delay(TimeSpan.FromSeconds(1), clock);
            order += letter;
            await Task.Yield();
            order += letter;
        }))));
        return order;
    }
}
