using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Quartz;
using Quartz.Serialization.SystemTextJson;
using Quartz.Serialization.SystemTextJson.Triggers;

namespace VirtualClock.Quartz;

/// <summary>Names the trigger's type to Quartz's JSON format. As in <see cref="TriggerRows"/>, the job data has all the rest.</summary>
internal sealed class TriggerJson : TriggerSerializer<ScheduleTrigger>
{
    public override string TriggerTypeName => "VirtualClockTrigger";

    /// <summary>Adds it to the container's registry, which may be Quartz's or one with the application's own serializers.</summary>
    public static void AddTo(IServiceCollection services)
    {
        var before = services.LastOrDefault(each => !each.IsKeyedService && each.ServiceType == typeof(SystemTextJsonSerializerRegistry));
        services.AddSingleton(provider =>
        {
            var registry = before?.ImplementationInstance ?? before?.ImplementationFactory?.Invoke(provider);
            return (registry as SystemTextJsonSerializerRegistry ?? new()).AddVirtualClockTriggers();
        });
    }

    public override IScheduleBuilder CreateScheduleBuilder(JsonElement jsonElement, JsonSerializerOptions options) =>
        new ScheduleTrigger.Builder(null, MissedOccurrences.All);

    protected override void SerializeFields(Utf8JsonWriter writer, ScheduleTrigger trigger, JsonSerializerOptions options)
    {
    }
}
