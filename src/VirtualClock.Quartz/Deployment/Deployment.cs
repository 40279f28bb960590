using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Quartz;
using Quartz.Extensibility;

namespace VirtualClock.Quartz;

/// <summary>
/// Brings a job's stored triggers in line with its schedule when the scheduler starts. Other nodes may be firing them, or deploying at
/// the same time, and a node may die half way: every step can be taken twice.
/// </summary>
internal sealed partial class Deployment(
    JobKey job,
    Func<TimeProvider, IEnumerable<ScheduleTrigger>> triggers,
    TriggerComparison comparison,
    ILogger logger,
    IHostApplicationLifetime? host) : ISchedulerPlugin
{
    private static readonly PauseDetails Revising = new() { Reason = "Its schedule is being changed", RequestedBy = "VirtualClock" };
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(200);

    private IScheduler _scheduler = null!;
    private bool _isRestart;

    private DateTimeOffset Now => _scheduler.TimeProvider.GetUtcNow();

    public async ValueTask Initialize(string pluginName, IScheduler scheduler, CancellationToken cancellationToken = default)
    {
        foreach (var trigger in triggers(scheduler.TimeProvider))
            Check(trigger);
        (_scheduler, _isRestart) = (scheduler, await scheduler.Exists(job, cancellationToken));
    }

    public async ValueTask Start(CancellationToken cancellationToken = default)
    {
        try
        {
            await Deploy(cancellationToken);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // Quartz's hosted service starts the scheduler in the background, and would leave the application running without one.
            LogFailed(job, error);
            host?.StopApplication();
            throw;
        }
    }

    private async Task Deploy(CancellationToken cancellationToken)
    {
        var stored = (await _scheduler.GetTriggersOfJob(job, cancellationToken))
            .OfType<ScheduleTrigger>().Where(trigger => trigger.Key.Group == job.Name).ToDictionary(trigger => trigger.Key);
        List<ScheduleTrigger> changed = [];
        foreach (var trigger in triggers(_scheduler.TimeProvider))
        {
            trigger.Validate();
            if (!stored.Remove(trigger.Key, out var old) || old.NextFireTimeUtc is null)
                await Add(trigger, cancellationToken);
            else if (!comparison.AreAlike(old, trigger) || old.IsAimedWrong(await CalendarOf(trigger, cancellationToken), Now)
                || await IsBeingRevised(old.Key, cancellationToken))
                changed.Add(trigger);
        }
        foreach (var key in stored.Keys)
        {
            await _scheduler.UnscheduleJob(key, cancellationToken);
            LogRemoved(key);
        }
        if (changed.Count > 0)
            await Revise(changed, cancellationToken);
    }

    private static void Check(ScheduleTrigger trigger)
    {
        if (trigger.EndTimeUtc is not null || !trigger.Continuation.IsNone)
        {
            throw new SchedulerConfigException(
                $"trigger '{trigger.Key}' has EndAt or StartAfter, which a later deployment could not change; "
                + "give the entry a begin and an end instead");
        }
    }

    private async Task Add(ScheduleTrigger trigger, CancellationToken token)
    {
        // Quartz deletes a trigger that has run out, so on a restart a missing one may have fired all that it has up to now.
        if (_isRestart && trigger.StartTimeUtc <= Now)
            trigger.StartTimeUtc = Now.AddTicks(1);
        if (trigger.ComputeFirstFireTimeUtc(await CalendarOf(trigger, token)) is null)
            LogOver(trigger.Key);
        else if ((await _scheduler.ScheduleTrigger(trigger, TriggerConflict.Keep, token)).Outcome != ScheduleOutcome.Kept)
            LogAdded(trigger.Key, trigger.NextFireTimeUtc);
    }

    private async Task Revise(List<ScheduleTrigger> changed, CancellationToken token)
    {
        foreach (var trigger in changed)
            await _scheduler.PauseTriggerWith(trigger.Key, Revising, token);
        await AwaitReservations([.. changed.Select(trigger => trigger.Key)], token);
        foreach (var trigger in changed)
        {
            await _scheduler.UpdateTriggerDetails(trigger.Key, UpdateTo(trigger, await CalendarOf(trigger, token)), token);
            await _scheduler.ResetTriggerFromErrorState(trigger.Key, token);
            if (await _scheduler.GetTrigger(trigger.Key, token) is { NextFireTimeUtc: null })
                await _scheduler.UnscheduleJob(trigger.Key, token);
            else if (await IsBeingRevised(trigger.Key, token))
                await _scheduler.ResumeTrigger(trigger.Key, token);
            LogChanged(trigger.Key);
        }
    }

    // A node reserves a trigger ahead of its time, and writes its own copy back when it fires. If it finds the trigger paused then, it
    // lets go; if it found it resumed, it could bring the old schedule back. A node that is late beyond our patience is dead.
    private async Task AwaitReservations(HashSet<TriggerKey> keys, CancellationToken token)
    {
        var query = new FireInstanceQuery
        {
            TriggerGroup = GroupMatcher<TriggerKey>.GroupEquals(job.Name),
            State = FireInstanceState.Acquired,
            Take = int.MaxValue,
        };
        var held = (await Reservations()).Where(each => keys.Contains(each.TriggerKey)).ToList();
        if (held.Count > 0)
            LogWaiting(held[0].TriggerKey, held[0].ScheduledFireTimeUtc);
        for (var began = Now; held.Exists(each => Now - Patience < began || Now - Patience < each.ScheduledFireTimeUtc);)
        {
            await Task.Delay(Poll, _scheduler.TimeProvider, token);
            held = [.. held.IntersectBy((await Reservations()).Select(each => each.FireInstanceId), each => each.FireInstanceId)];
        }

        async Task<IEnumerable<FireInstance>> Reservations() => (await _scheduler.QueryFireInstances(query, token)).Items;
    }

    private TriggerDetailsUpdate UpdateTo(ScheduleTrigger trigger, ICalendar? calendar) => new TriggerDetailsUpdate()
        .WithJobDataMap(trigger.AsRevision(calendar, Now))
        .WithMisfireThreshold(trigger.MisfireThreshold)
        .WithDescription(trigger.Description)
        .WithPriority(trigger.Priority)
        .WithCalendarName(trigger.CalendarName)
        .WithExecutionGroup(trigger.ExecutionGroup)
        .WithRetryPolicy(trigger.RetryPolicy)
        .WithOverlapPolicy(trigger.OverlapPolicy)
        .WithPreferredNode(trigger.PreferredNode);

    // A trigger that an operator paused keeps their reason, and so stays paused.
    private async Task<bool> IsBeingRevised(TriggerKey key, CancellationToken token) =>
        (await _scheduler.GetTriggerPause(key, token))?.RequestedBy == Revising.RequestedBy;

    private async Task<ICalendar?> CalendarOf(ScheduleTrigger trigger, CancellationToken token) =>
        trigger.CalendarName is { } name ? await _scheduler.GetCalendar(name, token) : null;

    [LoggerMessage(LogLevel.Critical, "The schedule of job {Job} could not be stored, so the scheduler does not start")]
    private partial void LogFailed(JobKey job, Exception error);

    [LoggerMessage(LogLevel.Information, "Added trigger {Trigger}, which first fires at {Time:O}")]
    private partial void LogAdded(TriggerKey trigger, DateTimeOffset? time);

    [LoggerMessage(LogLevel.Information, "Changed trigger {Trigger}")]
    private partial void LogChanged(TriggerKey trigger);

    [LoggerMessage(LogLevel.Information, "Removed trigger {Trigger}, whose entry is no longer in the schedule")]
    private partial void LogRemoved(TriggerKey trigger);

    [LoggerMessage(LogLevel.Warning, "Trigger {Trigger} is left out, because its entry has no further occurrence")]
    private partial void LogOver(TriggerKey trigger);

    [LoggerMessage(LogLevel.Information, "Waiting to change trigger {Trigger}, which another node has reserved until {Time:O}")]
    private partial void LogWaiting(TriggerKey trigger, DateTimeOffset? time);
}
