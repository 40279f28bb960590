namespace VirtualClock.Testing;

/// <summary>Makes a failing run smaller until no event, gap or value can be taken away.</summary>
/// <param name="referee">Plays the candidates.</param>
/// <param name="generator">Draws small scenarios, for a failure that no single step leads to.</param>
/// <param name="frame">The length of a frame.</param>
internal sealed class Shrinker(Referee referee, ScenarioGenerator generator, long frame)
{
    private const int OtherTaskOrders = 6;
    private const int OrdersOfModel = 12;
    private const int FewEvents = 3;
    private const int SmallDraws = 600;

    // The limit counts work and never time, so that the result is the same on every machine.
    private const int MostEffort = 10_000;
    private const int EventsInEffort = 40;
    private const int EffortOfSpinning = 100;
    private const int EffortOfStalling = MostEffort / 2;

    private int _effort;

    /// <summary>Whether it stopped at its limit, so that a smaller failure may exist.</summary>
    public bool HasGivenUp => _effort >= MostEffort;

    public async Task<Trial> ShrinkAsync(Trial failed)
    {
        Spend(failed);
        for (var smaller = failed; smaller is not null; smaller = await DrawSmallerAsync(failed.Played).ConfigureAwait(false))
            failed = await SimplestAsync(smaller).ConfigureAwait(false);
        return failed;
    }

    // One kind of step is taken for as long as it helps, and then the next, until none helps.
    private async Task<Trial> SimplestAsync(Trial failed)
    {
        for (var (kind, inVain) = (0, 0); inVain < Simplifications.KindCount && !HasGivenUp;)
        {
            if (await SimplerAsync(failed.Played, kind).ConfigureAwait(false) is { } simpler)
                (failed, inVain) = (simpler, 0);
            else
                (kind, inVain) = ((kind + 1) % Simplifications.KindCount, inVain + 1);
        }
        return failed;
    }

    private async Task<Trial?> SimplerAsync(Scenario scenario, int kind)
    {
        foreach (var simpler in new Simplifications(scenario, frame).OfKind(kind).TakeWhile(_ => !HasGivenUp))
        {
            // With other events, the same seed means another order.
            for (var i = 0; i <= (simpler.TaskOrder is null ? 0 : OtherTaskOrders); i++)
            {
                var trial = new Trial(simpler with { TaskOrder = simpler.TaskOrder + i });
                if (await IsSmallerFailureAsync(trial, scenario).ConfigureAwait(false))
                    return trial;
            }
        }
        return null;
    }

    private async Task<Trial?> DrawSmallerAsync(Scenario scenario)
    {
        var events = scenario.EventCount;
        var canBeFew = scenario.Scripts.Sum(script => script.Limits.MinLength) < events - 1;
        for (var i = 0; i < SmallDraws && events > FewEvents && canBeFew && !HasGivenUp; i++)
        {
            generator.MostValues = 1 + i % FewEvents;
            var trial = new Trial(generator.Begin(), generator);
            if (await IsSmallerFailureAsync(trial, scenario).ConfigureAwait(false) && trial.Played.EventCount < events)
                return trial;
        }
        return null;
    }

    private async Task<bool> IsSmallerFailureAsync(Trial trial, Scenario known)
    {
        if (HasGivenUp)
            return false;
        var fails = await referee.FailsAsync(trial).ConfigureAwait(false);
        Spend(trial);
        return fails && trial.Played.Size.CompareTo(known.Size) < 0
            && !await referee.IsTieAsync(trial, OrdersOfModel).ConfigureAwait(false);
    }

    private void Spend(Trial trial) => _effort += trial.Error switch
    {
        RunStalledException => EffortOfStalling,
        StepBudgetExceededException => EffortOfSpinning,
        _ => 1 + trial.Inputs.Sum(input => input.Script.EventCount) / EventsInEffort,
    };
}
