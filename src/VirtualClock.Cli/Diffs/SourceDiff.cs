using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>The library's comparison of two arguments, with where each entry stands and what could not be compared.</summary>
internal sealed class SourceDiff
{
    private readonly ScheduleSource _before;
    private readonly ScheduleSource _after;

    /// <param name="before">The old version.</param>
    /// <param name="after">The new one.</param>
    /// <param name="picked">The ids to compare, or null for all.</param>
    /// <param name="from">The start of the window.</param>
    /// <param name="to">Its end, if one was given.</param>
    public SourceDiff(ScheduleSource before, ScheduleSource after, HashSet<string>? picked, DateTimeOffset from, DateTimeOffset? to)
    {
        (_before, _after) = (before, after);

        // The entries of a file that is broken now are unknown, and not removed.
        var broken = after.Files.Where(file => file.IsBroken).Select(Key).ToHashSet();
        Comparison = new ScheduleComparison(Entries(before), Entries(after), from, to);

        // What is wrong with a file that has not changed is for check to say.
        var same = before.Files.Select(Version).Intersect(after.Files.Select(Version)).Where(each => each.Path is not null).ToHashSet();
        Findings =
        [
            .. before.Files.Where(file => file.IsBroken && !same.Contains(Version(file)) && !broken.Contains(Key(file))).Select(WasBroken),
            .. after.Files.Where(file => !same.Contains(Version(file))).SelectMany(file => file.Remarks),
        ];

        List<FiledEntry> Entries(ScheduleSource source) =>
        [
            .. from index in Enumerable.Range(0, source.Entries.Count)
               let place = source.PlaceOf(index)
               let entry = place.File.File.Entries[place.Index]
               where !broken.Contains(Key(place.File)) && (picked?.Overlaps([entry.Id, source.Entries[index].Id]) ?? true)
               select new FiledEntry(entry, Key(place.File), index),
        ];
    }

    public ScheduleComparison Comparison { get; }

    /// <summary>What the readers say about the files that have changed. It tells where the comparison is not the whole story.</summary>
    public List<Finding> Findings { get; }

    /// <summary>The line of an entry in the new version or, if it was removed, in the old.</summary>
    public int LineOf(EntryChange change) => (change.New is { } next ? _after.At(next.Index, "") : _before.At(change.Old!.Index, "")).Line;

    private static (string? Path, int Hash) Version(SourceFile file) => (file.FoundAs, file.Hash);

    private static Finding WasBroken(SourceFile file) => new(Level.Warning, "invalid", file.Findings[0].Text with
    {
        Message = $"the old version cannot be read, so it counts as empty: {file.Findings[0].Text.Message}",
    });

    // Two files are versions of each other whatever their names. Against a folder, a file stands for the one of its name.
    private string Key(SourceFile file) => file.FoundAs ?? (_before.HasFolder || _after.HasFolder ? Path.GetFileName(file.Name) : "");
}
