using Quartz;
using Quartz.Extensibility;

namespace VirtualClock.Quartz;

/// <summary>Tells whether a stored trigger is still the one that the application declares.</summary>
internal sealed class TriggerComparison(IObjectSerializer serializer, IJobInputSerializer inputs)
{
    private static readonly string[] State = [Place.Key, Takeover.Key, SchedulerConstants.TraceParent, SchedulerConstants.TraceState];

    public bool AreAlike(ScheduleTrigger stored, ScheduleTrigger declared) =>
        Settings(stored).Equals(Settings(declared)) && AreAlike(Data(stored), Data(declared));

    private static object Settings(ScheduleTrigger t) => (
        t.MisfireInstructionCode, t.MisfireThreshold, t.Description, t.Priority, t.CalendarName, t.ExecutionGroup,
        t.RetryPolicy?.ToStoredString(), t.OverlapPolicy, t.PreferredNode.IsAutomatic ? PreferredNode.Auto : t.PreferredNode);

    // A database gives a Guid back as a string, and a small long as an int, so both sides go through its serializer.
    private bool AreAlike(JobDataMap stored, JobDataMap declared)
    {
        try
        {
            return stored.Equals(declared) || AsStored(stored).SequenceEqual(AsStored(declared));
        }
        catch (JsonSerializationException)
        {
            // The in-memory store takes any object, and a database will refuse this one with a message of its own.
            return false;
        }
    }

    private byte[] AsStored(JobDataMap data) => serializer.Serialize(serializer.Deserialize<JobDataMap>(serializer.Serialize(data))!);

    private JobDataMap Data(ScheduleTrigger trigger)
    {
        var data = new JobDataMap();
        foreach (var (key, value) in trigger.JobDataMap.ExceptBy(State, pair => pair.Key).OrderBy(pair => pair.Key, StringComparer.Ordinal))
            data[key] = key == SchedulerConstants.JobInput && value is not (null or string) ? inputs.Serialize(value) : value;
        return data;
    }
}
