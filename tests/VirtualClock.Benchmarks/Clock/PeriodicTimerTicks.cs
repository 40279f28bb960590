using BenchmarkDotNet.Attributes;
using Microsoft.Extensions.Time.Testing;

namespace VirtualClock.Benchmarks;

/// <summary>A million ticks of one periodic timer, per tick.</summary>
public class PeriodicTimerTicks
{
    private const int Count = 1_000_000;

    [GlobalSetup]
    public void SetUp() => Agreement.Check(FakeTimeProvider(), VirtualTimeClock());

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public long FakeTimeProvider()
    {
        var time = new FakeTimeProvider();
        return Play(time, time.Advance);
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public long VirtualTimeClock()
    {
        var clock = new VirtualTimeClock();
        return Play(clock, clock.Advance);
    }

    private static long Play(TimeProvider time, Action<TimeSpan> advance)
    {
        var (ticks, period) = (0L, TimeSpan.FromMilliseconds(1));
        using var timer = time.CreateTimer(_ => ticks++, null, period, period);
        advance(period * Count);
        return ticks;
    }
}
