using BenchmarkDotNet.Attributes;

namespace VirtualClock.Benchmarks;

/// <summary>Lists every occurrence in New York: of five-minute steps for a year, and of a weekday time for 50 years.</summary>
public class CronListing
{
    private static readonly DateTimeOffset From = new(2026, 1, 1, 0, 0, 1, TimeSpan.Zero);

    private CronCase _case = null!;
    private DateTimeOffset _to;

    [Params(1, 50)]
    public int Years { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        (_case, _to) =
            (Years == 1 ? CronCase.EveryFiveMinutes("America/New_York") : CronCase.Weekdays("America/New_York"), From.AddYears(Years));
        Agreement.Check(Quartz(), Ours());
        Agreement.Check(Cronos(), Ours());
    }

    [Benchmark(Baseline = true)]
    public long Quartz()
    {
        var hash = 0L;
        for (var time = From; _case.Quartz.GetNextValidTimeAfter(time) is { } next && next < _to; time = next)
            hash = hash * 31 + next.UtcTicks;
        return hash;
    }

    [Benchmark]
    public long Cronos()
    {
        var hash = 0L;
        foreach (var time in _case.Cronos.GetOccurrences(From, _to, _case.Zone))
            hash = hash * 31 + time.UtcTicks;
        return hash;
    }

    [Benchmark]
    public long Ours()
    {
        var hash = 0L;
        foreach (var occurrence in _case.Ours.Occurrences(From, _to))
            hash = hash * 31 + occurrence.At.UtcTicks;
        return hash;
    }
}
