using System.Diagnostics;
using Microsoft.Extensions.Time.Testing;
using VirtualClock.Tests;

namespace VirtualClock.Stress;

/// <summary>Each trial prints a line for each scenario, and returns how many runs went wrong.</summary>
internal sealed class Trials(int repeats, string name)
{
    public const int Callers = 4;
    public const string PrintSeeds = "print-seeds";

    private const string NotRepeatable = "not repeatable";

#if WITH_AMBIENT
    private static readonly IReadOnlyList<Ordering> AllOrderings = [.. Orderings.All, .. ThreadOrderings.All];
#else
    private static readonly IReadOnlyList<Ordering> AllOrderings = Orderings.All;
#endif

    public int Timestamps() => Chosen(Scenarios.All).Sum(scenario =>
        Report(scenario, Repeat(_ => OnVirtualClock(scenario)).Where(result => result != scenario.Expected), scenario.Expected));

    public int Peer() => Chosen(Scenarios.All).Sum(scenario =>
        Report(scenario, Repeat(_ => OnFakeTimeProvider(scenario)).Where(result => result != scenario.Expected), null));

    public int Orders() => Chosen(AllOrderings).Sum(ordering =>
    {
        var orders = Repeat(_ => ordering.Play());
        var usual = orders.GroupBy(order => order).MaxBy(group => group.Count())!.Key;
        return Report(ordering, orders.Where(order => order != usual || order.Contains(NotRepeatable)), usual);
    });

    public int Seeds()
    {
        var (here, again) = (Repeat(OrderOfSeed), Repeat(OrderOfSeed));
        var start = new ProcessStartInfo(Environment.ProcessPath!) { RedirectStandardOutput = true };
        if (Path.GetFileNameWithoutExtension(start.FileName) == "dotnet")
            start.ArgumentList.Add(typeof(Trials).Assembly.Location);
        Array.ForEach([PrintSeeds, $"{repeats}", name], start.ArgumentList.Add);
        using var other = Process.Start(start)!;
        var there = other.StandardOutput.ReadToEnd().Split(Environment.NewLine);
        Console.WriteLine($"  {here.Distinct().Count():N0} different orders");
        return Report("replayed here", Differences(again), "") + Report("replayed in another process", Differences(there), "");

        IEnumerable<string> Differences(string[] replay) => Enumerable.Range(0, repeats)
            .Where(seed => here[seed] != replay.ElementAtOrDefault(seed) || here[seed].Contains(NotRepeatable))
            .Select(seed => $"seed {seed}: {here[seed]}, then {replay.ElementAtOrDefault(seed)}");
    }

    public int PrintOrdersOfSeeds()
    {
        Array.ForEach(Repeat(OrderOfSeed), Console.WriteLine);
        return 0;
    }

    public int Foreign()
    {
        var (runs, offThePool, played) = (new int[repeats * 500], 0, 0);
        using var left = new CountdownEvent(runs.Length);
        var players = Enumerable.Range(0, 16).Select(player => new Thread(() =>
        {
            while (!left.IsSet)
                AllOrderings[Interlocked.Increment(ref played) % AllOrderings.Count].Play();
        })).ToList();
        players.ForEach(player => player.Start());
        for (var i = 0; i < runs.Length; i++)
        {
            ThreadPool.UnsafeQueueUserWorkItem(
                index =>
                {
                    Interlocked.Add(ref offThePool, Thread.CurrentThread.IsThreadPoolThread ? 0 : 1);
                    if (Interlocked.Increment(ref runs[index]) == 1)
                        left.Signal();
                },
                i,
                preferLocal: false);
        }
        if (!left.Wait(TimeSpan.FromMinutes(10)))
            left.Signal(left.CurrentCount);
        players.ForEach(player => player.Join());
        Console.WriteLine($"  {runs.Length:N0} items beside {played:N0} runs; {offThePool} ran off the pool");
        return runs.Count(count => count != 1) + offThePool;
    }

    private static int Report(object scenario, IEnumerable<string> results, string? expected)
    {
        var wrong = results.ToList();
        Console.WriteLine($"  {scenario,-36}{wrong.Count,6:N0}");
        foreach (var result in wrong.Distinct().Take(expected is null ? 0 : 3))
            Console.Error.WriteLine(expected is "" ? result : $"expected {expected}, got {result}");
        return wrong.Count;
    }

    private static string OnVirtualClock(Scenario scenario)
    {
        var clock = new VirtualTimeClock();
        return clock.Run(() => scenario.PlayAsync(clock));
    }

    // Every scenario's timers fall on whole seconds, so these steps miss none. What goes wrong is work that lags behind the loop.
    private static string OnFakeTimeProvider(Scenario scenario)
    {
        var time = new FakeTimeProvider();
        var playing = scenario.PlayAsync(time);
        for (var second = 0; second < 10_000 && !playing.IsCompleted; second++)
        {
            time.Advance(TimeSpan.FromSeconds(1));
            if (second > 60)
                Task.WaitAny([playing], millisecondsTimeout: 1);    // Already wrong; let it finish, so that it does not disturb the next.
        }
        return playing.IsCompleted ? playing.Result : "unfinished";
    }

    private string OrderOfSeed(int seed) => Chosen(AllOrderings) is var orderings ? orderings[seed % orderings.Count].Play(seed) : "";

    private List<T> Chosen<T>(IReadOnlyList<T> all) =>
        all.Where(each => $"{each}".Contains(name, StringComparison.OrdinalIgnoreCase)).ToList() is [_, ..] chosen
            ? chosen
            : throw new KeyNotFoundException($"No scenario has '{name}' in its name. There are: {string.Join("; ", all)}");

    private string[] Repeat(Func<int, string> play)
    {
        var (started, results) = (0, new string[repeats]);
        void Call()
        {
            for (int index; (index = Interlocked.Increment(ref started) - 1) < repeats;)
            {
                try
                {
                    results[index] = play(index);
                }
                catch (Exception error)
                {
                    results[index] = $"{NotRepeatable}: {error}".ReplaceLineEndings(" ");
                }
            }
        }

        // Half of the callers are pool threads, as in an async test, and half have a thread of their own.
        Task.WaitAll(Enumerable.Range(0, Callers).Select(caller => Task.Factory.StartNew(
            Call, default, caller % 2 == 0 ? TaskCreationOptions.LongRunning : TaskCreationOptions.None, TaskScheduler.Default)).ToArray());
        return results;
    }
}
