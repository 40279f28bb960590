using System.Reactive.Concurrency;
using System.Reactive.Linq;
using BenchmarkDotNet.Attributes;
using Microsoft.Reactive.Testing;

namespace VirtualClock.Benchmarks;

/// <summary>200,000 ticks that each cancel Throttle's timer and set a new one, per tick. Only the last gets through.</summary>
public class IntervalThroughThrottle
{
    private const int Count = 200_000;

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
        using var ticks = Observable.Interval(Period, scheduler).Take(Count).Concat(Observable.Never<long>())
            .Throttle(TimeSpan.FromSeconds(1), scheduler)
            .Subscribe(tick => sum += tick);
        advance(Period * Count + TimeSpan.FromSeconds(1));
        return sum;
    }
}
