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
    public void A_seed_keeps_its_order(int seed, int skew, string order) => OrderOf(seed, skew).ShouldBe(order);

    private static string OrderOf(int seed, int skew)
    {
        var (clock, order) = (new VirtualTimeClock { Faults = new(seed, TimeSpan.FromMilliseconds(skew)) }, "");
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
