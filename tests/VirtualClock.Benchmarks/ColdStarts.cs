using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Engines;

namespace VirtualClock.Benchmarks;

/// <summary>The first call in a new process, with all its loading and compiling.</summary>
[SimpleJob(RunStrategy.ColdStart, launchCount: 8, warmupCount: 0, iterationCount: 1, invocationCount: 1)]
public class ColdStarts
{
    [Benchmark]
    public void FirstMarbleTest() => PlainMarble.Play();

    [Benchmark]
    public void FortyEightRunsFromPoolThreads() => BusyRuns.StartRuns();
}
