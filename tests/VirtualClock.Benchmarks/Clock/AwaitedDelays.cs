using BenchmarkDotNet.Attributes;

namespace VirtualClock.Benchmarks;

/// <summary>A whole clock.Run of 100 awaited delays. There is no peer, since no other clock waits for async work.</summary>
public class AwaitedDelays
{
    private const int Count = 100;

    [GlobalSetup]
    public void SetUp()
    {
        Agreement.Check(TimeSpan.FromSeconds(Count), InTheBody());
        Agreement.Check(TimeSpan.FromSeconds(Count), OnThePool());
    }

    [Benchmark]
    public TimeSpan InTheBody() => Play(keepContext: true);

    [Benchmark]
    public TimeSpan OnThePool() => Play(keepContext: false);

    private static TimeSpan Play(bool keepContext)
    {
        var clock = new VirtualTimeClock();
        return clock.Run(async () =>
        {
            for (var i = 0; i < Count; i++)
                await Task.Delay(TimeSpan.FromSeconds(1), clock).ConfigureAwait(keepContext);
            return clock.Elapsed;
        });
    }
}
