using BenchmarkDotNet.Attributes;
using VirtualClock.Schedules;

namespace VirtualClock.Benchmarks;

/// <summary>Parses three common strings in turn.</summary>
public class CronParsing
{
    private const int Count = 3000;

    private readonly CronCase[] _cases = [CronCase.EveryFiveMinutes("UTC"), CronCase.Weekdays("UTC"), CronCase.TwiceAMonth("UTC")];
    private readonly object[] _parsed = new object[3];

    [GlobalSetup]
    public void Setup()
    {
        var now = new DateTimeOffset(2026, 1, 3, 0, 0, 0, TimeSpan.Zero);
        foreach (var each in _cases)
        {
            var ours = each.Ours.Next(now)?.At;
            Agreement.Check(each.Cronos.GetNextOccurrence(now, each.Zone), ours);
            Agreement.Check(each.Quartz.GetNextValidTimeAfter(now), ours);
            Agreement.Check(new DateTimeOffset(each.NCrontab.GetNextOccurrence(now.UtcDateTime)), ours);
        }
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public void Cronos() => ParseAll(each => global::Cronos.CronExpression.Parse(each.Expression));

    [Benchmark(OperationsPerInvoke = Count)]
    public void Quartz() => ParseAll(each => new Quartz.CronExpression(each.QuartzExpression, each.Zone));

    [Benchmark(OperationsPerInvoke = Count)]
    public void NCrontab() => ParseAll(each => global::NCrontab.CrontabSchedule.Parse(each.Expression));

    [Benchmark(OperationsPerInvoke = Count)]
    public void Ours() => ParseAll(each => Cron.Parse(each.Expression));

    private void ParseAll(Func<CronCase, object> parse)
    {
        for (var i = 0; i < Count; i++)
            _parsed[i % 3] = parse(_cases[i % 3]);
    }
}
