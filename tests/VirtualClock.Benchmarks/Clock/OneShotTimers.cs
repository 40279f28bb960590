using BenchmarkDotNet.Attributes;
using Microsoft.Extensions.Time.Testing;

namespace VirtualClock.Benchmarks;

/// <summary>5,000 timers in shuffled order, per timer. The result is a hash of the order in which they fired.</summary>
public class OneShotTimers
{
    private const int Count = 5000;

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
        var hash = 0L;
        TimerCallback callback = id => hash = hash * 31 + (int)id!;
        var timers = new ITimer[Count];
        for (var id = 0; id < Count; id++)
            timers[id] = time.CreateTimer(callback, id, TimeSpan.FromMilliseconds(1 + id * 2999 % Count), Timeout.InfiniteTimeSpan);
        advance(TimeSpan.FromMilliseconds(Count));
        GC.KeepAlive(timers);
        return hash;
    }
}
