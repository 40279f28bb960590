using System.Runtime.ExceptionServices;
using System.Text;
using Shouldly;

namespace VirtualClock.Testing;

/// <summary>Runs a marble test on generated inputs until one fails, then shrinks that and reports it.</summary>
/// <param name="runs">How many inputs to try.</param>
/// <param name="seed">Decides all of them.</param>
/// <param name="frame">What one character stands for.</param>
/// <param name="paste">Writes a run as an ordinary test.</param>
/// <param name="play">Runs the body once. Unless it really waits, the whole sweep stays on the caller's thread.</param>
internal sealed class MarbleSweep(int runs, int seed, FrameScale frame, PastedTest paste, Func<Trial, Task> play)
{
    private const int OrdersOfModel = 200;

    private readonly ScenarioGenerator _generator = new(seed, frame);
    private readonly Referee _referee = new(play);

    public async Task RunAsync()
    {
        var (hasGenerated, hasUsedInput, hasChecked) = (false, false, false);
        for (var run = 1; run <= runs; run++)
        {
            var trial = new Trial(_generator.Begin(), _generator);
            if (await _referee.FailsAsync(trial).ConfigureAwait(false) && !await IsTieAsync(trial).ConfigureAwait(false))
                throw await FailureAsync(trial, run).ConfigureAwait(false);
            _generator.LearnFrom(trial);
            hasGenerated |= trial.Inputs.Count > 0;
            hasUsedInput |= trial.HasUsedInput;
            hasChecked |= trial.HasChecked && !trial.IsSetAside;
        }
        var problem = !hasGenerated
            ? "generated nothing, so all its runs were alike. Take its inputs from m.AnyCold, m.AnyHot or m.AnyTime, or use MarbleTest.Run."
            : !hasChecked
            ? "checked nothing. Pass a stream to m.Expect, and finish that with ToKeepContract, ToEqual or ToSatisfy. A run does not count "
                + "if its stream subscribes again and again while time stands still."
            : !hasUsedInput
            ? "generated sources, but nothing ever subscribed to one. Build the stream under test from them."
            : null;
        if (problem is not null)
            throw new ShouldAssertException($"The sweep {problem}");
    }

    // These are mistakes in how the test is written, whatever its input.
    private static bool IsMisuse(Trial trial) => trial.Inputs.Count == 0 || trial.Error is MarbleFormatException
        || (trial.Error is ArgumentException && trial.Error.TargetSite?.Module == typeof(MarbleSweep).Module);

    private static string Describe(Exception error) => error switch
    {
        ShouldAssertException => error.Message,
        MarbleError => "A source's error was thrown, since a subscriber has no handler for it. Handle it, or set NoErrors on the source.",
        _ => $"{ValueText.NameOf(error.GetType())}: {error.Message}",
    };

    private Task<bool> IsTieAsync(Trial failed) => _referee.IsTieAsync(failed, OrdersOfModel);

    private async Task<Exception> FailureAsync(Trial found, int run)
    {
        if (IsMisuse(found))
            ExceptionDispatchInfo.Throw(found.Error!);
        var shrinker = new Shrinker(_referee, _generator, frame.Ticks);
        var smallest = await shrinker.ShrinkAsync(found).ConfigureAwait(false);
        if (smallest != found && await IsTieAsync(smallest).ConfigureAwait(false))
            smallest = found;
        var shown = new Trial(smallest.Played) { IsReported = true };
        await play(shown).ConfigureAwait(false);
        var repeats = shown.Error is not null;
        shown = repeats ? shown : smallest;

        var text = new StringBuilder(FormattableString.Invariant($"The sweep failed in run {run:N0} of {runs:N0}"))
            .Append(seed == 0 ? ". " : FormattableString.Invariant($" with seed: {seed}. "))
            .Append(shrinker.HasGivenUp ? "Shrinking took too long and was stopped at this test:" : "This is the smallest test that fails:")
            .Append("\n\n").Append(paste.Write(shown, frame)).Append("\n\n").Append(FaultSweep.Doubt(shown.Clock));
        if (!repeats)
            text.Append("It passed when it was played again. Create all state inside the body, so that one run cannot affect the next.\n");
        if (shown.Comparisons.Count > 0 && shown.Inputs.Exists(input => !input.IsFromBody))
            text.Append("Each call of AnyCold, AnyHot or AnyTime gives another input. To share one with a model, call it in the body.\n");
        if (shown.FailedOnly(ClaimKind.Comparison) && shown.Played.SendsTwiceInSubscribe)
            text.Append("The order of subscribing may be what differs. If any order will do, set NothingDuringSubscribe on the sources.\n");
        if (shown.Played.TaskOrder is not null)
            text.Append(shown.Clock.Timeline.Faults!.Story.Tell());
        return new ShouldAssertException(text.Append(Describe(shown.Error!)).ToString(), Cause(shown.Error!));
    }

    private static Exception? Cause(Exception error) =>
        error is ShouldAssertException && error.TargetSite?.Module == typeof(MarbleSweep).Module ? error.InnerException : error;
}
