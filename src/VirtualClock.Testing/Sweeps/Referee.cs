using System.Reactive;

namespace VirtualClock.Testing;

/// <summary>Plays trials, and tells a failure of the code from one that only the sweep's own arrangements have caused.</summary>
/// <param name="play">Runs the body once.</param>
internal sealed class Referee(Func<Trial, Task> play)
{
    private const int InstantsForSlowStreams = 2000;

    /// <summary>Plays a trial, and tells whether it shows a failure.</summary>
    public async Task<bool> FailsAsync(Trial trial)
    {
        await play(trial).ConfigureAwait(false);

        // A stream that was left as endless may only have been slow.
        if (trial.LeftEndlessAt is not null && trial.FailedOnly(ClaimKind.Whole) && trial.Error is not null)
            return await FailsAgainAsync(new Trial(trial.Played) { InstantsBeforeLeaving = InstantsForSlowStreams }).ConfigureAwait(false);

        if (trial.Error is null || !trial.FailedOnly(ClaimKind.Comparison))
            return trial.Error is not null;

        // A cold source queues its events when it is subscribed to, so a stream and its model may have met one instant in different orders.
        var fair = new Trial(trial.Played) { PutsSourcesFirst = true };
        if (!await FailsAgainAsync(fair).ConfigureAwait(false))
        {
            // If it passes in the first order too, then something else than the order has changed, and that must not be hidden.
            return trial.Clock.IsRepeatable && !await FailsAgainAsync(new Trial(trial.Played)).ConfigureAwait(false);
        }

        // What comes during Subscribe cannot be put in order, except by sending it just after.
        var scenario = fair.Played;
        if (!scenario.SendsTwiceInSubscribe || !fair.Comparisons.TrueForAll(pair => InAnyOrder(pair.Stream) == InAnyOrder(pair.Model)))
            return true;
        var queued = scenario with { Scripts = [.. scenario.Scripts.Select(script => script with { InSubscribe = 0 })] };
        return await FailsAgainAsync(new Trial(queued) { PutsSourcesFirst = true }).ConfigureAwait(false);
    }

    /// <summary>
    /// Whether a comparison fails only with shuffled tasks, on an input for which the model's own result depends on the order of an
    /// instant. The stream has then taken one of several right ways.
    /// </summary>
    /// <param name="failed">The run.</param>
    /// <param name="orders">How many orders to try on the model.</param>
    public async Task<bool> IsTieAsync(Trial failed, int orders)
    {
        var scenario = failed.Played;
        if (scenario.TaskOrder is null || !failed.FailedOnly(ClaimKind.Comparison)
            || await FailsAsync(new Trial(scenario with { TaskOrder = null })).ConfigureAwait(false))
        {
            return false;
        }

        // Values that differ from run to run anyway say nothing about the order.
        var sent = SentByModels(failed);
        if (await SentByModelsAsync(new Trial(scenario)).ConfigureAwait(false) != sent)
            return false;
        for (var order = 0; order < orders; order++)
        {
            if (await SentByModelsAsync(new Trial(scenario) { Faults = new ClockFaults(order) }).ConfigureAwait(false) != sent)
                return true;
        }
        return false;
    }

    private static string Describe(IEnumerable<Signal> signals) => string.Join(' ', signals.Select(signal => (signal.Time, signal)));

    private static string SentByModels(Trial trial) =>
        string.Join('\n', trial.Comparisons.Select(pair => Describe(pair.Model.Snapshot().Signals)));

    // An error cuts off the values of its instant that another order would have let through.
    private static string InAnyOrder(Tape tape)
    {
        var signals = tape.Snapshot().Signals;
        if (signals is [.., { Kind: NotificationKind.OnError } error])
            signals.RemoveAll(signal => signal.Time == error.Time && signal.Kind == NotificationKind.OnNext);
        return Describe(signals.OrderBy(signal => signal.Time).ThenBy(signal => signal.ToString(), StringComparer.Ordinal));
    }

    private async Task<string> SentByModelsAsync(Trial trial)
    {
        await play(trial).ConfigureAwait(false);
        return SentByModels(trial);
    }

    private async Task<bool> FailsAgainAsync(Trial trial)
    {
        await play(trial).ConfigureAwait(false);
        return trial.Error is not null;
    }
}
