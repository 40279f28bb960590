namespace VirtualClock.Schedules;

/// <summary>What became of an entry.</summary>
public enum EntryChangeKind
{
    /// <summary>Only the second schedule has it.</summary>
    Added,

    /// <summary>Only the first schedule has it.</summary>
    Removed,

    /// <summary>It has another id or is in another file, and has the same times.</summary>
    Renamed,

    /// <summary>It runs as often as before, at other times.</summary>
    Moved,

    /// <summary>It runs more or less often, or lasts longer or shorter.</summary>
    Changed,
}

/// <summary>An entry that differs between two schedules.</summary>
public sealed class EntryChange
{
    internal EntryChange(FiledEntry? old, FiledEntry? next, TimeDifference times)
    {
        (Old, New, Times) = (old, next, times);

        // A moved run can cross an edge of the window, and a change of the clocks can cost one.
        Kind = old is null ? EntryChangeKind.Added
            : next is null ? EntryChangeKind.Removed
            : times.IsNone && old.Entry.Duration == next.Entry.Duration ? EntryChangeKind.Renamed
            : Math.Min(times.Gained, times.Lost) is var least and > 0
                && Math.Abs(times.Gained - times.Lost) <= Math.Min(least / 4, 1 + least / 1000) ? EntryChangeKind.Moved
            : EntryChangeKind.Changed;
    }

    /// <summary>What became of it.</summary>
    public EntryChangeKind Kind { get; }

    /// <summary>Its id in the second schedule or, if it was removed, in the first.</summary>
    public string Id => (After ?? Before)!.Id;

    /// <summary>The entry in the first schedule; null if it was added.</summary>
    public VirtualDate? Before => Old?.Entry;

    /// <summary>The entry in the second schedule; null if it was removed.</summary>
    public VirtualDate? After => New?.Entry;

    /// <summary>The runs that it gains and loses.</summary>
    public TimeDifference Times { get; }

    /// <summary>The change in a line of English, such as <c>03:00 Berlin is now 03:00 London</c>.</summary>
    public string Summary => field ??= ChangeWords.Describe(this);

    internal FiledEntry? Old { get; }

    internal FiledEntry? New { get; }

    internal string KindName => Kind.ToString().ToLowerInvariant();

    /// <summary>The runs gained and lost; null if the entry has the times that it had.</summary>
    internal string? Runs => Times.IsNone && Before is not null && After is not null ? null : Times.ToString();

    /// <summary>A line with the kind, the id and the summary, and an indented one with the runs gained and lost.</summary>
    public override string ToString() => $"{KindName} {Id}: {Summary}{(Runs is null ? "" : "\n  ")}{Runs}";
}
