using System.Collections.Concurrent;
using System.Reactive.Concurrency;
using System.Reactive.Linq;
using System.Threading.Channels;
using System.Threading.Tasks.Dataflow;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Polly;
using Polly.CircuitBreaker;
using Polly.Timeout;

namespace VirtualClock.Tests;

/// <summary>Async code that knows only a <see cref="TimeProvider"/>, and the seconds at which it must leave its marks.</summary>
public sealed record Scenario(string Name, string Expected, Func<TimeProvider, Action, Task> Body)
{
    /// <summary>Runs the body and gives its marks in the form of <see cref="Expected"/>.</summary>
    public async Task<string> PlayAsync(TimeProvider time)
    {
        var (start, marks) = (time.GetTimestamp(), new ConcurrentQueue<TimeSpan>());
        await Body(time, () => marks.Enqueue(time.GetElapsedTime(start))).ConfigureAwait(false);
        return string.Join(' ', marks.Select(mark => FormattableString.Invariant($"{mark.TotalSeconds}")));
    }

    public override string ToString() => Name;
}

/// <summary>The patterns that the tests run once and the stress command repeats.</summary>
public static class Scenarios
{
    public static IReadOnlyList<Scenario> All { get; } =
    [
        new("Task.Delay loop", "1 2 3 4 5", DelayLoop),
        new("ConfigureAwait(false), Task.Yield", "1 2 3", YieldOnPool),
        new("nested Task.Run", "1 3 6", NestedRuns),
        new("bounded channel", "0 0 2 2 4 4 6 8", BoundedChannel),
        new("SemaphoreSlim", "3 3 6 6 9", Semaphore),
        new("Parallel.ForEachAsync", "2 2 2 4 4 4 6", ParallelForEach),
        new("CancellationTokenSource timeout", "2 4 5 6", TokenTimeout),
        new("WaitAsync", "3 4 10", WaitAsync),
        new("PeriodicTimer in a Generic Host", "11 21 31 35", HostedService),
        new("Polly retry, timeout, breaker", "0 3 7 9 39", Resilience),
        new("Observable.FromAsync", "1 3 6", FromAsync),
        new("LongRunning task", "1 2 3 4", LongRunning),
        new("BlockingCollection consumer", "3 5 7", BlockingConsumer),
        new("Parallel.For and Task.Wait", "1 2", InlinedTasks),
        new("Dataflow", "2 2 4 4", Dataflow),
        new("ObserveOn the task pool", "1 2 3", ObserveOnPool),
    ];

    private static Task Wait(this TimeProvider time, int seconds, CancellationToken token = default) =>
        Task.Delay(TimeSpan.FromSeconds(seconds), time, token);

    private static async Task DelayLoop(TimeProvider time, Action mark)
    {
        for (var i = 0; i < 5; i++)
        {
            await time.Wait(1);
            mark();
        }
    }

    private static async Task YieldOnPool(TimeProvider time, Action mark)
    {
        for (var i = 0; i < 3; i++)
        {
            await time.Wait(1).ConfigureAwait(false);
            await Task.Yield();
            await Task.Yield();
            mark();
        }
    }

    private static Task NestedRuns(TimeProvider time, Action mark) => Task.Run(async () =>
    {
        await time.Wait(1);
        await Task.Run(async () =>
        {
            mark();
            await Task.Run(() => time.Wait(2));
            await Task.Run(mark);
        });
        await time.Wait(3);
        mark();
    });

    private static Task BoundedChannel(TimeProvider time, Action mark)
    {
        var channel = Channel.CreateBounded<int>(1);
        var producer = Task.Run(async () =>
        {
            for (var i = 0; i < 4; i++)
            {
                await channel.Writer.WriteAsync(i);
                mark();
            }
            channel.Writer.Complete();
        });
        var consumer = Task.Run(async () =>
        {
            await foreach (var _ in channel.Reader.ReadAllAsync())
            {
                await time.Wait(2);
                mark();
            }
        });
        return Task.WhenAll(producer, consumer);
    }

    private static async Task Semaphore(TimeProvider time, Action mark)
    {
        using var seats = new SemaphoreSlim(2);
        await Task.WhenAll(Enumerable.Range(0, 5).Select(async _ =>
        {
            await seats.WaitAsync().ConfigureAwait(false);
            await time.Wait(3).ConfigureAwait(false);
            mark();
            seats.Release();
        }));
    }

    private static Task ParallelForEach(TimeProvider time, Action mark) =>
        Parallel.ForEachAsync(Enumerable.Range(0, 7), new ParallelOptions { MaxDegreeOfParallelism = 3 }, async (_, token) =>
        {
            await time.Wait(2, token);
            mark();
        });

