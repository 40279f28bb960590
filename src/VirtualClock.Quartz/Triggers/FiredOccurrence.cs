using System.Globalization;
using Quartz;
using VirtualClock.Schedules;

namespace VirtualClock.Quartz;

/// <summary>Finds the occurrence that a job runs for. A backfill and a recovery have triggers of their own, with our job data.</summary>
internal static class FiredOccurrence
{
    public static Occurrence? Of(IJobExecutionContext context)
    {
        var data = context.Trigger.JobDataMap;
        if (context.Trigger is ScheduleTrigger trigger)
            return Place.In(data)?.In(trigger.Schedule.File) ?? LastBy(context.ScheduledFireTimeUtc, trigger.Schedule);
        if (StoredSchedule.In(data) is not { } schedule)
            return null;
        return context.GetBackfillSlot() is { } slot ? Backfilled(slot, schedule) : context.Recovering ? Recovered(data, schedule) : null;
    }

    private static Occurrence? Backfilled(DateTimeOffset slot, StoredSchedule schedule) =>
        FireTimes.From(schedule.File, slot, DateTimeOffset.MinValue, slot.AddTicks(1))
            .Select(Occurrence? (firing) => firing.Occurrence).FirstOrDefault();

    // Quartz hands a recovery the failed trigger's data as it is now, and the time of the failed firing in whole seconds.
    // The trigger's place is still that of the failed firing, unless its firings may overlap.
    private static Occurrence? Recovered(JobDataMap data, StoredSchedule schedule)
    {
        if (!data.TryGetValue(SchedulerConstants.FailedJobOriginalTriggerScheduledFireTime, out var second))
            return null;
        var end = DateTimeOffset.Parse($"{second}", CultureInfo.InvariantCulture).AddTicks(TimeSpan.TicksPerSecond - 1);
        return Place.In(data) is { } place && place.At <= end ? place.In(schedule.File) : LastBy(end, schedule);
    }

    private static Occurrence? LastBy(DateTimeOffset? time, StoredSchedule schedule) =>
        time is { } end ? schedule.File.Previous(end.AddTicks(1)) : null;
}
