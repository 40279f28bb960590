using BenchmarkDotNet.Attributes;
using VirtualClock.Schedules;

namespace VirtualClock.Benchmarks;

/// <summary>Parses a string and asks it for its next occurrence in UTC, as a scheduler does that keeps its jobs in a database.</summary>
public class CronAskedOnce
{
    private const int Count = 3000;

    private readonly DateTimeOffset[] _instants = CronCase.RandomInstants(Count);

    [Params("*/5 * * * *", "30 9 * * mon-fri", "11 4 3,28 * *", "3,25,48 2,10,21 * * 2,5", "30 18 L * *", "@daily", "0 9 * * 5#3")]
    public string Text { get; set; } = "";

    [GlobalSetup]
    public void Setup() => Agreement.Check(Cronos(), Ours());

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public long Cronos()
    {
        var (hash, text) = (0L, Text);
        foreach (var instant in _instants)
            hash = hash * 31 + global::Cronos.CronExpression.Parse(text).GetNextOccurrence(instant, TimeZoneInfo.Utc)!.Value.UtcTicks;
        return hash;
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public long Ours()
    {
        var (hash, text) = (0L, Text);
        foreach (var instant in _instants)
            hash = hash * 31 + Cron.Parse(text).Next(instant)!.Value.At.UtcTicks;
        return hash;
    }
}
