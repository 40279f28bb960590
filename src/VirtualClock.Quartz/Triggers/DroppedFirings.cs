using Quartz;

namespace VirtualClock.Quartz;

/// <summary>Keeps the job of a dropped firing from running. A trigger cannot refuse to fire; only a listener can stop it.</summary>
internal sealed class DroppedFirings : ITriggerListener
{
    public string Name => "VirtualClock";

    public ValueTask<bool> VetoJobExecution(
        ITrigger trigger, IJobExecutionContext context, CancellationToken cancellationToken = default) =>
        new(trigger is ScheduleTrigger && Place.In(trigger.JobDataMap) is { IsDropped: true });
}
