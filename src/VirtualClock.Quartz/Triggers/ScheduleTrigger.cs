using Quartz;
using Quartz.Extensibility;
using Quartz.Impl.Triggers;

namespace VirtualClock.Quartz;

/// <summary>
/// Fires once for each occurrence of a schedule. The fire time only says when to run; which occurrence runs is worked out from the
/// <see cref="Place"/> of the last one, which Quartz stores in the same transaction as the firing.
/// </summary>
internal sealed class ScheduleTrigger : TriggerBase
{
    private const string RevisionKey = "VirtualClock.Revision";

    // How long before its time Quartz reserves a firing, by default.
    private static readonly TimeSpan Reservation = TimeSpan.FromSeconds(30);

    private StoredSchedule? _schedule;

    private ScheduleTrigger(StoredSchedule? schedule, MissedOccurrences missed)
    {
        (_schedule, MisfireInstructionCode) = (schedule, MisfireCodes.Of(missed));
        JobDataMap = [];
    }

    public StoredSchedule Schedule => _schedule
        ?? throw new JobPersistenceException($"trigger '{Key}' has lost its job data '{StoredSchedule.Key}'; schedule it again");

    public override DateTimeOffset? NextFireTimeUtc { get; set; }

    public override DateTimeOffset? PreviousFireTimeUtc { get; set; }

    public override bool MayFireAgain => NextFireTimeUtc is not null;

    public override DateTimeOffset? FinalFireTimeUtc =>
        (EndTimeUtc is not null || Schedule.File.Entries.All(entry => entry.End?.Instant is not null))
        && Schedule.File.Previous(End)?.At is { } last && last >= StartTimeUtc
            ? FireTimes.From(Schedule.File, last, StartTimeUtc, End).Last().Time
            : null;

    /// <summary>New data keeps the schedule and the state. A trigger that is being loaded has neither yet, and takes them.</summary>
    public override JobDataMap JobDataMap
    {
        get => base.JobDataMap;
        set
        {
            if (value.TryGetValue(RevisionKey, out var found) && found is Revision revision)
                Revise(revision);
            else if (_schedule is not null && NextFireTimeUtc is null && StoredSchedule.In(value) is { } old && old.Text != _schedule.Text)
                Takeover.Advance(base.JobDataMap, Now); // It is built from another trigger, with a new schedule.
            var (place, since) = (Place.In(base.JobDataMap), Takeover.In(base.JobDataMap));
            base.JobDataMap = new JobDataMap(value);
            base.JobDataMap.Remove(RevisionKey);
            place?.SaveTo(base.JobDataMap);
            if (since is not null)
                Takeover.Advance(base.JobDataMap, since.Value);
            if ((_schedule ??= StoredSchedule.In(value)) is { } schedule)
                base.JobDataMap[StoredSchedule.Key] = schedule.Text;
        }
    }

    protected override bool HasMillisecondPrecision => true;

    private MissedOccurrences Missed => MisfireCodes.Read(MisfireInstructionCode)!.Value;

    private DateTimeOffset End => EndTimeUtc < DateTimeOffset.MaxValue ? EndTimeUtc.Value.AddTicks(1) : DateTimeOffset.MaxValue;

    // Quartz clears the attempt of a retry that misfires, and saves no job data then. So that retry is marked by equal fire times.
    private bool IsRetrying => RetryAttempt > 0 || (NextFireTimeUtc is not null && NextFireTimeUtc == PreviousFireTimeUtc);

    // The base class keeps the scheduler's clock to itself, but hands it to its builder.
    private DateTimeOffset Now =>
        GetTriggerBuilder().WithSchedule(SimpleScheduleBuilder.Create()).EndAt(null).StartNow().Build().StartTimeUtc;

    public override IScheduleBuilder GetScheduleBuilder() => new Builder(_schedule, Missed);

