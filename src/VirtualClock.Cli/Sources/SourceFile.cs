using VirtualClock.Formats;

namespace VirtualClock.Cli;

/// <summary>One file of a command, or a cron string as a file of one entry.</summary>
/// <param name="Name">What messages call it: its path from where the tool runs.</param>
/// <param name="File">Its entries.</param>
/// <param name="Findings">What its reader has to say.</param>
internal sealed record SourceFile(string Name, ScheduleFile File, IReadOnlyList<Finding> Findings)
{
    public const string Inline = "cron";

    private static readonly ScheduleFile Empty = new([]);

    public SourceFile(string name, ScheduleFile file)
        : this(name, file, FindingsOf(file)) => ZoneAssumedAt = file.ZoneAssumedAt;

    /// <summary>Its path within the folder in which it was found; null if it was named.</summary>
    public string? FoundAs { get; init; }

    /// <summary>A hash of the text of a file that was found.</summary>
    public int Hash { get; init; }

    public bool IsInline { get; init; }

    /// <summary>Whether it could not be read, so that its entries are not known.</summary>
    public bool IsBroken { get; private init; }

    public Position? ZoneAssumedAt { get; init; }

    /// <summary>The findings for a command other than check, where a mistake that the file loads in spite of is only a warning.</summary>
    public IEnumerable<Finding> Remarks =>
        Findings.Select(finding => finding.Level == Level.Error && !IsBroken ? finding with { Level = Level.Warning } : finding);

    public static SourceFile Broken(string name, Exception failure) => new(name, Empty, [.. Finding.Of(failure, name)]) { IsBroken = true };

    /// <summary>A file that is passed over, with the reason.</summary>
    public static SourceFile Skipped(string name, Level level, ScheduleFileError reason) =>
        new(name, Empty, [new(level, "not-read", reason)]);

    /// <summary>A message about the entry at an index, at its place.</summary>
    public ScheduleFileError At(int index, string message) => At(File.PositionOf(index), message);

    public ScheduleFileError At(Position at, string message) => new(Name, at.Line, at.Column, message);

    private static List<Finding> FindingsOf(ScheduleFile file)
    {
        var faults = file.Faults.ToHashSet();
        return [.. file.Warnings.Select(Of)];

        Finding Of(ScheduleFileError text) => faults.Contains(text) ? new(Level.Error, "fault", text) : new(Level.Warning, "reader", text);
    }
}
