using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using BenchmarkDotNet.Attributes;
using Microsoft.Reactive.Testing;

namespace VirtualClock.Benchmarks;

/// <summary>100,000 actions at random times, per action. The result is a hash of the order in which they ran.</summary>
public class ScheduleAndDrain
{
    private const int Count = 100_000;

    private readonly long[] _waits = new long[Count];

    [GlobalSetup]
    public void SetUp()
    {
        var random = new Random(1);
        for (var i = 0; i < Count; i++)
            _waits[i] = random.NextInt64(1, TimeSpan.TicksPerHour);
        Agreement.Check(TestScheduler(), VirtualTimeClock());
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public long TestScheduler()
    {
        var scheduler = new TestScheduler();
        return Play(scheduler, scheduler.Start);
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public long VirtualTimeClock()
    {
        var clock = new VirtualTimeClock();
        return Play(clock, clock.RunUntilIdle);
    }

    private long Play(IScheduler scheduler, Action drain)
    {
        var hash = 0L;
        Func<IScheduler, int, IDisposable> action = (_, id) =>
        {
            hash = hash * 31 + id;
            return Disposable.Empty;
        };
        for (var id = 0; id < Count; id++)
            scheduler.Schedule(id, new TimeSpan(_waits[id]), action);
        drain();
        return hash;
    }
}
