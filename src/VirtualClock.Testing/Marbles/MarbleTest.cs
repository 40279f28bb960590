using Shouldly;

namespace VirtualClock.Testing;

/// <summary>Runs a test that states with marble diagrams what streams should do. It works under any test framework.</summary>
public static partial class MarbleTest
{
    /// <summary>Calls the body, runs the clock until no work is left, then checks every expectation.</summary>
    /// <remarks>The body and the clock's callbacks run on the calling thread. Time moves only when the pool work is idle.</remarks>
    /// <param name="body">Creates sources and states expectations.</param>
    /// <param name="frame">What one character stands for; by default 1 ms. A <see cref="TimeSpan"/> will do.</param>
    /// <param name="clock">The clock to run on, for a start, zone or budget of your own. Its present is time zero.</param>
    /// <exception cref="ShouldAssertException">
    /// An expectation is not met or was never finished with <c>ToBe</c>, or a stream waits on another clock.
    /// </exception>
    /// <exception cref="StepBudgetExceededException">A stream or other work does not end.</exception>
    /// <exception cref="RunStalledException">The body or its work waits for good.</exception>
    public static void Run(Action<MarbleContext> body, Frame? frame = null, VirtualTimeClock? clock = null)
    {
        ArgumentNullException.ThrowIfNull(body);
        TestBody.RefuseAsyncVoid(body, nameof(body));
        RunPlain(NewContext(clock, frame, body), body);
    }

    /// <summary>
    /// The same inside <see cref="VirtualTimeClock.Run"/>, for a body that awaits. It returns when the test is over, so there is nothing
    /// to await.
    /// </summary>
    /// <inheritdoc cref="Run(Action{MarbleContext}, Frame, VirtualTimeClock)" path="/param|/exception"/>
    public static void Run(Func<MarbleContext, Task> body, Frame? frame = null, VirtualTimeClock? clock = null)
    {
        ArgumentNullException.ThrowIfNull(body);
        RunAwaiting(NewContext(clock, frame, body), body);
    }

    /// <summary>Runs a body that returns a <see cref="ValueTask"/> as an async one, and one that returns another value as plain.</summary>
    /// <inheritdoc cref="Run(Action{MarbleContext}, Frame, VirtualTimeClock)" path="/param|/exception"/>
    public static void Run<TResult>(Func<MarbleContext, TResult> body, Frame? frame = null, VirtualTimeClock? clock = null)
        where TResult : struct
    {
        ArgumentNullException.ThrowIfNull(body);
        RunForResult(NewContext(clock, frame, body), body);
    }

    /// <summary>Runs the test inside <see cref="VirtualTimeClock.RunAsync"/>, without holding a thread. Await or return the task.</summary>
    /// <param name="body">Creates sources and states expectations.</param>
    /// <param name="frame">What one character stands for; by default 1 ms. A <see cref="TimeSpan"/> will do.</param>
    /// <param name="clock">The clock to run on, for a start, zone or budget of your own. Its present is time zero.</param>
    /// <param name="cancellationToken">Ends the test with an <see cref="OperationCanceledException"/>.</param>
    /// <inheritdoc cref="Run(Action{MarbleContext}, Frame, VirtualTimeClock)" path="/exception"/>
    public static async Task RunAsync(
        Func<MarbleContext, Task> body, Frame? frame = null, VirtualTimeClock? clock = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(body);
        await RunAwaitingAsync(NewContext(clock, frame, body), body, cancellationToken).ConfigureAwait(false);
    }

    private static MarbleContext NewContext(VirtualTimeClock? clock, Frame? frame, Delegate body, Trial? trial = null)
    {
        WarmUp.Begin();
        Tracking.TryStart();
        var album = trial is { IsReported: false } ? null : Album.Open(body);
        return new MarbleContext(new Stage(clock ?? new(), frame ?? Frame.Millisecond, album) { Trial = trial });
    }

    private static void RunPlain(MarbleContext context, Action<MarbleContext> body) =>
        context.Stage.Perform(() => PlainRun.Execute(context.Clock, "the marble test", () =>
        {
            body(context);
            context.Stage.RunOut();
        }));

    private static void RunForResult<TResult>(MarbleContext context, Func<MarbleContext, TResult> body)
    {
        if (TestBody.IsAwaitable<TResult>())
            RunAwaiting(context, m => TestBody.Await(body(m)));
        else
            RunPlain(context, m => body(m));
    }

    private static void RunAwaiting(MarbleContext context, Func<MarbleContext, Task> body) =>
        context.Stage.Perform(() => context.Clock.Run(() => PlayAsync(context, body)));

    private static async Task RunAwaitingAsync(MarbleContext context, Func<MarbleContext, Task> body, CancellationToken cancellationToken)
    {
        var run = context.Clock.RunAsync(() => PlayAsync(context, body), cancellationToken);
        await run.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        context.Stage.Perform(run.GetAwaiter().GetResult);
    }

    private static async Task PlayAsync(MarbleContext context, Func<MarbleContext, Task> body)
    {
        await body(context).ConfigureAwait(false);

        // The body may have finished inside a callback of the clock, which cannot advance it.
        await context.Clock.SettleAsync().ConfigureAwait(false);
        context.Stage.RunOut();
    }
}
