using System.Reactive.Concurrency;
using System.Reactive.Linq;
using BenchmarkDotNet.Attributes;
using VirtualClock.Schedules;

namespace VirtualClock.Benchmarks;

/// <summary>
/// A year of 10,000 daily schedules in New York, each shifted from the weekend to Monday, from creation to the last event.
/// </summary>
[SimpleJob(warmupCount: 1, iterationCount: 2, invocationCount: 1)]
public class ObservedYear
{
    private const int Count = 10_000;
    private const string Zone = "America/New_York";

    // From a Tuesday to a Tuesday, so that no shift crosses an end.
    private static readonly DateTimeOffset Start = new(2026, 1, 6, 5, 0, 0, TimeSpan.Zero);
    private static readonly DateTimeOffset End = Start.AddDays(364);

    private long _hash;

    [GlobalSetup(Target = nameof(Ours))]
    public void Setup() => Agreement.Check(CronosWithGenerate(), Ours());

    [Benchmark(Baseline = true, OperationsPerInvoke = Count * 364)]
    public long CronosWithGenerate()
    {
        var (scheduler, zone) = (new HistoricalScheduler(Start), TimeZoneInfo.FindSystemTimeZoneById(Zone));
        _hash = 0;
        for (var i = 0; i < Count; i++)
        {
            var (hour, minute) = TimeOf(i);
            var cron = Cronos.CronExpression.Parse($"{minute} {hour} * * *");
            Observable.Generate(Next(Start), _ => true, Next, due => due, Shifted, scheduler).Subscribe(due => Record(scheduler.Now, due));

            DateTimeOffset Next(DateTimeOffset after) => cron.GetNextOccurrence(after, zone)!.Value;
        }
        scheduler.AdvanceTo(End);
        return _hash;

        DateTimeOffset Shifted(DateTimeOffset due)
        {
            var local = due.DateTime;
            while (local.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday)
                local = local.AddDays(1);
            return local == due.DateTime ? due : new DateTimeOffset(local, zone.GetUtcOffset(local));
        }
    }

    [Benchmark(OperationsPerInvoke = Count * 364)]
    public long Ours()
    {
        var (clock, weekend) = (new VirtualTimeClock(Start), new TimePattern { DayOfWeek = "sat,sun" });
        _hash = 0;
        for (var i = 0; i < Count; i++)
        {
            var (hour, minute) = TimeOf(i);
            var entry = new VirtualDate("job")
            {
                Zone = Zone,
                Due = [new TimePattern { Hour = hour, Minute = minute }],
                Omit = [weekend],
                Shift = Shift.Days(1),
            };
            entry.Observe(clock).Subscribe(occurrence => Record(clock.Now, occurrence.DueAt));
        }
        clock.AdvanceTo(End);
        return _hash;
    }

    private static (int Hour, int Minute) TimeOf(int index) => (4 + index % 20, index / 20 % 60);

    // A sum, since the two sides may order the events of one instant differently.
    private void Record(DateTimeOffset now, DateTimeOffset due) => _hash += now.UtcTicks / 1000 * (due.UtcTicks / 1000 | 1);
}
