using VirtualClock;
using VirtualClock.Ambient.Tests;

if (args is ["costs"])
    Costs.Print();
else
    Contest.Run(Console.Out, Explore);

static int? Explore(Func<Task> test, int runs)
{
    try
    {
        FaultSweep.Run(runs, _ => test());
        return null;
    }
    catch (FaultSweepException failure)
    {
        return failure.Faults.Seed;
    }
}
