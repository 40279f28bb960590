// Repeats each async scenario, several runs at a time while every core is kept busy, and counts the runs with a wrong timestamp.
using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using Microsoft.Extensions.Time.Testing;
using VirtualClock;
using VirtualClock.Tests;

const int Callers = 4;
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
var repeats = 2000;
if (args.Length > 2 || (args.Length > 0 && (!int.TryParse(args[0], out repeats) || repeats < 1)))
{
    Console.Error.WriteLine("usage: VirtualClock.Stress [repeats (2000)] [part of a scenario's name]");
    return 2;
}
var scenarios = Scenarios.All.Where(each => each.Name.Contains(args.ElementAtOrDefault(1) ?? "", StringComparison.OrdinalIgnoreCase))
    .ToList();
if (scenarios.Count == 0)
{
    Console.Error.WriteLine($"No scenario has '{args[1]}' in its name. There are: {string.Join("; ", Scenarios.All)}");
    return 2;
}

for (var core = 0; core < Environment.ProcessorCount; core++)
    new Thread(Spin) { IsBackground = true }.Start();

Console.WriteLine($"Wrong runs of {repeats:N0}, {Callers} at a time, with {Environment.ProcessorCount} cores kept busy\n");
Console.WriteLine($"| {"Scenario",-34} | clock.Run | FakeTimeProvider |\n|{new string('-', 36)}|----------:|-----------------:|");
var watch = Stopwatch.StartNew();
var wrongInAll = 0;
foreach (var scenario in scenarios)
{
    var wrong = WrongResults(scenario, OnVirtualClock);
    Console.WriteLine($"| {scenario.Name,-34} | {wrong.Length,9:N0} | {WrongResults(scenario, OnFakeTimeProvider).Length,16:N0} |");
    foreach (var result in wrong.Distinct().Take(3))
        Console.Error.WriteLine($"expected {scenario.Expected}, got {result}");
    wrongInAll += wrong.Length;
}
Console.WriteLine($"\nclock.Run: {wrongInAll:N0} wrong of {repeats * scenarios.Count:N0} ({watch.Elapsed.TotalSeconds:N0} s in all)");
return wrongInAll == 0 ? 0 : 1;

string[] WrongResults(Scenario scenario, Func<Scenario, string> play)
{
    var (started, wrong) = (0, new ConcurrentQueue<string>());
    void Repeat()
    {
        while (Interlocked.Increment(ref started) <= repeats)
        {
            string result;
            try
            {
                result = play(scenario);
            }
            catch (Exception error)
            {
                result = error.ToString();
            }
            if (result != scenario.Expected)
                wrong.Enqueue(result);
        }
    }

    // Half of the callers are pool threads, as in an async test, and half have a thread of their own.
    Task.WaitAll(Enumerable.Range(0, Callers).Select(caller => Task.Factory.StartNew(
        Repeat, default, caller % 2 == 0 ? TaskCreationOptions.LongRunning : TaskCreationOptions.None, TaskScheduler.Default)));
    return [.. wrong];
}

static string OnVirtualClock(Scenario scenario)
{
    var clock = new VirtualTimeClock();
    return clock.Run(() => scenario.PlayAsync(clock));
}

// Every scenario's timers fall on whole seconds, so these steps miss none. What goes wrong is work that lags behind the loop.
static string OnFakeTimeProvider(Scenario scenario)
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

static void Spin()
{
    while (true)
        Thread.SpinWait(1000);
}
