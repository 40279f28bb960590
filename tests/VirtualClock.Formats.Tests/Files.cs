using System.Globalization;
using VirtualClock.Schedules;

namespace VirtualClock.Formats.Tests;

/// <summary>Shorthands for reading small files.</summary>
internal static class Files
{
    public static readonly string OfficePath = Repository.PathOf("samples/office.virtualdate.yml");

    public static DateTimeOffset At(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>The entry with these keys, given in YAML's flow style.</summary>
    public static VirtualDate Entry(string keys) => ScheduleFile.Parse($"- {{ id: x, {keys} }}").Entries.ShouldHaveSingleItem();

    public static ScheduleFile Read(byte[] bytes) => ScheduleFile.Read(new MemoryStream(bytes), "Europe/Berlin", "office.yml");

    public static IReadOnlyList<ScheduleFileError> Errors(string text) =>
        Should.Throw<ScheduleFileException>(() => ScheduleFile.Parse(text)).Errors;

    /// <summary>The only error of a text, with its position.</summary>
    public static string Error(string text) => Errors(text).ShouldHaveSingleItem().ToString();

    /// <summary>The only error of an entry with these keys, without its position.</summary>
    public static string EntryError(string keys) => Errors($"- {{ id: x, {keys} }}").ShouldHaveSingleItem().Message;
}
