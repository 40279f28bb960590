using System.Collections;
using System.Collections.Concurrent;
using System.Reactive.Concurrency;
using System.Reactive.Linq;
using System.Reflection;

namespace VirtualClock.Testing;

/// <summary>
/// Looks through the operators behind a live Rx subscription for a wait that the test's clock does not move. It finds what no event
/// tells of: <c>Delay</c> on a thread of its own, work on a <c>TestScheduler</c>, and any timer outside a run.
/// </summary>
/// <remarks>It reads Rx's private fields. Where a version of Rx has others, it finds nothing.</remarks>
internal static class HiddenWaits
{
    private const int MostObjects = 5000;
    private const BindingFlags Declared = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly ConcurrentDictionary<Type, FieldInfo[]> Fields = [];

    /// <summary>The message for the first wait that would have ended within the span, or null.</summary>
    /// <param name="subscription">The subscription.</param>
    /// <param name="clock">The test's clock.</param>
    /// <param name="span">How long the test has listened, or claims to have.</param>
    /// <param name="withTimers">Whether to look for the timers that <see cref="Strays"/> sees better inside a run.</param>
    public static string? Find(object? subscription, VirtualTimeClock clock, TimeSpan span, bool withTimers) => clock.AllowRealTimers
        ? null
        : Parts(subscription).Select(part => WaitOf(part.Item, clock, withTimers) is var (wait, isReal) && wait < span
            ? Stray.Blame((part.Item as WorkItem)?.Name ?? part.Operator, wait, isReal)
            : null).FirstOrDefault(blame => blame is not null);

    /// <summary>The message for an <c>ObserveOn</c> that hands values to a raw thread, which no run can wait for; or null.</summary>
    public static string? FindThread(object? subscription) =>
        Parts(subscription).Any(part => Array.Exists(FieldsOf(part.Item.GetType()), field => field.Name == "_scheduler"
            && field.GetValue(part.Item) is (ISchedulerLongRunning or EventLoopScheduler) and not TaskPoolScheduler
            && !IsFollowed(field.GetValue(part.Item)!)
            && part.Item.GetType().Name.StartsWith("ObserveOn", StringComparison.Ordinal)))
            ? "Observable.ObserveOn hands the values to a thread of its own, which this test cannot wait for, so its silence proves " +
                "nothing.\nPass the test's clock to it, or TaskPoolScheduler.Default, which is followed."
            : null;

    // Ambient follows the threads that the test starts, but an event loop may have started its own before.
    private static bool IsFollowed(object scheduler) => CurrentRun.HasShims
        && (scheduler.GetType().GetField("_thread", Declared)?.GetValue(scheduler) is not Thread thread
            || TrackedThread.IsStartedByRun(thread));

    private static (TimeSpan Wait, bool IsReal)? WaitOf(object part, VirtualTimeClock clock, bool withTimers) => part switch
    {
        IScheduledItem<long> work when Read(work, "_scheduler") is VirtualTimeSchedulerBase<long, long> other && work.DueTime > other.Clock
            && Read(work, "IsCanceled") is not true => (new TimeSpan(work.DueTime - other.Clock), false),
        IScheduledItem<DateTimeOffset> work when Read(work, "_scheduler") is HistoricalSchedulerBase other && work.DueTime > other.Clock
            && Read(work, "IsCanceled") is not true => (work.DueTime - other.Clock, false),
        WorkItem work when withTimers && work.Timeline is { } other && other != clock.Timeline && other.Now == 0
            && other.DueOf(work) is var due and not Timeline.Never => (new TimeSpan(due), false),
        Timer timer when withTimers && Strays.ArmedFor(timer) is { } wait => (wait, true),
        _ when part.GetType().Name == "L" && WorkNames.Operation(part.GetType()) == "Observable.Delay"
            && Read(part, "_delay") is TimeSpan delay => (delay, true),
        _ => null,
    };

    // Each object that the subscription holds, with the nearest operator on the way to it.
    private static IEnumerable<(object Item, string Operator)> Parts(object? subscription)
    {
        var (seen, next) = (new HashSet<object>(ReferenceEqualityComparer.Instance), new Queue<(object?, string)>());
        for (next.Enqueue((subscription, "A timer")); next.TryDequeue(out var entry) && seen.Count < MostObjects;)
        {
            if (entry is not ({ } part, var name) || !seen.Add(part))
                continue;
            name = part is IDisposable ? WorkNames.Operation(part.GetType()) ?? name : name;
            yield return (part, name);
            var inner = part is IEnumerable<IDisposable> several ? Snapshot(several)
                : FieldsOf(part.GetType()).Select(field => field.GetValue(part));
            foreach (var each in inner)
                next.Enqueue((each, name));
        }
    }

    private static object?[] Snapshot(IEnumerable several)
    {
        try
        {
            return [.. several];
        }
        catch (InvalidOperationException)
        {
            return [];    // A thread outside the run is changing it.
        }
    }

    private static object? Read(object part, string name) =>
        Array.Find(FieldsOf(part.GetType()), field => field.Name == name)?.GetValue(part)
        ?? part.GetType().GetProperty(name)?.GetValue(part);

    // Only Rx's own objects are opened, and of those not the ones that other subscriptions share.
    private static FieldInfo[] FieldsOf(Type type) => Fields.GetOrAdd(type, static type =>
    {
        List<FieldInfo> fields = [];
        if (type.IsAssignableTo(typeof(IScheduler)) || type.Name.EndsWith("Subject`1", StringComparison.Ordinal))
            return [];
        for (var part = type; part?.Assembly == typeof(Observable).Assembly; part = part.BaseType)
            fields.AddRange(part.GetFields(Declared).Where(field => !field.FieldType.IsPrimitive && !field.FieldType.IsEnum));
        return [.. fields];
    });
}
