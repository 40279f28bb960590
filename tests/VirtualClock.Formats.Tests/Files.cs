using System.Globalization;
using VirtualClock.Schedules;

namespace VirtualClock.Formats.Tests;

/// <summary>Shorthands for reading small files.</summary>
internal static class Files
{
    public static readonly string OfficePath = Repository.PathOf("samples/office.virtualdate.yml");

    public static DateTimeOffset At(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>The first starts of a schedule, as <c>2026-01-30T09:00+01:00</c> with spaces between. UTC has no offset.</summary>
    public static string Starts(ISchedule schedule, int count = 20) => string.Join(
        ' ',
        schedule.Occurrences(DateTimeOffset.MinValue, DateTimeOffset.MaxValue).Take(count).Select(each => each.At.ToString(
            (each.At.Second == 0 ? "yyyy-MM-dd'T'HH:mm" : "yyyy-MM-dd'T'HH:mm:ss") + (each.At.Offset == TimeSpan.Zero ? "" : "zzz"),
            CultureInfo.InvariantCulture)));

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
