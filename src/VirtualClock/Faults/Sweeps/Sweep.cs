using System.Globalization;

namespace VirtualClock;

/// <summary>One call of <see cref="FaultSweep"/>: tries the seeds, and shrinks and tells the first failure.</summary>
/// <param name="seeds">How many to try.</param>
/// <param name="test">The user's delegate, for its name.</param>
/// <param name="maxSkew">If it is not zero, each seed runs once without it and once with it.</param>
/// <param name="newClock">Makes a clock.</param>
/// <param name="execute">Runs the test on a clock. If its tasks are complete at once, the sweep stays on the caller's thread.</param>
/// <param name="token">Ends the sweep.</param>
internal sealed class Sweep(
    int seeds, Delegate test, TimeSpan maxSkew, Func<ClockFaults, VirtualTimeClock> newClock, Func<VirtualTimeClock, Task> execute,
    CancellationToken token = default)
{
    private const int MostListedSwitches = 40;

    // A test that waits for what never comes would otherwise take the whole timeout at each step of shrinking.
    private static readonly TimeSpan StallWhileShrinking = TimeSpan.FromMilliseconds(250);

    private readonly SweepTally? _tally = SweepTally.Current;
    private ClockFaults? _passed;

    /// <summary>Whether the runs of the first seed keep a <see cref="Story"/>.</summary>
    public bool FollowsFirstSeed { get; init; }

    private string Name => field ??= WorkNames.Of(test.Method);

    public async Task RunAsync()
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(seeds, 1);
        var (portfolio, wasUsed) = (new Portfolio(), false);
        _ = portfolio.ByChance(1, maxSkew);    // A skew that is out of range is refused before any run.
        for (var seed = 1; seed <= seeds; seed++)
        {
            var run = await TryAsync(portfolio.Exact(seed)).ConfigureAwait(false);
            if (maxSkew != TimeSpan.Zero)
                await TryAsync(portfolio.ByChance(seed, maxSkew)).ConfigureAwait(false);
            portfolio.Learn(run);
            wasUsed |= run.Injector.WasUsed;
        }
        if (!wasUsed)
        {
            throw new InvalidOperationException(
                $"{Name} never used the clock that the sweep gave it, so all seeds were alike and nothing was tried. " +
                "Pass that clock to the code under test, instead of a clock of the test's own.");
        }
    }

    private async Task<SweepRun> TryAsync(ClockFaults faults)
    {
        var run = await PlayAsync(faults).ConfigureAwait(false);
        _tally?.Add(test, run.Log.Fingerprint);
        if (run.Error is not null)
            throw await ExplainAsync(run).ConfigureAwait(false);
        _passed ??= faults;
        return run;
    }

    private async Task<SweepRun> PlayAsync(ClockFaults faults, IEnumerable<long>? focus = null, TimeSpan? stallTimeout = null)
    {
        var clock = newClock(faults);
        var injector = clock.Timeline.Faults!;
        clock.StallTimeout = stallTimeout ?? clock.StallTimeout;
        injector.Log.Untried = faults.Switches is null ? null : [];
        if (_tally is not null)
            injector.Log.FollowTimers();
        if (focus is not null || (FollowsFirstSeed && faults.Seed == 1))
            injector.Story = new Story(clock.Timeline, injector.Log, [0, .. focus ?? []], Name);
        try
        {
            using (clock.Strays.Watch(() => true))
                await execute(clock).ConfigureAwait(false);
            return new(clock, clock.Strays.Blamed is { } stray ? new InvalidOperationException(stray.Blame()) : null);
        }
        catch (Exception error) when (error is not OperationCanceledException || !token.IsCancellationRequested)
        {
            return new(clock, error);
        }
        finally
        {
            clock.Leftovers.Discard();
        }
    }

    private async Task<FaultSweepException> ExplainAsync(SweepRun found)
    {
        var (shown, note) = (found, "");
        try
        {
            (shown, note) = await RepeatAsync(found).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (token.IsCancellationRequested)
        {
            // The failure matters more than that its telling was cut short.
        }
        var heading = string.Create(
            CultureInfo.InvariantCulture,
            $"The test failed with seed {found.Faults.Seed} of {seeds}. " +
            $"To replay it, create its clock with {{ Faults = {found.Faults} }}.");
        var steps = shown.Injector.Story?.Fold();
        var picture = steps is { Rows.Count: > 0 } ? InterleavingPicture.Save(test, steps, shown.Error!) : "";
        return new($"{heading}\n{FaultSweep.Doubt(found.Clock)}{note}{steps}{picture}{shown.Error!.Message}", shown.Faults, shown.Error);
    }

    // The run to show, which has a story if the failure repeats, and a line about it.
    private async Task<(SweepRun Run, string Note)> RepeatAsync(SweepRun found)
    {
        const string Advice = "Create all state inside the test, so that one run cannot affect the next.\n";
        var stallTimeout = found.HasTimedOut ? StallWhileShrinking : (TimeSpan?)null;
        if (found.Clock.IsRepeatable && found.Log.Choices > 0)
        {
            if (_passed is not null && (await PlayAsync(_passed).ConfigureAwait(false)).Error is not null)
                return (found, $"The first seed passed, but fails now. {Advice}");
            var shrinker = new SwitchShrinker(found, faults => PlayAsync(faults, null, stallTimeout));
            if (await shrinker.ShrinkAsync().ConfigureAwait(false) is { Log.Switches: { Count: <= MostListedSwitches } switches } smallest
                && await RetellAsync(smallest, smallest.Faults with { Switches = TaskSwitch.Write(switches) }).ConfigureAwait(false)
                    is { } shrunk)
            {
                var count = switches.Count == 1 ? "1 switch" : FormattableString.Invariant($"{switches.Count} switches");
                return (shrunk, $"It fails with {(switches.Count == 0 ? "no switch" : count)} too: {{ Faults = {shrunk.Faults} }}.\n");
            }
        }
        return await RetellAsync(found, found.Faults).ConfigureAwait(false) is { } again ? (again, "")
            : (found, found.Clock.IsRepeatable ? $"It did not fail in that way when it was run again. {Advice}" : "");
    }

    private async Task<SweepRun?> RetellAsync(SweepRun run, ClockFaults faults)
    {
        var again = await PlayAsync(faults, [.. run.Log.Moments.TakeLast(MostListedSwitches), run.Log.Progress]).ConfigureAwait(false);
        return again.FailedLike(run) ? again : null;
    }
}