    public override void Validate()
    {
        base.Validate();
        // Quartz does not tell a recovery which of two firings within a second failed. With one at a time, it is the last.
        if (OverlapPolicy == OverlapPolicy.Default)
            OverlapPolicy = OverlapPolicy.BufferOne;
    }

    public override DateTimeOffset? ComputeFirstFireTimeUtc(ICalendar? calendar)
    {
        Aim(calendar, Unused(StartTimeUtc));
        return NextFireTimeUtc;
    }

    public override DateTimeOffset? GetFireTimeAfter(DateTimeOffset? afterTime)
    {
        var after = afterTime ?? Now;
        return after < DateTimeOffset.MaxValue && FireTimes.From(Schedule.File, after.AddTicks(1), StartTimeUtc, End).Take(1).ToList()
            is [var next] ? next.Time : null;
    }

    public override void Triggered(ICalendar? calendar)
    {
        if (NextFireTimeUtc is not { } time)
            return;

        // Quartz fires a trigger that it has reserved however late it has become, so the missed policy is asked again. And if other zone
        // or holiday data set the time, nothing may be due at all.
        var unfired = Unfired(calendar);

        // A trigger that waited for an occurrence had passed over those before it, even if its calendar no longer excludes them.
        if (Missed == MissedOccurrences.All && time != PreviousFireTimeUtc?.AddTicks(1) && IsOccurrence(time))
            unfired = unfired with { Start = time > unfired.Start ? time : unfired.Start };
        var place = unfired.Pending(time) is { } due && due.At <= time
            ? due with { IsDropped = due.IsDropped || IsOvertaken(due) }
            : IsRetrying && unfired.Last is { } failed ? failed
            : new Place(time, time, Schedule.File.Entries[0].Id, IsDropped: true);
        place.SaveTo(JobDataMap);
        PreviousFireTimeUtc = time;

        // No two firings share a time, even for occurrences that do: a cluster's nodes tell by it whether another was first.
        Aim(calendar, time.AddTicks(1));

        bool IsOvertaken(Place due) => Missed != MissedOccurrences.All && Now is var now && now > time && unfired.Pending(now) != due;
    }

    // Quartz declines a retry that would come after the next fire time, which leaves none for a trigger that is behind. So that time is
    // hidden from it, unless the trigger may have fired again meanwhile: a retry runs for the place that is stored.
    public override SchedulerInstruction ExecutionComplete(IJobExecutionContext context, JobExecutionException? result)
    {
        var isHeld = OverlapPolicy == OverlapPolicy.BufferOne || context.JobDetail.ConcurrentExecutionDisallowed;
        if (result is null || !isHeld || NextFireTimeUtc is not { } next || !Unfired(context.Calendar).IsBehind(Now))
            return base.ExecutionComplete(context, result);
        NextFireTimeUtc = DateTimeOffset.MaxValue;
        var instruction = base.ExecutionComplete(context, result);
        if (instruction != SchedulerInstruction.RetryTrigger)
            NextFireTimeUtc = next;
        return instruction;
    }

    public override void RetryFired(ICalendar? calendar) => Aim(calendar, NextFireTimeUtc!.Value.AddTicks(1));

    public override void UpdateAfterMisfire(ICalendar? calendar)
    {
        var (now, wasRetrying) = (Now, IsRetrying);
        Aim(calendar, Missed == MissedOccurrences.All ? Unused(StartTimeUtc) : now);

        // If nothing later has come due, the failed occurrence is still the latest.
        if (wasRetrying && Missed == MissedOccurrences.Latest && !(NextFireTimeUtc <= now))
            NextFireTimeUtc = PreviousFireTimeUtc = now;
    }

    public override void UpdateWithNewCalendar(ICalendar calendar, TimeSpan misfireThreshold)
    {
        var (now, reserved) = (Now, NextFireTimeUtc);
        Revise(new Revision(Schedule, Missed, calendar, now));

        // Quartz still fires a time that it has reserved, and the in-memory store would count that firing as the next one.
        if (reserved > now && reserved - now <= Reservation && NextFireTimeUtc > reserved)
            NextFireTimeUtc = reserved;
    }

