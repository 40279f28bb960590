using BenchmarkDotNet.Attributes;

namespace VirtualClock.Benchmarks;

/// <summary>Lists the occurrences of even, uneven and sparse rules in New York: 50 years of them, or the first 100,000.</summary>
public class CronListing
{
    private const string NewYork = "America/New_York";

    private static readonly DateTimeOffset From = new(2026, 1, 1, 0, 0, 1, TimeSpan.Zero);

    private DateTimeOffset _to;

    public static IEnumerable<CronCase> Cases =>
    [
        CronCase.EveryFiveMinutes(NewYork), CronCase.Weekdays(NewYork), CronCase.TwiceAMonth(NewYork),
        new("3,25,48 2,10,21 * * 2,5", "0 3,25,48 2,10,21 ? * 3,6", NewYork), new("*/7 9-17 * * 1-5", "0 */7 9-17 ? * 2-6", NewYork),
        new("0 8,13,20 * * *", "0 0 8,13,20 * * ?", NewYork),
    ];

    [ParamsSource(nameof(Cases))]
    public CronCase Case { get; set; } = null!;

    [GlobalSetup]
    public void Setup()
    {
        _to = Case.Ours.Occurrences(From, From.AddYears(50)).Take(100_000).Last().At.AddTicks(1);
        Agreement.Check(Quartz(), Ours());
        Agreement.Check(Cronos(), Ours());
    }

    [Benchmark(Baseline = true)]
    public long Quartz()
    {
        var hash = 0L;
        for (var time = From; Case.Quartz.GetNextValidTimeAfter(time) is { } next && next < _to; time = next)
            hash = hash * 31 + next.UtcTicks;
        return hash;
    }

    [Benchmark]
    public long Cronos()
    {
        var hash = 0L;
        foreach (var time in Case.Cronos.GetOccurrences(From, _to, Case.Zone))
            hash = hash * 31 + time.UtcTicks;
        return hash;
    }

    [Benchmark]
    public long Ours()
    {
        var hash = 0L;
        foreach (var occurrence in Case.Ours.Occurrences(From, _to))
            hash = hash * 31 + occurrence.At.UtcTicks;
        return hash;
    }
}
