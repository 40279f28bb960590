using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Quartz;
using Quartz.Extensibility;
using Quartz.Impl.AdoJobStore;
using Quartz.Serialization.SystemTextJson;
using VirtualClock.Schedules;

namespace VirtualClock.Quartz;

/// <summary>Runs schedules on Quartz.NET, which does the storing, locking and recovery.</summary>
public static class QuartzSchedules
{
    private const DynamicallyAccessedMemberTypes JobMembers = DynamicallyAccessedMemberTypes.PublicConstructors
        | DynamicallyAccessedMemberTypes.PublicProperties
        | DynamicallyAccessedMemberTypes.Interfaces;

    /// <summary>
    /// Registers a job with one trigger for each entry of a schedule. When the scheduler starts, the store is brought in line with the
    /// schedule: new entries get a trigger, changed ones go on from where they were, and the triggers of deleted ones are removed.
    /// </summary>
    /// <typeparam name="TJob">The job, which reads what it runs for with <see cref="GetOccurrence"/>.</typeparam>
    /// <param name="builder">Quartz's configuration.</param>
    /// <param name="name">The job's name and its triggers' group. A later deployment finds them by it, so keep it the same.</param>
    /// <param name="schedule">A schedule file, an entry, a Temporal spec or a merge of those.</param>
    /// <param name="missed">What becomes of occurrences whose time passed while they could not run.</param>
    /// <param name="trigger">Adds to each trigger, such as a retry policy or a priority.</param>
    /// <param name="job">Adds to the job, which is durable and requests recovery.</param>
    /// <exception cref="ArgumentException">The name is blank or taken, or the schedule cannot be stored.</exception>
    public static IQuartzBuilder ScheduleJob<[DynamicallyAccessedMembers(JobMembers)] TJob>(
        this IQuartzBuilder builder,
        string name,
        ISchedule schedule,
        MissedOccurrences missed = MissedOccurrences.All,
        Action<ITriggerConfigurator<TJob>>? trigger = null,
        Action<IJobConfigurator<TJob>>? job = null)
        where TJob : IJob
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        MisfireCodes.Of(missed);
        var entries = StoredSchedule.EntriesOf(schedule)
            .GroupBy(entry => entry.Id, (id, same) => (Key: TriggerNames.KeyOf(id, name), Schedule: StoredSchedule.Of(same))).ToList();
        if (!TryRegister(builder, name))
            throw new ArgumentException($"the name '{name}' is taken by another schedule; give each its own, or merge them", nameof(name));

        var key = new JobKey(name);
        builder.AddVirtualClockTriggers().AddJob<TJob>(detail =>
        {
            detail.RequestRecovery();
            job?.Invoke(detail);
            detail.WithIdentity(key).StoreDurably();
        });
        return builder.AddPlugin(
            services => new Deployment(
                key,
                Triggers,
                new TriggerComparison(services.GetRequiredService<IObjectSerializer>(), services.GetRequiredService<IJobInputSerializer>()),
                services.GetService<ILogger<Deployment>>() ?? NullLogger<Deployment>.Instance,
                services.GetService<IHostApplicationLifetime>()),
            $"VirtualClock:{name}");

        IEnumerable<ScheduleTrigger> Triggers(TimeProvider clock) => entries.Select(entry =>
        {
            var each = TriggerBuilder.Create<TJob>(clock);
            trigger?.Invoke(each);
            return (ScheduleTrigger)each.WithIdentity(entry.Key).ForJob(key)
                .WithSchedule(new ScheduleTrigger.Builder(entry.Schedule, missed)).Build();
        });
    }

    /// <summary>Makes a trigger fire once for each occurrence of a schedule, in order.</summary>
    /// <param name="trigger">Quartz's trigger builder.</param>
    /// <param name="schedule">A schedule file, an entry, a Temporal spec or a merge of those.</param>
    /// <param name="missed">What becomes of occurrences whose time passed while they could not run.</param>
    /// <remarks>A database store needs <see cref="AddVirtualClockTriggers(IQuartzBuilder)"/>.</remarks>
    /// <exception cref="ArgumentException">The schedule cannot be stored.</exception>
    public static TBuilder WithSchedule<TBuilder>(
        this TBuilder trigger, ISchedule schedule, MissedOccurrences missed = MissedOccurrences.All)
        where TBuilder : ITriggerConfigurator
    {
        ArgumentNullException.ThrowIfNull(trigger);
        MisfireCodes.Of(missed);
        trigger.WithSchedule(new ScheduleTrigger.Builder(StoredSchedule.Of(StoredSchedule.EntriesOf(schedule)), missed));
        return trigger;
    }

    /// <summary>
    /// Lets a database store and Quartz's JSON format read and write these triggers, and the missed policy drop a firing that Quartz has
    /// already reserved. <see cref="ScheduleJob"/> calls it. Every node of a cluster needs it before the first such trigger is stored.
    /// </summary>
    public static IQuartzBuilder AddVirtualClockTriggers(this IQuartzBuilder builder)
    {
        ArgumentNullException.ThrowIfNull(builder);
        if (!TryRegister(builder, name: null))
            return builder;
        builder.Services.TryAddEnumerable(string.IsNullOrEmpty(builder.SchedulerName)
            ? ServiceDescriptor.Singleton<ITriggerPersistenceDelegate, TriggerRows>()
            : ServiceDescriptor.KeyedSingleton<ITriggerPersistenceDelegate, TriggerRows>(builder.SchedulerName));
        TriggerJson.AddTo(builder.Services);
        return builder.AddTriggerListener(new DroppedFirings());
    }

    /// <summary>Lets a JSON registry that the application makes itself, such as an HTTP client's, read and write these triggers.</summary>
    public static SystemTextJsonSerializerRegistry AddVirtualClockTriggers(this SystemTextJsonSerializerRegistry registry)
    {
        ArgumentNullException.ThrowIfNull(registry);
        return registry.AddTriggerSerializer<ScheduleTrigger>(new TriggerJson());
    }

    /// <summary>
    /// The occurrence that a job runs for. It is the same in a retry, a recovery and a backfill, so its id and due time make an
    /// idempotency key.
    /// </summary>
    /// <exception cref="InvalidOperationException">No schedule fired the job.</exception>
    public static Occurrence GetOccurrence(this IJobExecutionContext context) => context.TryGetOccurrence(out var occurrence)
        ? occurrence
        : throw new InvalidOperationException(
            $"job '{context.JobDetail.Key}' was fired by trigger '{context.Trigger.Key}', which has no occurrence of a schedule; "
            + "call TryGetOccurrence in a job that also runs by hand or on other triggers");

    /// <summary>Like <see cref="GetOccurrence"/>, but false if the job was fired by hand or by another kind of trigger.</summary>
    public static bool TryGetOccurrence(this IJobExecutionContext context, out Occurrence occurrence)
    {
        ArgumentNullException.ThrowIfNull(context);
        var found = FiredOccurrence.Of(context);
        occurrence = found.GetValueOrDefault();
        return found is not null;
    }

    private static bool TryRegister(IQuartzBuilder builder, string? name)
    {
        var registration = new Registration(builder.SchedulerName, name);
        if (builder.Services.Any(service => !service.IsKeyedService && registration.Equals(service.ImplementationInstance)))
            return false;
        builder.Services.AddSingleton(registration);
        return true;
    }

    /// <summary>Marks a schedule's name as taken or, without one, a scheduler as prepared.</summary>
    private sealed record Registration(string Scheduler, string? Name);
}
