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

        // A cold source queues its events when it is subscribed to, so a stream and its model may have met one instant in different orders.
        if (trial.FailedOnly(ClaimKind.Comparison) && trial.Error is not null)
            return await FailsAgainAsync(new Trial(trial.Played) { PutsSourcesFirst = true }).ConfigureAwait(false);
        return trial.Error is not null;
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

    private static string SentByModels(Trial trial) =>
        string.Join('\n', trial.Models.Select(model => string.Join(' ', model.Snapshot().Signals.Select(signal => (signal.Time, signal)))));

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
