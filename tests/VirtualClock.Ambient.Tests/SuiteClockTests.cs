using System.Diagnostics;

namespace VirtualClock.Ambient.Tests;

/// <summary>What a suite under [VirtualTime] uses of its clocks.</summary>
public class SuiteClockTests
{
    private static readonly Dictionary<string, Func<long>> Readings = new()
    {
        ["DateTime.UtcNow"] = () => DateTime.UtcNow.Ticks,
        ["DateTimeOffset.Now"] = () => DateTimeOffset.Now.UtcTicks,
        ["TimeProvider"] = () => TimeProvider.System.GetUtcNow().UtcTicks,
        ["Stopwatch"] = () => Stopwatch.GetTimestamp(),
        ["TickCount64"] = () => Environment.TickCount64,
    };

    private static IEnumerable<string> Names => Readings.Keys;

    [Test]
    public void The_current_clock_is_that_of_the_innermost_run()
    {
        InRun(outer =>
        {
            InRun(inner => Task.Run(() => VirtualTimeClock.Current).Result.ShouldBeSameAs(inner));
            VirtualTimeClock.Current.ShouldBeSameAs(outer);
        });
        VirtualTimeClock.Current.ShouldBeNull();
    }

    [Test]
    public void On_a_ticking_clock_each_reading_is_later([ValueSource(nameof(Names))] string name, [Values] bool isTicking) => InRun(
        clock =>
        {
            var readings = Enumerable.Range(0, 5).Select(_ => Readings[name]()).ToList();
            readings.Distinct().Count().ShouldBe(isTicking ? 5 : 1);
            readings.ShouldBeInOrder();

            var watch = Stopwatch.StartNew();
            Thread.Sleep(Hour);
            clock.Elapsed.ShouldBe(Hour);
            watch.Elapsed.ShouldBeInRange(Hour, Hour + (Second / 1000));
        },
        new VirtualTimeClock { Ticking = isTicking });

    [Test]
    public void Random_numbers_follow_a_seed_only_if_one_is_given()
    {
        Drawn(new() { RandomSeed = 7 }).ShouldBe(Drawn(new() { RandomSeed = 7 }));
        Drawn(new() { Faults = new(7) }).ShouldBe(Drawn(new() { Faults = new(7) }));
        Drawn(new() { Faults = new(7) }).ShouldNotBe(Drawn(new() { Faults = new(8) }));

        var unseeded = new VirtualTimeClock();
        var numbers = Drawn(unseeded);
        numbers.ShouldNotBe(Drawn(new()));
        numbers.ShouldBe(Drawn(new() { RandomSeed = unseeded.RandomSeed }));
    }

    [TestCase(60_000, 61)]
    [TestCase(-1, 1)]
    public void A_heartbeat_can_be_thinned_out_or_silenced(int milliseconds, int expected) => InRun(clock =>
    {
        var (beats, others) = (0, 0);
        using var heartbeat = Heartbeat.Start(() => beats++);
        using var other = new Timer(_ => others++, null, Minute, Minute);
        clock.ThinOut(nameof(Heartbeat) + ".", TimeSpan.FromMilliseconds(milliseconds));
        clock.Advance(Hour + Second);
        (beats, others).ShouldBe((expected, 60));
    });

    [Test]
    public void Thinning_out_refuses_what_makes_no_sense()
    {
        Should.Throw<ArgumentException>(() => new VirtualTimeClock().ThinOut(" ", Second));
        Should.Throw<ArgumentOutOfRangeException>(() => new VirtualTimeClock().ThinOut("a", TimeSpan.Zero));
    }

    private static string Drawn(VirtualTimeClock clock) => clock.Run(() => Task.Run(() =>
    {
        var bytes = new byte[4];
        Random.Shared.NextBytes(bytes);
        return $"{Random.Shared.Next()} {Random.Shared.NextDouble()} {new Random().NextInt64()} {Convert.ToHexString(bytes)}";
    }));

    private static class Heartbeat
    {
        public static Timer Start(Action beat) => new(_ => beat(), null, 100, 100);
    }
}
