// Repeats async scenarios, several runs at a time while every core is kept busy, and counts the runs that went wrong.
using System.Diagnostics;
using System.Globalization;
using VirtualClock.Stress;

const string Usage = """
    usage: VirtualClock.Stress [trial] [repeats (2000)] [part of a scenario's name]
      times     wrong timestamps (the default)
      peer      the same under FakeTimeProvider
      order     how many orders the runs of a scenario have
      seeds     whether each seed replays, here and in another process
      foreign   whether 500 times that many foreign pool items each run once, outside the runs
    """;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
var (trial, rest) = args is [var first, .. var others] && !char.IsDigit(first.FirstOrDefault()) ? (first, others) : ("times", args);
var (repeats, name) = (2000, rest.ElementAtOrDefault(1) ?? "");
Func<Trials, int>? run = trial switch
{
    "times" => trials => trials.Timestamps(),
    "peer" => trials => trials.Peer(),
    "order" => trials => trials.Orders(),
    "seeds" => trials => trials.Seeds(),
    "foreign" => trials => trials.Foreign(),
    Trials.PrintSeeds => trials => trials.PrintOrdersOfSeeds(),
    _ => null,
};
if (run is null || rest.Length > 2 || (rest.Length > 0 && (!int.TryParse(rest[0], out repeats) || repeats < 1)))
{
    Console.Error.WriteLine(Usage);
    return 2;
}
if (trial == Trials.PrintSeeds)
    return run(new Trials(repeats, name));

// DOTNET_PROCESSOR_COUNT sizes the pool for a larger machine. The load stays that of a small one.
var busyCores = Math.Min(Environment.ProcessorCount, Environment.GetEnvironmentVariable("DOTNET_PROCESSOR_COUNT") is null ? 64 : 2);
for (var core = 0; core < busyCores; core++)
    new Thread(Spin) { IsBackground = true }.Start();

Console.WriteLine($"{trial}: {repeats:N0} each, {Trials.Callers} at a time, {busyCores} cores kept busy, .NET {Environment.Version}");
var watch = Stopwatch.StartNew();
try
{
    var wrong = run(new Trials(repeats, name));
    Console.WriteLine($"{wrong:N0} wrong ({watch.Elapsed.TotalSeconds:N0} s)");
    return wrong == 0 || trial == "peer" ? 0 : 1;
}
catch (KeyNotFoundException unknown)
{
    Console.Error.WriteLine(unknown.Message);
    return 2;
}

// Not Thread.SpinWait, which on .NET 8 can keep a garbage collection waiting for seconds.
static void Spin()
{
    for (var turns = 0; ;)
        Volatile.Write(ref turns, turns + 1);
}
