using BenchmarkDotNet.Attributes;

namespace VirtualClock.Benchmarks;

/// <summary>Many runs at once, and much work in one run. There is no peer.</summary>
public class BusyRuns
{
    /// <summary>As xUnit starts them: each blocks a pool thread.</summary>
    [Benchmark]
    public void FortyEightRunsFromPoolThreads() => StartRuns();

    [Benchmark]
    public void FiveThousandTasksInOneRun() => Play(5000);

    public static void StartRuns() => Task.WaitAll(Enumerable.Range(0, 48).Select(_ => Task.Run(() => Play(6))));

    public static void Play(int tasks)
    {
        var clock = new VirtualTimeClock();
        clock.Run(() => Task.WhenAll(Enumerable.Range(0, tasks).Select(_ => Task.Run(async () =>
        {
            await Task.Yield();
            await Task.Delay(TimeSpan.FromSeconds(1), clock);
        }))));
        Agreement.Check(TimeSpan.FromSeconds(1), clock.Elapsed);
    }
}
