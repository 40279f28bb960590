using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>What <c>check</c> finds in one argument.</summary>
internal sealed class Audit
{
    public Audit(ScheduleSource source, IReadOnlyList<VirtualDate> picked, DateTimeOffset from)
    {
        (Source, Count) = (source, picked.Count);
        Findings = [.. source.Files.SelectMany(file => file.Findings)];
        var ids = picked.Select(entry => entry.Id).ToHashSet();
        var problems = new PlanOrder(source.Entries).Problems().ToLookup(problem => problem.Index, problem => problem.Message);

        // Only a plan needs distinct ids, but depends_on is there for nothing else.
        var planned = source.Files.Where(file => file.File.Entries.Any(entry => entry.DependsOn.Count > 0))
            .Select(file => file.Name).ToHashSet();
        foreach (var index in Enumerable.Range(0, source.Entries.Count).Where(index => ids.Contains(source.Entries[index].Id)))
        {
            var (file, place) = source.PlaceOf(index);
            var level = planned.Contains(file.Name) ? Level.Error : Level.Warning;
            Findings.AddRange(problems[index].Select(problem => new Finding(level, "plan", file.At(place, problem))));
            Check(file, place, from);
        }
    }

    public ScheduleSource Source { get; }

    /// <summary>How many entries were checked.</summary>
    public int Count { get; }

    public List<Finding> Findings { get; }

    /// <summary>The entries whose times are known and that are no calendar's events, by their files and indexes there.</summary>
    public List<(SourceFile File, int Index)> Jobs { get; } = [];

    /// <summary>The findings by file and line, and the notes last.</summary>
    public IEnumerable<Finding> InOrder => Findings.OrderBy(finding => finding.Level == Level.Note)
        .ThenBy(finding => finding.Text.File, StringComparer.Ordinal).ThenBy(finding => finding.Text.Line);

    public string Summary
    {
        get
        {
            var files = Source.HasFolder ? $" in {English.Count(Source.Files.Count(file => file.File.Entries.Count > 0), "file")}" : "";
            string?[] counts = [Counted(Level.Error, "error") ?? "no errors", Counted(Level.Warning, "warning")];
            return $"{Source.Name}: {(Count == 1 ? "1 entry" : $"{English.Number(Count)} entries")}{files}, "
                + string.Join(", ", counts.OfType<string>());
        }
    }

    private string? Counted(Level level, string noun) =>
        Findings.Count(finding => finding.Level == level) is > 0 and var count ? English.Count(count, noun) : null;

    private void Check(SourceFile file, int index, DateTimeOffset from)
    {
        var entry = file.File.Entries[index];

        // A reader that switches an entry off has said so, in the words of the file's own format.
        if (entry.On is { Happens: false } && file.Findings.Any(each => each.Text.Message.Contains($"'{entry.Id}'")))
            return;
        var warnings = EntryWarnings.Of(entry, from).ToList();
        Findings.AddRange(
            warnings.Select(each => new Finding(each.IsHarmless ? Level.Note : Level.Warning, each.Kind, file.At(index, each.Message))));

        // A rate counts from its deployment, so nobody knows what it will meet.
        var floats = entry.Due.Any(rule => rule is CronRule { Fields.Rare.Interval: not null, Dialect: not CronDialect.Temporal });
        if (!file.File.IsCalendar && !floats && !warnings.Exists(warning => warning.Kind is "never" or "unchecked"))
            Jobs.Add((file, index));
    }
}
