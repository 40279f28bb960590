using System.Reactive.Concurrency;
using System.Reactive.Linq;
using BenchmarkDotNet.Attributes;
using Microsoft.Reactive.Testing;

namespace VirtualClock.Benchmarks;

/// <summary>A million ticks of Observable.Interval, per tick.</summary>
public class IntervalTicks
{
    private const int Count = 1_000_000;

    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(1);

    [GlobalSetup]
    public void SetUp() => Agreement.Check(TestScheduler(), VirtualTimeClock());

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public long TestScheduler()
    {
        var scheduler = new TestScheduler();
        return Play(scheduler, span => scheduler.AdvanceBy(span.Ticks));
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public long VirtualTimeClock()
    {
        var clock = new VirtualTimeClock();
        return Play(clock, clock.Advance);
    }

    private static long Play(IScheduler scheduler, Action<TimeSpan> advance)
    {
        var sum = 0L;
        using var ticks = Observable.Interval(Period, scheduler).Subscribe(tick => sum += tick);
        advance(Period * Count);
        return sum;
    }
}
