using System.Globalization;

namespace VirtualClock.Formats;

/// <summary>A schedule file has mistakes. The message shows the first hundred, one to a line; <see cref="Errors"/> has them all.</summary>
public sealed class ScheduleFileException : FormatException
{
    private const int MostShown = 100;

    internal ScheduleFileException(IReadOnlyList<ScheduleFileError> errors, Refusal refusal = Refusal.Mistakes)
        : base(Summarize(errors)) => (Errors, Refusal) = (errors, refusal);

    /// <summary>The mistakes in the order of the file. There is at least one.</summary>
    public IReadOnlyList<ScheduleFileError> Errors { get; }

    internal Refusal Refusal { get; }

    private static string Summarize(IReadOnlyList<ScheduleFileError> errors) =>
        string.Join('\n', errors.Take(MostShown))
        + (errors.Count > MostShown ? string.Create(CultureInfo.InvariantCulture, $"\nand {errors.Count - MostShown} more") : "");
}
