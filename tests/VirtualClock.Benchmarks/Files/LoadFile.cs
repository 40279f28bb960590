using BenchmarkDotNet.Attributes;
using VirtualClock.Formats;
using VirtualClock.Schedules;

namespace VirtualClock.Benchmarks;

/// <summary>Reads a schedule file. There is no peer: ten times the entries should take ten times the time and memory.</summary>
public class LoadFile
{
    private string _yaml = "";
    private string _json = "";

    [Params(1_000, 10_000)]
    public int Entries { get; set; }

    [GlobalSetup]
    public void SetUp()
    {
        var file = new ScheduleFile(Enumerable.Range(0, Entries).Select(i => new VirtualDate($"job-{i}")
        {
            Zone = "Europe/Berlin",
            Due = [new TimePattern { Hour = i % 24, Minute = i % 60 }],
            Omit = [new TimePattern { DayOfWeek = "sat..sun" }],
            Begin = DateTimeOffset.UnixEpoch.AddDays(i),
            Shift = Shift.Days(1),
            Duration = TimeSpan.FromMinutes(15),
            Flags = [$"room-{i % 10}"],
        }));
        (_yaml, _json) = (file.ToYaml(), file.ToJson());
        Agreement.Check(file, Yaml());
        Agreement.Check(file, Json());
    }

    [Benchmark]
    public ScheduleFile Yaml() => ScheduleFile.Parse(_yaml);

    [Benchmark]
    public ScheduleFile Json() => ScheduleFile.Parse(_json);
}
