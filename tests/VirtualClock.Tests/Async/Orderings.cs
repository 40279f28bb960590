using System.Reactive.Concurrency;
using System.Reactive.Linq;
using System.Threading.Channels;
using System.Threading.Tasks.Dataflow;

namespace VirtualClock.Tests;

/// <summary>Async code whose marks come in any order on a real pool.</summary>
public sealed record Ordering(string Name, Func<TimeProvider, Action<int>, Task> Body)
{
    /// <summary>The marks of one run, in order.</summary>
    public string Play(int? seed = null)
    {
        var (clock, marks) = (new VirtualTimeClock { Faults = seed is { } value ? new ClockFaults(value) : null }, new Queue<int>());
        clock.Run(() => Body(clock, marks.Enqueue));
        return string.Join(' ', marks) + (clock.IsRepeatable ? "" : " (not repeatable)");
    }

    public override string ToString() => Name;
}

/// <summary>The kinds of work that the tests and the stress command expect in one order.</summary>
public static class Orderings
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    public static IReadOnlyList<Ordering> All { get; } =
    [
        new("Task.Run", (_, mark) => Each(6, id => Task.Run(() => mark(id)))),
        new("Task.Yield", (_, mark) => Each(4, id => Task.Run(() => Yielding(id, mark)))),
        new("posts to the context", (_, mark) => Each(4, id => Yielding(id, mark))),
        new("ConfigureAwait(false)", (time, mark) => Each(4, id => Delaying(time, id, mark))),
        new("channel", Channels),
        new("SemaphoreSlim", Semaphore),
        new("Parallel.ForEachAsync", ParallelForEach),
        new("Dataflow", Dataflow),
        new("Rx's task pool", RxTaskPool),
        new("ObserveOn the task pool", ObserveOn),
        new("QueueUserWorkItem", PoolCallbacks),
        new("ContinueWith", (time, mark) => Each(5, id => Task.Delay(Second, time).ContinueWith(_ => mark(id), TaskScheduler.Default))),
        new("Task.Wait", (time, mark) => Each(4, id => Task.Run(() => Blocking(time, id, mark)))),
    ];

    private static Task Each(int count, Func<int, Task> start) => Task.WhenAll(Enumerable.Range(0, count).Select(start));

    private static async Task Yielding(int id, Action<int> mark)
    {
        for (var i = 0; i < 3; i++)
        {
            await Task.Yield();
            mark(id);
        }
    }

    private static async Task Delaying(TimeProvider time, int id, Action<int> mark)
    {
        await Task.Delay(Second, time).ConfigureAwait(false);
        mark(id);
        await Task.Run(() => mark(id)).ConfigureAwait(false);
    }

    private static void Blocking(TimeProvider time, int id, Action<int> mark)
    {
        Delaying(time, id, mark).Wait();
        mark(id);
    }

    private static async Task Channels(TimeProvider time, Action<int> mark)
    {
        var channel = Channel.CreateBounded<int>(2);
        var readers = Each(2, reader => Task.Run(async () =>
        {
            await foreach (var item in channel.Reader.ReadAllAsync())
                mark(reader * 100 + item);
        }));
        await Each(3, writer => Task.Run(async () =>
        {
            for (var i = 0; i < 3; i++)
                await channel.Writer.WriteAsync(writer * 10 + i);
        }));
        channel.Writer.Complete();
        await readers;
    }

    private static async Task Semaphore(TimeProvider time, Action<int> mark)
    {
        using var seats = new SemaphoreSlim(2);
        await Each(5, id => Task.Run(async () =>
        {
            await seats.WaitAsync();
            await Yielding(id, mark);
            seats.Release();
        }));
    }

    private static Task ParallelForEach(TimeProvider time, Action<int> mark) => Parallel.ForEachAsync(
        Enumerable.Range(0, 6), new ParallelOptions { MaxDegreeOfParallelism = 3 }, async (id, _) => await Yielding(id, mark));

    private static Task Dataflow(TimeProvider time, Action<int> mark)
    {
        var first = new TransformBlock<int, int>(
            async id =>
            {
                await Yielding(id, mark);
                return id + 10;
            },
            new() { MaxDegreeOfParallelism = 3 });
        var second = new ActionBlock<int>(mark, new() { MaxDegreeOfParallelism = 2 });
        first.LinkTo(second, new() { PropagateCompletion = true });
        for (var id = 0; id < 4; id++)
            first.Post(id);
        first.Complete();
        return second.Completion;
    }

    private static async Task RxTaskPool(TimeProvider time, Action<int> mark) =>
        await Observable.Range(0, 6).SelectMany(id => Observable.Start(() => id, TaskPoolScheduler.Default)).Do(mark);

    private static async Task ObserveOn(TimeProvider time, Action<int> mark) => await Enumerable.Range(0, 3)
        .Select(id => Observable.Interval(Second, time.AsScheduler()).Take(2).Select(_ => id).ObserveOn(TaskPoolScheduler.Default))
        .Merge()
        .Do(mark);

    private static Task PoolCallbacks(TimeProvider time, Action<int> mark)
    {
        for (var id = 0; id < 6; id++)
            ThreadPool.QueueUserWorkItem(mark, id, preferLocal: id % 3 == 0);
        return Task.Delay(Second, time);
    }
}
