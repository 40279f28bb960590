using Quartz;
using VirtualClock.Schedules;

namespace VirtualClock.Quartz;

/// <summary>What a trigger has yet to fire.</summary>
/// <param name="Schedule">Its entries.</param>
/// <param name="Last">What it fired last.</param>
/// <param name="Start">The first instant that counts.</param>
/// <param name="End">The first instant that no longer counts.</param>
/// <param name="Calendar">The times that Quartz leaves out.</param>
/// <param name="Missed">What becomes of late occurrences.</param>
/// <param name="Grace">How late one may be under <see cref="MissedOccurrences.None"/>.</param>
internal sealed record Firings(
    StoredSchedule Schedule,
    Place? Last,
    DateTimeOffset Start,
    DateTimeOffset End,
    ICalendar? Calendar,
    MissedOccurrences Missed,
    TimeSpan Grace)
{
    // A calendar cannot say that it excludes everything, so the search gives up as Quartz's own triggers do.
    private static readonly TimeSpan Horizon = TimeSpan.FromDays(100 * 365);

    // The search holds the store's lock. So after this many it ends with a dropped firing, and goes on when that one's time has come.
    private const int MostExcluded = 1_000_000;

    /// <summary>The next to fire, as seen at a time: what is overdue then follows the missed policy.</summary>
    public Place? Pending(DateTimeOffset now)
    {
        Place? pending = null;
        foreach (var schedule in Schedule.ById)
        {
            if (FirstKept(schedule, now) is { } place && pending?.IsAfter(place) != false)
                pending = place;
        }
        return pending;
    }

    /// <summary>Whether the next is due already, and is not one that the missed policy prefers to the last.</summary>
    public bool IsBehind(DateTimeOffset now) => Pending(now) is { } next
        && (next.At == Last?.At || (next.At <= now && (Missed == MissedOccurrences.All || next.Id != Last?.Id)));

    private Place? FirstKept(ISchedule schedule, DateTimeOffset now)
    {
        var first = First(schedule, Last?.At > Start ? Last.Value.At : Start);
        if (first is not { } late || late.At >= now || Missed == MissedOccurrences.All)
            return first;

        // An instant that has begun is finished, however long its first job takes.
        if (Last is { IsDropped: false } last && last.At == late.At && (last.Id == late.Id || Missed == MissedOccurrences.None))
            return late;
        var from = Missed == MissedOccurrences.None && now - late.At > Grace ? now - Grace : late.At;
        return First(schedule, LatestBy(schedule, now, from));
    }

    // The calendar is asked about each occurrence. Its GetNextIncludedTimeUtc skips included times when calendars are stacked.
    private Place? First(ISchedule schedule, DateTimeOffset from)
    {
        var excluded = 0;
        foreach (var place in Place.Of(from < End ? schedule.Occurrences(from, End) : []))
        {
            if (Last is { } last && !place.IsAfter(last))
                continue;
            if (Includes(place.At))
                return place;
            if (place.At - from > Horizon)
                return null;
            if (++excluded == MostExcluded)
                return place with { IsDropped = true };
        }
        return null;
    }

    private DateTimeOffset LatestBy(ISchedule schedule, DateTimeOffset now, DateTimeOffset first)
    {
        for (var before = now < End ? now.AddTicks(1) : End; schedule.Previous(before)?.At is { } at && at > first; before = at)
        {
            if (Includes(at))
                return at;
        }
        return first;
    }

    private bool Includes(DateTimeOffset time) => Calendar?.IsTimeIncluded(time) != false;
}
