using BenchmarkDotNet.Attributes;
using VirtualClock.Cli;

namespace VirtualClock.Benchmarks;

/// <summary>The tool's commands, without the start of its process, on folders in which few files or all have a schedule.</summary>
public class Review
{
    private static readonly string[] Zones = ["UTC", "Europe/Berlin", "America/New_York", "Asia/Tokyo", "Australia/Sydney"];

    private string _root = "";

    [GlobalSetup(Target = nameof(CheckTenThousandFiles))]
    public void WriteRepository() => Write("new", 10_000, i => i % 10 == 0 ? Job(i / 10, Cron(i / 10)) : Other(i));

    [GlobalSetup(Target = nameof(CheckTenThousandSchedules))]
    public void WriteSchedules() => Write("new", 10_000, i => Job(i, Cron(i)));

    // A third keep their times in another spelling, which takes all 28 years to show, and the others move.
    [GlobalSetup(Target = nameof(DiffThousandEntries))]
    public void WriteVersions()
    {
        Write("old", 1000, i => Job(i, Cron(i)));
        Write("new", 1000, i => Job(i, i % 3 == 0 ? Cron(i).Replace(" * ", " ? ", StringComparison.Ordinal) : Cron(i + 4)));
    }

    [GlobalCleanup]
    public void Delete() => Directory.Delete(_root, recursive: true);

    [Benchmark]
    public Task CheckTenThousandFiles() => RunAsync(" in 1000 files, no errors", "check", $"{_root}/new");

    [Benchmark]
    public Task CheckTenThousandSchedules() => RunAsync(" in 10000 files, no errors", "check", $"{_root}/new");

    [Benchmark]
    public Task DiffThousandEntries() => RunAsync(" 334 unchanged", "diff", $"{_root}/old", $"{_root}/new");

    private static string Cron(int i) => (i % 4) switch
    {
        0 => $"{i % 59} {i % 23} * * *",
        1 => $"{i % 59} {i % 23} * * {i % 7}",
        2 => $"{i % 59} {i % 23} {i % 27 + 1} * *",
        _ => $"{i % 13}-59/15 * * * *",
    };

    private static string Job(int i, string cron) => $"""
        apiVersion: batch/v1
        kind: CronJob
        metadata:
          name: job-{i}
        spec:
          schedule: "{cron}"
          timeZone: {Zones[i % Zones.Length]}
          jobTemplate:
            spec:
              template:
                spec:
                  containers:
                    - name: job
                      image: jobs:{i}
        """;

    private static string Other(int i) => i % 3 == 0
        ? $"apiVersion: v1\nkind: ConfigMap\nmetadata:\n  name: settings-{i}\ndata:\n  schedule: often\n"
        : string.Concat(Enumerable.Repeat($"var total{i} = items.Sum(item => item.Price); // before the schedule runs\n", 60));

    private static async Task RunAsync(string expected, params string[] args)
    {
        using var output = new StringWriter();
        var terminal = new Terminal(output, output, TimeProvider.System) { OpenInput = () => Stream.Null };
        var code = await Tool.RunAsync([.. args, "--zone", "UTC"], terminal);
        if (code != 0 || !output.ToString().Contains(expected, StringComparison.Ordinal))
            throw new InvalidOperationException($"The output lacks '{expected}'.");
    }

    private void Write(string side, int count, Func<int, string> text)
    {
        _root = _root == "" ? Directory.CreateTempSubdirectory("vclock").FullName : _root;
        for (var i = 0; i < count; i++)
            File.WriteAllText($"{Directory.CreateDirectory($"{_root}/{side}/{i / 50}").FullName}/{i}.yml", text(i));
    }
}
