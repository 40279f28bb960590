using System.Globalization;

namespace VirtualClock.Formats;

/// <summary>One mistake in a schedule file, or one warning about it, and where it is.</summary>
/// <param name="File">The file's path or name as the caller gave it; null for text without one.</param>
/// <param name="Line">The line, from 1.</param>
/// <param name="Column">The character in that line, from 1.</param>
/// <param name="Message">What was found and what to write instead, without the position.</param>
public sealed record ScheduleFileError(string? File, int Line, int Column, string Message)
{
    /// <summary>The form that editors link to: <c>office.yml:12:11: hour 24 is out of range ...</c>.</summary>
    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{File}{(File is null ? "" : ":")}{Line}:{Column}: {Message}");
}
