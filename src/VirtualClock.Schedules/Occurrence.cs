using System.Runtime.CompilerServices;

namespace VirtualClock.Schedules;

/// <summary>One happening of a schedule. Occurrences are equal when their ids, instants, durations and flags are.</summary>
/// <param name="Id">The id of the entry that it belongs to.</param>
/// <param name="At">When it happens, with the offset of the entry's zone.</param>
/// <param name="DueAt">When it was due, before any shift, jitter or planning.</param>
public readonly record struct Occurrence(string Id, DateTimeOffset At, DateTimeOffset DueAt)
{
    private readonly IReadOnlyList<string>? _flags;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Occurrence(string id, DateTimeOffset at, DateTimeOffset dueAt, TimeSpan duration, IReadOnlyList<string>? flags)
        : this(id, at, dueAt)
    {
        Duration = duration;
        _flags = flags;
    }

    /// <summary>How long it lasts.</summary>
    public TimeSpan Duration { get; init; }

    /// <summary>The entry's flags: free labels, which the planner reads as shared resources.</summary>
    public IReadOnlyList<string> Flags { get => _flags ?? []; init => _flags = value; }

    /// <summary>Whether it happens at another instant than it was due.</summary>
    public bool IsShifted => At != DueAt;

    /// <inheritdoc/>
    public bool Equals(Occurrence other) =>
        Id == other.Id && At == other.At && DueAt == other.DueAt && Duration == other.Duration && Flags.SequenceEqual(other.Flags);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Id, At, DueAt);

    /// <summary>The id and time in ISO 8601, then the due time if it differs: <c>payroll 2026-01-30T09:00:00+01:00 due ...</c>.</summary>
    public override string ToString() =>
        IsShifted ? $"{Id} {TimeText.Iso(At)} due {TimeText.Iso(DueAt)}" : $"{Id} {TimeText.Iso(At)}";

    /// <summary>The order of every schedule's output.</summary>
    internal static int Compare(in Occurrence a, in Occurrence b) =>
        a.At != b.At ? a.At.CompareTo(b.At) : a.DueAt != b.DueAt ? a.DueAt.CompareTo(b.DueAt) : string.CompareOrdinal(a.Id, b.Id);
}