    private static async Task TokenTimeout(TimeProvider time, Action mark)
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(5), time);
        using var linked = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token);
        while (!linked.IsCancellationRequested)
        {
            await time.Wait(2, linked.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            mark();
        }
        await time.Wait(1);
        mark();
    }

    private static async Task WaitAsync(TimeProvider time, Action mark)
    {
        var slow = Task.Run(() => time.Wait(10));
        await slow.WaitAsync(TimeSpan.FromSeconds(3), time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        mark();
        await Task.Run(() => time.Wait(1)).WaitAsync(TimeSpan.FromSeconds(2), time);
        mark();
        await slow;
        mark();
    }

    private static async Task HostedService(TimeProvider time, Action mark)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddHostedService(_ => new Poller(time, mark));
        using var host = builder.Build();
        await host.StartAsync();
        await time.Wait(35);
        await host.StopAsync();
        mark();
    }

    // Three attempts time out after 2 s each, 1 s and 2 s apart. That opens the circuit, which refuses the fourth for 30 s.
    private static async Task Resilience(TimeProvider time, Action mark)
    {
        var pipeline = new ResiliencePipelineBuilder { TimeProvider = time }
            .AddRetry(new() { MaxRetryAttempts = 2, Delay = TimeSpan.FromSeconds(1), BackoffType = DelayBackoffType.Exponential })
            .AddCircuitBreaker(new() { MinimumThroughput = 3, FailureRatio = 1, BreakDuration = TimeSpan.FromSeconds(30) })
            .AddTimeout(TimeSpan.FromSeconds(2))
            .Build();
        try
        {
            await pipeline.ExecuteAsync(async token =>
            {
                mark();
                await time.Wait(60, token);
            });
        }
        catch (TimeoutRejectedException)
        {
            mark();
        }
        try
        {
            await pipeline.ExecuteAsync(async _ => await Task.Run(mark, CancellationToken.None));
        }
        catch (BrokenCircuitException)
        {
            await time.Wait(27);
        }
        await pipeline.ExecuteAsync(async _ => await Task.Run(mark, CancellationToken.None));
    }

    private static async Task FromAsync(TimeProvider time, Action mark) => await Enumerable.Range(1, 3)
        .Select(seconds => Observable.FromAsync(token => Task.Run(() => time.Wait(seconds, token), token)))
        .Concat()
        .Do(_ => mark());

    private static async Task LongRunning(TimeProvider time, Action mark)
    {
        await OnOwnThread(() =>
        {
            for (var i = 0; i < 3; i++)
            {
                time.Wait(1).Wait();
                mark();
            }
        });
        await Task.Factory.StartNew(() => time.Wait(1), default, TaskCreationOptions.LongRunning, TaskScheduler.Default).Unwrap();
        mark();
    }

    private static async Task BlockingConsumer(TimeProvider time, Action mark)
    {
        using var jobs = new BlockingCollection<int>();
        var consumer = OnOwnThread(() =>
        {
            foreach (var seconds in jobs.GetConsumingEnumerable())
            {
                time.Wait(seconds).GetAwaiter().GetResult();
                mark();
            }
        });
        for (var i = 0; i < 3; i++)
        {
            await time.Wait(1);
            jobs.Add(2);
        }
        jobs.CompleteAdding();
        await consumer;
    }

    private static async Task InlinedTasks(TimeProvider time, Action mark)
    {
        await time.Wait(1);
        await Task.Run(() =>
        {
            Parallel.For(0, 8, _ => Thread.SpinWait(10));
            Task.Run(mark).Wait();
        });
        await time.Wait(1);
        mark();
    }

    private static Task Dataflow(TimeProvider time, Action mark)
    {
        var slow = new TransformBlock<int, int>(
            async item =>
            {
                await time.Wait(2);
                return item;
            },
            new() { MaxDegreeOfParallelism = 2 });
        var sink = new ActionBlock<int>(_ => mark());
        slow.LinkTo(sink, new() { PropagateCompletion = true });
        for (var i = 0; i < 4; i++)
            slow.Post(i);
        slow.Complete();
        return sink.Completion;
    }

    private static async Task ObserveOnPool(TimeProvider time, Action mark) =>
        await Observable.Interval(TimeSpan.FromSeconds(1), time.AsScheduler()).ObserveOn(TaskPoolScheduler.Default).Take(3).Do(_ => mark());

    private static Task OnOwnThread(Action work) =>
        Task.Factory.StartNew(work, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private sealed class Poller(TimeProvider time, Action mark) : BackgroundService
    {
        protected override async Task ExecuteAsync(CancellationToken stoppingToken)
        {
            using var timer = new PeriodicTimer(TimeSpan.FromSeconds(10), time);
            while (await timer.WaitForNextTickAsync(stoppingToken))
            {
                await time.Wait(1, stoppingToken);
                mark();
            }
        }
    }
}
