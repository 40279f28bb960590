using VirtualClock.Schedules;

namespace VirtualClock.Quartz;

/// <summary>A schedule as Quartz counts it, with a time for each firing: the occurrences of one instant are a tick apart.</summary>
internal static class FireTimes
{
    // Room for ten thousand occurrences of one instant.
    private static readonly TimeSpan Reach = TimeSpan.FromMilliseconds(1);

    /// <summary>The firings at or after a time, of the occurrences in [start, end).</summary>
    public static IEnumerable<(DateTimeOffset Time, Occurrence Occurrence)> From(
        ISchedule schedule, DateTimeOffset time, DateTimeOffset start, DateTimeOffset end)
    {
        var (from, last) = (time - start > Reach ? time - Reach : start, default(DateTimeOffset?));
        foreach (var occurrence in from < end ? schedule.Occurrences(from, end) : [])
        {
            last = last >= occurrence.At ? last.Value.AddTicks(1) : occurrence.At.ToUniversalTime();
            if (last >= time)
                yield return (last.Value, occurrence);
        }
    }
}
