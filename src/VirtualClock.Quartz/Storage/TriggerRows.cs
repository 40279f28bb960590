using Quartz.Extensibility;
using Quartz.Impl.AdoJobStore;

namespace VirtualClock.Quartz;

/// <summary>Names the trigger's type to a database store. The schedule and the place are in the job data, which Quartz stores.</summary>
internal sealed class TriggerRows : SimplePropertiesTriggerPersistenceDelegateBase
{
    public override bool CanHandleTriggerType(IOperableTrigger trigger) => trigger is ScheduleTrigger;

    public override string GetHandledTriggerTypeDiscriminator() => "VCLOCK";

    protected override SimplePropertiesTriggerProperties GetTriggerProperties(IOperableTrigger trigger) => new();

    protected override TriggerPropertyBundle GetTriggerPropertyBundle(SimplePropertiesTriggerProperties properties) =>
        new(new ScheduleTrigger.Builder(null, MissedOccurrences.All));
}
