using System.Globalization;

namespace VirtualClock.Schedules.Tests;

/// <summary>Dates as short text.</summary>
internal static class DateLists
{
    public static DateOnly Day(string text) => DateOnly.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>Ranges of one year without the year: <c>01-01 12-24..12-26</c>.</summary>
    public static string Text(this IEnumerable<DateRange> ranges) => string.Join(' ', ranges.Select(range =>
        range.ToString().Replace(TimeText.Iso(range.First)[..5], "", StringComparison.Ordinal)));

    public static IEnumerable<DateOnly> Each(this IEnumerable<DateRange> ranges) => ranges
        .SelectMany(range => Enumerable.Range(range.First.DayNumber, range.Last.DayNumber - range.First.DayNumber + 1))
        .Select(DateOnly.FromDayNumber);

    public static VirtualDate AsDue(this ScheduleRule rule, string? zone = null) => new("entry") { Zone = zone, Due = [rule] };
}
