using System.Collections.Concurrent;
using System.Reactive.Concurrency;
using System.Reactive.Linq;
using VirtualClock.Tests;

namespace VirtualClock.Stress;

/// <summary>Threads and locks, whose marks come in one order only with VirtualClock.Ambient.</summary>
internal static class ThreadOrderings
{
    public static IReadOnlyList<Ordering> All { get; } =
    [
        new("threads and a lock", (_, mark) => With(new object(), (gate, id) =>
        {
            lock (gate)
                Thread.Sleep(1);
            mark(id);
        })),
        new("Monitor.Wait", (_, mark) => With(new int[1], (turn, id) =>
        {
            lock (turn)
            {
                for (mark(id); turn[0] % 4 != 3 - id; mark(id))
                    Monitor.Wait(turn);
                turn[0]++;
                Monitor.PulseAll(turn);
            }
        })),
        new("a blocking semaphore", (_, mark) => With(new SemaphoreSlim(2), (seats, id) =>
        {
            seats.Wait();
            Thread.Sleep(1);
            mark(id);
            seats.Release();
        })),
        new("ReaderWriterLockSlim", (_, mark) => With(new ReaderWriterLockSlim(), (gate, id) =>
        {
            (id == 1 ? gate.EnterWriteLock : new Action(gate.EnterReadLock))();
            Thread.Sleep(1);
            mark(id);
            (id == 1 ? gate.ExitWriteLock : new Action(gate.ExitReadLock))();
        })),
        new("BlockingCollection", (_, mark) => With(new BlockingCollection<int>(1), (jobs, id) =>
        {
            if (id < 2)
                jobs.Add(id);
            else
                mark(id * 10 + jobs.Take());
        })),
        new("Barrier", (_, mark) => With(new Barrier(4), (barrier, id) =>
        {
            barrier.SignalAndWait();
            mark(id);
        })),
        new("Parallel.For", (_, mark) => Task.Run(() => Parallel.For(0, 6, new() { MaxDegreeOfParallelism = 3 }, id =>
        {
            Thread.Sleep(1);
            mark(id);
        }))),
        new("Rx's threads", async (_, mark) => await Observable.Range(0, 3)
            .SelectMany(id => Observable.Interval(TimeSpan.FromSeconds(1), NewThreadScheduler.Default).Take(2).Select(_ => id))
            .Do(mark)),
    ];

    // Four threads share something, and each does its part twice.
    private static Task With<T>(T shared, Action<T, int> part)
    {
        var threads = Enumerable.Range(0, 4).Select(id => new Thread(() => Array.ForEach([id, id], each => part(shared, each)))).ToList();
        threads.ForEach(thread => thread.Start());
        threads.ForEach(thread => thread.Join());
        return Task.CompletedTask;
    }
}
