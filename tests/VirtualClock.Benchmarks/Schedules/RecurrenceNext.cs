using BenchmarkDotNet.Attributes;
using VirtualClock.Schedules;

namespace VirtualClock.Benchmarks;

/// <summary>Asks a recurrence rule in New York for the next time, from random instants in its first year and fifty years on.</summary>
public class RecurrenceNext
{
    private const int Count = 1000;

    private static readonly DateTimeOffset Start = new(2026, 1, 5, 9, 30, 0, TimeSpan.FromHours(-5));

    private readonly DateTimeOffset[] _near = Instants(Start);
    private readonly DateTimeOffset[] _far = Instants(Start.AddYears(50));
    private VirtualDate _entry = null!;

    [Params("FREQ=MINUTELY;INTERVAL=7", "FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,WE,FR", "FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1")]
    public string Rule { get; set; } = "";

    [GlobalSetup]
    public void Setup() =>
        _entry = new VirtualDate("event") { Zone = "America/New_York", Due = [new RecurrenceRule(Rule, Start.DateTime)] };

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public long Near() => Ask(_near);

    [Benchmark(OperationsPerInvoke = Count)]
    public long FiftyYearsOn() => Ask(_far);

    private static DateTimeOffset[] Instants(DateTimeOffset from)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, Count).Select(_ => from.AddSeconds(random.Next(365 * 86_400)))];
    }

    private long Ask(DateTimeOffset[] instants)
    {
        var hash = 0L;
        foreach (var instant in instants)
            hash = hash * 31 + _entry.Next(instant)!.Value.At.UtcTicks;
        return hash;
    }
}
