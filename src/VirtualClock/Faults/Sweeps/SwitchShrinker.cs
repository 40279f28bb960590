namespace VirtualClock;

/// <summary>Looks for the fewest switches with which a test still fails in the same way.</summary>
/// <param name="found">The run that failed.</param>
/// <param name="play">Runs the test.</param>
internal sealed class SwitchShrinker(SweepRun found, Func<ClockFaults, Task<SweepRun>> play)
{
    private const int MostRuns = 1000;
    private const long MostProgress = 1_000_000;
    private const long MostMilliseconds = 15_000;

    private readonly long _start = RunMonitor.Milliseconds;
    private SweepRun? _best;
    private long _progress;
    private int _runs;

    private bool MayGoOn => _runs < MostRuns && _progress < MostProgress && RunMonitor.Milliseconds - _start < MostMilliseconds;

    private List<TaskSwitch>? Fewest => (_best ?? found).Log.Switches;

    /// <summary>A failed run with listed switches, or null if no list makes the test fail.</summary>
    public async Task<SweepRun?> ShrinkAsync()
    {
        var search = new SwitchSearch(minorCost: 1);
        search.Extend((await TryAsync(search.Next()!).ConfigureAwait(false)).Log);
        if (_best is null && Fewest is { Count: > 0 } all)
            await TryAsync(all).ConfigureAwait(false);
        if (_best is not null)
            await DropAsync().ConfigureAwait(false);

        // The fewest may be other switches than those that chance has found.
        while (MayGoOn && search.Next() is { } switches && (_best is null || switches.Count < Fewest!.Count))
            search.Extend((await TryAsync(switches).ConfigureAwait(false)).Log);
        return _best;
    }

    // Takes out halves, then quarters and so on, and last each pair of neighbours and each single one.
    private async Task DropAsync()
    {
        for (var size = Math.Max(1, Fewest!.Count / 2); size > 0; size = size == 3 ? 2 : size / 2)
        {
            for (var start = 0; start < Fewest.Count && MayGoOn;)
            {
                var before = Fewest;
                await TryAsync([.. before.Take(start), .. before.Skip(start + size)]).ConfigureAwait(false);
                start = Fewest == before ? start + (size > 2 ? size : 1) : size == 1 ? 0 : start;
            }
        }
    }

    private async Task<SweepRun> TryAsync(List<TaskSwitch> switches)
    {
        var run = await play(found.Faults with { ExpectedChoices = 0, Switches = TaskSwitch.Write(switches) }).ConfigureAwait(false);
        (_runs, _progress) = (_runs + 1, _progress + run.Log.Progress);
        var isFewer = run.Log.Switches is { } made && (_best is null || made.Count < Fewest!.Count);
        if (isFewer && run.FailedLike(found) && run.Clock.IsRepeatable)
            _best = run;
        return run;
    }
}
