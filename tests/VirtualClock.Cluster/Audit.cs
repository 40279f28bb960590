using System.Globalization;
using VirtualClock.Schedules;

namespace VirtualClock.Cluster;

/// <summary>Holds the workers' logs to the schedule's occurrences, and to what the manual guarantees.</summary>
internal sealed class Audit
{
    private readonly string _folder;
    private readonly List<Line> _starts;
    private readonly List<Line> _done;
    private readonly Line _hung;

    public Audit(string folder)
    {
        var lines = Directory.GetFiles(folder, "*.log")
            .SelectMany(path => File.ReadLines(path).Select(line => new Line(path, line.Split('\t'))))
            .OrderBy(line => line.Time).ToLookup(line => line.Event);
        (_folder, _starts, _done, _hung) = (folder, [.. lines["start"]], [.. lines["done"]], lines["hang"].Single());
    }

    public int Run()
    {
        var entries = Worker.Schedule("v1").Entries.Concat(Worker.Schedule("v2").Entries).DistinctBy(entry => entry.Id);
        List<string> faults = [.. entries.SelectMany(entry => Gaps(entry).Concat(Disorder(entry.Id))), .. Repeats(), .. Untimely()];
        faults.ForEach(Console.Error.WriteLine);
        Console.WriteLine(
            $"{_starts.DistinctBy(line => line.Occurrence).Count()} occurrences ran in {_starts.DistinctBy(line => line.Log).Count()} "
            + $"processes; {_starts.Count(line => line.IsRecovery)} recovered, {faults.Count} faults");
        return faults.Count == 0 ? 0 : 1;
    }

    private IEnumerable<string> Gaps(VirtualDate entry)
    {
        var started = _starts.FindAll(line => line.Id == entry.Id);
        var from = started.Select(line => line.At).Append(Mark(entry.Id == "only-v2" ? "deployed" : "began")).Min();
        var to = started.Select(line => line.At).Append(Mark(entry.Id == "only-v1" ? "deploying" : "ended")).Max();
        var expected = entry.Occurrences(from, to).Concat(PassedByTheStore(entry, from)).Select(occurrence => $"{occurrence}");
        foreach (var lost in expected.Concat(started.Select(line => line.Occurrence)).Except(_done.Select(line => line.Occurrence)))
            yield return $"lost: {lost}";
        foreach (var line in started.Where(line => entry.Occurrences(line.At, line.At.AddTicks(1)).All(o => $"{o}" != line.Occurrence)))
            yield return $"not in the schedule: {line.Occurrence}";
    }

    // No later start would run these. The fire times of an instant are a tick apart, which tells how many of them are over.
    private IEnumerable<Occurrence> PassedByTheStore(VirtualDate entry, DateTimeOffset from)
    {
        if (entry.Id == "only-v1")
            return [];
        var row = File.ReadLines(Path.Combine(_folder, "stored")).Select(line => line.Split('|')).SingleOrDefault(row => row[0] == entry.Id)
            ?? throw new InvalidOperationException($"the store has lost the trigger of '{entry.Id}'");
        var next = new DateTimeOffset(long.Parse(row[1], CultureInfo.InvariantCulture), TimeSpan.Zero);
        return entry.Occurrences(from, next).GroupBy(occurrence => occurrence.At)
            .SelectMany(same => same.Where((_, index) => same.Key.AddTicks(index) < next));
    }

    // Only a recovery may run out of turn.
    private IEnumerable<string> Disorder(string id)
    {
        var runs = _starts.FindAll(line => line.Id == id && !line.IsRecovery);
        foreach (var (before, after) in runs.Zip(runs.Skip(1)))
        {
            if ((after.At, after.DueAt).CompareTo((before.At, before.DueAt)) < 0)
                yield return $"out of order: {after.Occurrence} ran after {before.Occurrence}";
            var end = _done.Find(line => !line.IsRecovery && line.Occurrence == before.Occurrence)?.Time ?? Mark("killed");
            if (after.Time < end)
                yield return $"overlap: {after.Occurrence} started before the end of {before.Occurrence}";
        }
    }

    private IEnumerable<string> Repeats()
    {
        foreach (var runs in _starts.Where(line => !line.IsRecovery).CountBy(line => line.Occurrence).Where(runs => runs.Value > 1))
            yield return $"ran {runs.Value} times, not marked as a recovery: {runs.Key}";
        var doneBySurvivors = _done.Where(line => !line.IsRecovery && line.Log != _hung.Log).Select(line => line.Occurrence).ToHashSet();
        foreach (var line in _starts.Where(line => line.IsRecovery && doneBySurvivors.Contains(line.Occurrence)))
            yield return $"recovered, though its worker was not killed: {line.Occurrence}";
        if (!_done.Exists(line => line.IsRecovery && line.Occurrence == _hung.Occurrence))
            yield return $"not recovered: {_hung.Occurrence}";
    }

    private IEnumerable<string> Untimely()
    {
        var deployed = Mark("deployed");
        foreach (var line in _starts.Where(line => line.Time < line.At))
            yield return $"ran early: {line.Occurrence}";
        foreach (var line in _starts.Where(line => line.At > deployed && (line.Version == "v1" || line.Id == "only-v1")))
            yield return $"ran by the old file after the new one was deployed: {line.Occurrence}";
    }

    private DateTimeOffset Mark(string name) => Line.Instant(File.ReadAllText(Path.Combine(_folder, name)));
}
