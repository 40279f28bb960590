using BenchmarkDotNet.Attributes;

namespace VirtualClock.Benchmarks;

/// <summary>What an await outside runs costs, in a process that has had no run and in one whose last run was a second ago.</summary>
public class UnrelatedAwaits
{
    private const int Count = 100_000;

    [GlobalSetup(Target = nameof(ASecondAfterARun))]
    public void SetUp()
    {
        BusyRuns.Play(6);
        Thread.Sleep(TimeSpan.FromSeconds(1));
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public Task WithoutARun() => YieldAsync();

    [Benchmark(OperationsPerInvoke = Count)]
    public Task ASecondAfterARun() => YieldAsync();

    private static async Task YieldAsync()
    {
        for (var i = 0; i < Count; i++)
            await Task.Yield();
    }
}
