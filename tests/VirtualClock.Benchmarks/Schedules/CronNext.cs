using BenchmarkDotNet.Attributes;

namespace VirtualClock.Benchmarks;

/// <summary>One next occurrence after each of some random instants in ten years.</summary>
public class CronNext
{
    private const int Count = 10_000;

    private readonly DateTimeOffset[] _instants = CronCase.RandomInstants(Count);

    public static IEnumerable<CronCase> Cases =>
    [
        CronCase.EveryFiveMinutes("UTC"), CronCase.Weekdays("UTC"), CronCase.TwiceAMonth("UTC"),
        new("11 4 3,28 * *", "0 11 4 3,28 * ?", "UTC"), new("0 7 1 1,4,7,10 *", "0 0 7 1 1,4,7,10 ?", "UTC"),
        new("0 0 31 * *", "0 0 0 31 * ?", "UTC"),
        CronCase.Weekdays("America/New_York"), CronCase.TwiceAMonth("America/New_York"),
    ];

    [ParamsSource(nameof(Cases))]
    public CronCase Case { get; set; } = null!;

    [GlobalSetup]
    public void Setup()
    {
        Agreement.Check(Cronos(), Ours());
        Agreement.Check(Quartz(), Ours());
        Agreement.Check(NCrontab(), Ours());
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public long Cronos()
    {
        var (hash, cron, zone) = (0L, Case.Cronos, Case.Zone);
        foreach (var instant in _instants)
            hash = hash * 31 + cron.GetNextOccurrence(instant, zone)!.Value.UtcTicks;
        return hash;
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public long Quartz()
    {
        var (hash, cron) = (0L, Case.Quartz);
        foreach (var instant in _instants)
            hash = hash * 31 + cron.GetNextValidTimeAfter(instant)!.Value.UtcTicks;
        return hash;
    }

    // It knows no zones, so its users convert.
    [Benchmark(OperationsPerInvoke = Count)]
    public long NCrontab()
    {
        var (hash, cron, zone) = (0L, Case.NCrontab, Case.Zone);
        foreach (var instant in _instants)
        {
            hash = hash * 31 + (ReferenceEquals(zone, TimeZoneInfo.Utc)
                ? cron.GetNextOccurrence(instant.UtcDateTime)
                : TimeZoneInfo.ConvertTimeToUtc(
                    cron.GetNextOccurrence(TimeZoneInfo.ConvertTimeFromUtc(instant.UtcDateTime, zone)), zone)).Ticks;
        }
        return hash;
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public long Ours()
    {
        var (hash, cron) = (0L, Case.Ours);
        foreach (var instant in _instants)
            hash = hash * 31 + cron.Next(instant)!.Value.At.UtcTicks;
        return hash;
    }
}
