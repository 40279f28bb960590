using BenchmarkDotNet.Attributes;

namespace VirtualClock.Benchmarks;

/// <summary>One next occurrence after each of some random instants in ten years.</summary>
public class CronNext
{
    private const int Count = 10_000;

    private readonly DateTimeOffset[] _instants = new DateTimeOffset[Count];

    public static IEnumerable<CronCase> Cases =>
    [
        CronCase.EveryFiveMinutes("UTC"), CronCase.Weekdays("UTC"), CronCase.TwiceAMonth("UTC"),
        CronCase.Weekdays("America/New_York"), CronCase.TwiceAMonth("America/New_York"),
    ];

    [ParamsSource(nameof(Cases))]
    public CronCase Case { get; set; } = null!;

    [GlobalSetup]
    public void Setup()
    {
        var (random, start) = (new Random(1), new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero));
        for (var i = 0; i < Count; i++)
            _instants[i] = start.AddSeconds(random.Next(10 * 365 * 86_400));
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
