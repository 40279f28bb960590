using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Quartz;
using Quartz.Extensibility;
using Quartz.Impl;
using Quartz.Serialization.SystemTextJson;

namespace VirtualClock.Quartz.Tests;

[Parallelizable]
public class JsonTests
{
    [Test]
    public void A_trigger_goes_on_from_its_place([Values(null, "second")] string? name)
    {
        using var bench = new Bench(Store.Memory);
        bench.Play(async () =>
        {
            await bench.Start(q => q.AddVirtualClockTriggers(), name);
            var serializer = bench.Services.GetRequiredKeyedService<IObjectSerializer>(name);
            var trigger = (IOperableTrigger)TriggerBuilder.Create(bench.Clock).WithIdentity("t").ForJob("job")
                .WithSchedule(Bench.File(Bench.Weekdays)).Build();
            trigger.ComputeFirstFireTimeUtc(null);
            trigger.Triggered(null);

            var copy = serializer.Deserialize<ITrigger>(serializer.Serialize(trigger))!;
            await bench.Scheduler.ScheduleJob(JobBuilder.Create<RecordingJob>().WithIdentity("job").Build(), copy);
            bench.Pass(10);
        });
        bench.Log.ShouldBe("daily Sun 09:00, daily Mon 09:00");
    }

    [Test]
    public void The_applications_own_registry_is_kept([Values] bool isFactory)
    {
        var (registry, services) = (new SystemTextJsonSerializerRegistry(), new ServiceCollection());
        _ = isFactory ? services.AddSingleton(_ => registry) : services.AddSingleton(registry);
        using var provider = services.AddQuartz(q => q.AddVirtualClockTriggers()).BuildServiceProvider();

        provider.GetRequiredService<SystemTextJsonSerializerRegistry>().ShouldBeSameAs(registry);
        var trigger = TriggerBuilder.Create().WithSchedule(Bench.File(Bench.Weekdays)).Build();
        Encoding.UTF8.GetString(new SystemTextJsonObjectSerializer(registry).Serialize(trigger)).ShouldContain("VirtualClockTrigger");
    }
}
