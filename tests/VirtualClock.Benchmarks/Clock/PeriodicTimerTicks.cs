using BenchmarkDotNet.Attributes;
using Microsoft.Extensions.Time.Testing;

namespace VirtualClock.Benchmarks;

/// <summary>About 200,000 ticks of periodic timers with different periods, per tick. The result counts each timer's ticks.</summary>
public class PeriodicTimerTicks
{
    private const int Count = 200_000;

    private TimeSpan[] _periods = [];
    private TimeSpan _span;

    [Params(1, 2, 5, 50)]
    public int Timers { get; set; }

    [GlobalSetup]
    public void SetUp()
    {
        var random = new Random(1);
        _periods = [.. Enumerable.Range(0, Timers).Select(_ => TimeSpan.FromMilliseconds(random.Next(10, 1000)))];
        _span = TimeSpan.FromSeconds(Count / _periods.Sum(period => 1 / period.TotalSeconds));
        Agreement.Check(FakeTimeProvider(), VirtualTimeClock());
    }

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

    private long Play(TimeProvider time, Action<TimeSpan> advance)
    {
        var sum = 0L;
        var timers = Array.ConvertAll(_periods, period => time.CreateTimer(_ => sum += period.Ticks, null, period, period));
        advance(_span);
        Array.ForEach(timers, timer => timer.Dispose());
        return sum;
    }
}
