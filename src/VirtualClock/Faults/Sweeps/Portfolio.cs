namespace VirtualClock;

/// <summary>Decides which strategy each seed of a sweep gets. Skew changes none of that, so it can only add to what is found.</summary>
internal sealed class Portfolio
{
    // Chance finds most races within a few runs. The systematic search then gets every second seed, for as long as it has new orders.
    private const int SeedsOfPureChance = 16;

    private static readonly FaultStrategy[] Round =
    [
        FaultStrategy.Shuffle, FaultStrategy.RandomWalk, FaultStrategy.Priorities, FaultStrategy.LateTimers, FaultStrategy.Priorities,
        FaultStrategy.RandomWalk, FaultStrategy.Priorities,
    ];

    // Minor points are many, and would keep the search from ever reaching a third switch.
    private readonly SwitchSearch _search = new(minorCost: 3.5);
    private int _expectedChoices;

    public ClockFaults Exact(int seed) => seed > SeedsOfPureChance && seed % 2 == 0 && _search.Next() is { } switches
        ? new(seed) { Strategy = FaultStrategy.Systematic, Switches = TaskSwitch.Write(switches) }
        : ByChance(seed, TimeSpan.Zero);

    public ClockFaults ByChance(int seed, TimeSpan maxSkew)
    {
        var strategy = Round[(seed - 1) % Round.Length];
        return new(seed, maxSkew) { Strategy = strategy, ExpectedChoices = strategy == FaultStrategy.Priorities ? _expectedChoices : 0 };
    }

    /// <summary>Is told of each run of <see cref="Exact"/> faults.</summary>
    public void Learn(SweepRun run)
    {
        if (run.Faults.Strategy == FaultStrategy.Systematic)
            _search.Extend(run.Log);
        else if (run.Faults.Strategy == FaultStrategy.RandomWalk)
            _expectedChoices = Math.Max(run.Log.Choices, _expectedChoices * 3 / 4);
    }
}
