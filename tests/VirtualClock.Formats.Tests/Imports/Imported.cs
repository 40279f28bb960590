using System.Globalization;
using VirtualClock.Schedules;

namespace VirtualClock.Formats.Tests;

/// <summary>Shorthands for looking at an imported file.</summary>
internal static class Imported
{
    public static ScheduleFile Sample(string name, string? zone = null) => ScheduleFile.Load(Repository.PathOf($"samples/{name}"), zone);

    /// <summary>Each entry's id and its first time in 2027.</summary>
    public static string[] Firsts(this ScheduleFile file) => [.. file.Entries.Select(entry => $"{entry.Id} {First(entry)}")];

    public static string[] Notes(this ScheduleFile file) => [.. file.Warnings.Select(warning => (warning with { File = null }).ToString())];

    public static string Warning(string text) => ScheduleFile.Parse(text).Notes().ShouldHaveSingleItem();

    private static string First(VirtualDate entry) =>
        entry.Next(Files.At("2027-01-01T00:00Z"))?.At.ToString("MM-dd HH:mmz", CultureInfo.InvariantCulture) ?? "never";
}
