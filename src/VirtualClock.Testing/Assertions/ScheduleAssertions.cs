using System.Runtime.CompilerServices;
using Shouldly;
using VirtualClock.Schedules;

namespace VirtualClock.Testing;

/// <summary>Assertions that compare two schedules. The compiler fills in <c>expression</c>.</summary>
[ShouldlyMethods]
public static class ScheduleAssertions
{
    /// <summary>
    /// The schedule should occur at exactly the instants of another, such as the one that it is to replace. Ids, offsets and durations
    /// do not matter, nor how either is divided into entries.
    /// </summary>
    /// <param name="schedule">The new schedule.</param>
    /// <param name="expected">The one to compare it with.</param>
    /// <param name="from">The start of the window.</param>
    /// <param name="to">Its end. By default that is 28 years later, within which every date falls on every weekday.</param>
    /// <param name="expression">What the message calls the schedule.</param>
    /// <exception cref="ShouldAssertException">It has other times, or too many to compare them all.</exception>
    public static void ShouldHaveSameTimesAs(
        this ISchedule schedule,
        ISchedule expected,
        DateTimeOffset from,
        DateTimeOffset? to = null,
        [CallerArgumentExpression(nameof(schedule))] string? expression = null)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        ArgumentNullException.ThrowIfNull(expected);
        if (ScheduleComparison.OfTimes(expected, schedule, from, to) is not { IsNone: false } difference)
            return;
        throw new ShouldAssertException(new Figure(expression ?? "The schedule")
            .Note($"should have the same times as the other schedule from {TimeText.Readable(from)}")
            .Lines("but", [difference.Gained + difference.Lost > 0 ? $"it {difference}" : $"{difference}; give an earlier end"])
            .Lines("missing", Reasons(difference.FirstLost))
            .ToString());

        IEnumerable<string> Reasons(DateTimeOffset? lost) => lost is { } time
            ? Absence.Entries(schedule).Take(3).Select(entry => entry.Explain(time))
                .SelectMany(why => why.Details.Concat(why.Mismatches(TimePart.Both)).Select(line => $"  {line}").Prepend(why.Headline))
            : [];
    }
}
