using System.Globalization;

namespace VirtualClock.Schedules.Tests;

/// <summary>Times as short text, so that tests read as tables.</summary>
internal static class Instants
{
    /// <summary>Text without an offset is UTC.</summary>
    public static DateTimeOffset At(string text) =>
        DateTimeOffset.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal);

    /// <summary>The first few occurrences from a time on, as <c>2026-01-30T09:00:00+01:00</c> with spaces between.</summary>
    public static string From(this ISchedule schedule, string from, int count) =>
        string.Join(' ', schedule.Occurrences(At(from), DateTimeOffset.MaxValue).Take(count).Select(each => Short(each.At)));

    /// <summary>ISO 8601 without zero seconds or a zero offset.</summary>
    public static string Short(DateTimeOffset time) =>
        TimeText.Iso(time).Replace("+00:00", "", StringComparison.Ordinal) is var text && time.Ticks % TimeSpan.TicksPerMinute == 0
            ? text.Remove(16, 3)
            : text;

    /// <summary>A pattern from text such as <c>day=-1 hour=9</c>.</summary>
    public static TimePattern Pattern(string text) =>
        text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=')).Aggregate(
        new TimePattern(),
        (pattern, pair) =>
            pair[0] == "zone" ? pattern with { Zone = pair[1] } : pattern.With(Field.All.Single(field => field.Key == pair[0]), pair[1]));

    /// <summary>Patterns with <c>|</c> between them.</summary>
    public static TimePattern[] Patterns(string text) => [.. text.Split('|').Select(Pattern)];
}
