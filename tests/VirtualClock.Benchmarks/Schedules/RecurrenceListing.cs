using BenchmarkDotNet.Attributes;
using Ical.Net.CalendarComponents;
using Ical.Net.DataTypes;
using VirtualClock.Schedules;

namespace VirtualClock.Benchmarks;

/// <summary>Lists ten years of a recurrence rule in New York.</summary>
public class RecurrenceListing
{
    private const string Zone = "America/New_York";

    private static readonly DateTime Start = new(2026, 1, 5, 9, 30, 0);
    private static readonly DateTimeOffset End = new(2036, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private CalendarEvent _event = null!;
    private VirtualDate _entry = null!;

    [Params(
        "FREQ=DAILY",
        "FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,WE,FR",
        "FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1",
        "FREQ=YEARLY;BYMONTH=11;BYDAY=4TH")]
    public string Rule { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        _event = new CalendarEvent { Start = new CalDateTime(Start, Zone), RecurrenceRule = new(Rule) };
        _entry = new VirtualDate("event") { Zone = Zone, Due = [new Schedules.RecurrenceRule(Rule, Start)] };
        Agreement.Check(IcalNet(), Ours());
    }

    [Benchmark(Baseline = true)]
    public long IcalNet()
    {
        var hash = 0L;
        foreach (var occurrence in _event.GetOccurrences())
        {
            if (occurrence.Period.StartTime.AsUtc.Ticks is var at && at >= End.UtcTicks)
                break;
            hash = hash * 31 + at;
        }
        return hash;
    }

    [Benchmark]
    public long Ours()
    {
        var hash = 0L;
        foreach (var occurrence in _entry.Occurrences(DateTimeOffset.MinValue, End))
            hash = hash * 31 + occurrence.At.UtcTicks;
        return hash;
    }
}
