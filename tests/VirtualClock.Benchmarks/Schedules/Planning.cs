using BenchmarkDotNet.Attributes;
using VirtualClock.Schedules;

namespace VirtualClock.Benchmarks;

/// <summary>
/// Plans daily jobs that contend for one room, so that most move and some are rejected. There is no peer: ten times the work, as more
/// days or as more entries, should take little more than ten times as long.
/// </summary>
public class Planning
{
    private static readonly DateTimeOffset From = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private VirtualDate[] _few = [];
    private VirtualDate[] _many = [];

    [Params(10_000, 100_000)]
    public int Occurrences { get; set; }

    [GlobalSetup]
    public void SetUp()
    {
        (_few, _many) = (Jobs(100), Jobs(Occurrences / 100));
        Agreement.Check(Occurrences, MoreDays());
        Agreement.Check(Occurrences, MoreEntries());
    }

    [Benchmark]
    public int MoreDays() => Count(Planner.Plan(_few, From, From.AddDays(Occurrences / 100)));

    [Benchmark]
    public int MoreEntries() => Count(Planner.Plan(_many, From, From.AddDays(100)));

    private static int Count(Plan plan) => plan.Placed.Count + plan.Rejected.Count;

    // However many there are, together they ask for 1,000 minutes of a day.
    private static VirtualDate[] Jobs(int count) =>
    [
        .. Enumerable.Range(0, count).Select(i => new VirtualDate($"job-{i}")
        {
            Due = [new TimePattern { Hour = 6 + i % 4 }],
            Duration = TimeSpan.FromMinutes(1000.0 / count),
            MaxShift = TimeSpan.FromHours(12),
            Priority = i % 7,
            Flags = ["room"],
        }),
    ];
}
