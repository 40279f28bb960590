using VirtualClock.Formats;

namespace VirtualClock.Cli;

/// <summary>How much a finding weighs. An error fails a check, a warning fails a strict one, and a note fails none.</summary>
internal enum Level
{
    Note,
    Warning,
    Error,
}

/// <summary>Something to say about a place in a file.</summary>
/// <param name="Level">Its weight.</param>
/// <param name="Kind">A name for its kind, by which a script can pick it.</param>
/// <param name="Text">The place and the sentence.</param>
internal sealed record Finding(Level Level, string Kind, ScheduleFileError Text)
{
    private const string OfArgument = "argument";

    public string LevelName => Level.ToString().ToLowerInvariant();

    /// <summary>The mistakes of a file, or the one of an argument that is no file.</summary>
    public static IEnumerable<Finding> Of(Exception failure, string argument = "") => failure is ScheduleFileException file
        ? file.Errors.Select(error => new Finding(Level.Error, "invalid", error))
        : [new(Level.Error, OfArgument, new(argument, 1, 1, ErrorLog.WithoutParameter(failure)))];

    /// <summary>The form that editors link to. An error has no label.</summary>
    public override string ToString() => Kind == OfArgument
        ? $"vclock: {Text.Message}"
        : (Level == Level.Error ? Text : Text with { Message = $"{LevelName}: {Text.Message}" }).ToString();
}
