using System.Globalization;

namespace VirtualClock.Cluster;

/// <summary>Compares the workers' logs with the schedule's occurrences.</summary>
internal static class Audit
{
    public static int Run(string folder)
    {
        var lines = Directory.GetFiles(folder, "*.log")
            .SelectMany(path => File.ReadLines(path).Select(line => new Line(path, line.Split('\t')))).ToList();
        var (starts, done) = (lines.FindAll(line => line.Event == "start"), lines.FindAll(line => line.Event == "done"));
        var hung = lines.Single(line => line.Event == "hang");
        var faults = Faults(folder, starts, done, hung).ToList();
        faults.ForEach(Console.Error.WriteLine);
        Console.WriteLine(
            $"{starts.DistinctBy(line => line.Occurrence).Count()} occurrences ran in {starts.DistinctBy(line => line.Log).Count()} "
            + $"processes; {starts.Count(line => line.IsRecovery)} recovered, {faults.Count} faults");
        return faults.Count == 0 ? 0 : 1;
    }

    private static IEnumerable<string> Faults(string folder, List<Line> starts, List<Line> done, Line hung)
    {
        var (began, deployed, ended) = (Mark(folder, "began"), Mark(folder, "deployed"), Mark(folder, "ended"));
        foreach (var entry in Worker.Schedule("v1").Entries.Concat(Worker.Schedule("v2").Entries).DistinctBy(entry => entry.Id))
        {
            var ran = done.Where(line => line.Id == entry.Id).ToList();
            var (from, to) = entry.Id switch
            {
                "only-v1" => (began, ran.Max(line => line.At)),
                "only-v2" => (deployed, ended),
                _ => (began, ended),
            };
            var expected = entry.Occurrences(from, to > from ? to : from).Select(occurrence => occurrence.ToString());
            foreach (var lost in expected.Except(ran.Select(line => line.Occurrence)))
                yield return $"lost: {lost}";
            foreach (var line in ran.Where(line => entry.Occurrences(line.At, line.At.AddTicks(1)).All(o => $"{o}" != line.Occurrence)))
                yield return $"not in the schedule: {line.Occurrence}";
        }
        foreach (var runs in starts.Where(line => !line.IsRecovery).CountBy(line => line.Occurrence).Where(runs => runs.Value > 1))
            yield return $"ran {runs.Value} times, not marked as a recovery: {runs.Key}";
        var doneBySurvivors = done.Where(line => !line.IsRecovery && line.Log != hung.Log).Select(line => line.Occurrence).ToHashSet();
        foreach (var line in starts.Where(line => line.IsRecovery && doneBySurvivors.Contains(line.Occurrence)))
            yield return $"recovered, though its worker was not killed: {line.Occurrence}";
        foreach (var line in starts.Where(line => line.Time < line.At))
            yield return $"ran early: {line.Occurrence}";
        foreach (var line in starts.Where(line => line.At > deployed && (line.Version == "v1" || line.Id == "only-v1")))
            yield return $"ran by the old file after the new one was deployed: {line.Occurrence}";
        if (!done.Exists(line => line.IsRecovery && line.Occurrence == hung.Occurrence))
            yield return $"not recovered: {hung.Occurrence}";
    }

    private static DateTimeOffset Mark(string folder, string name) => Instant(File.ReadAllText(Path.Combine(folder, name)));

    private static DateTimeOffset Instant(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);

    private sealed record Line(string Log, string[] Fields)
    {
        public string Event => Fields[0];

        public bool IsRecovery => Fields[1] == "recovered";

        public string Version => Fields[2];

        public string Occurrence => Fields[3];

        public string Id => Occurrence.Split(' ')[0];

        public DateTimeOffset At => Instant(Occurrence.Split(' ')[1]);

        public DateTimeOffset Time => Instant(Fields[4]);
    }
}