    /// <summary>Whether the stored fire time is not what the schedule gives, as after an update of zone or holiday data.</summary>
    public bool IsAimedWrong(ICalendar? calendar, DateTimeOffset now) =>
        !IsRetrying && NextFireTimeUtc is { } time && Unfired(calendar).Pending(time < now ? time : now)?.At is var at
        && (time > now ? at != time : !(at <= time));

    /// <summary>
    /// Job data that makes a stored trigger take this one's schedule. Quartz sets job data on the stored trigger and writes it back only
    /// if it has not fired meanwhile; replacing the trigger instead could undo another node's firing.
    /// </summary>
    public JobDataMap AsRevision(ICalendar? calendar, DateTimeOffset now) =>
        new(JobDataMap) { [RevisionKey] = new Revision(Schedule, Missed, calendar, now) };

    protected override bool ValidateMisfireInstruction(int misfireInstruction) => MisfireCodes.Read(misfireInstruction) is not null;

    // A trigger that replaces another has no place, but Quartz gives it the other's last fire time.
    private Firings Unfired(ICalendar? calendar)
    {
        var last = Place.In(JobDataMap);
        var start = Takeover.In(JobDataMap) is { } since && since > StartTimeUtc ? since : StartTimeUtc;
        start = last is null ? Unused(start) : start;
        return new Firings(Schedule, last, start, End, calendar, Missed, MisfireThreshold ?? StreamOptions.Default.Grace);
    }

    private bool IsOccurrence(DateTimeOffset time) => time < End && Schedule.File.Occurrences(time, time.AddTicks(1)).Any();

    private DateTimeOffset Unused(DateTimeOffset time) => PreviousFireTimeUtc >= time ? PreviousFireTimeUtc.Value.AddTicks(1) : time;

    private void Aim(ICalendar? calendar, DateTimeOffset earliest) =>
        NextFireTimeUtc = Unfired(calendar).Pending(earliest)?.At is { } at ? (at > earliest ? at : earliest).ToUniversalTime() : null;

    // The new schedule takes over now, or at the old one's first overdue occurrence. What it has before that was never missed.
    private void Revise(Revision revision)
    {
        var from = NextFireTimeUtc is { } time && time <= revision.Now ? FirstOverdue(time, revision.Calendar)
            : IsRetrying ? FirstOverdue(revision.Now, revision.Calendar)
            : revision.Now;
        (_schedule, MisfireInstructionCode) = (revision.Schedule, MisfireCodes.Of(revision.Missed));
        Takeover.Advance(JobDataMap, from);
        if (!IsRetrying)
            Aim(revision.Calendar, Unused(from));
    }

    private DateTimeOffset FirstOverdue(DateTimeOffset time, ICalendar? calendar)
    {
        try
        {
            var unfired = Unfired(calendar) with { Missed = Missed == MissedOccurrences.Latest ? MissedOccurrences.All : Missed };
            return unfired.Pending(time)?.At is { } at && at < time ? at : time;
        }
        catch (Exception error) when (error is FormatException or JobPersistenceException)
        {
            // The old schedule is unreadable, as after a rollback to an earlier release. Replacing it is the cure.
            return time;
        }
    }

    /// <param name="schedule">Null for a trigger that is being loaded.</param>
    /// <param name="missed">The missed policy.</param>
    internal sealed class Builder(StoredSchedule? schedule, MissedOccurrences missed) : IScheduleBuilder
    {
        public IMutableTrigger Build() => new ScheduleTrigger(schedule, missed);
    }

    private sealed record Revision(StoredSchedule Schedule, MissedOccurrences Missed, ICalendar? Calendar, DateTimeOffset Now);
}
