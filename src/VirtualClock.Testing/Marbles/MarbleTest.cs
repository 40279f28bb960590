using System.Runtime.CompilerServices;
using Shouldly;

namespace VirtualClock.Testing;

/// <summary>Runs a test that states with marble diagrams what streams should do. It works under any test framework.</summary>
public static class MarbleTest
{
    /// <summary>Calls the body, runs the clock until no work is left, then checks every expectation.</summary>
    /// <param name="body">Creates sources and states expectations.</param>
    /// <param name="frame">What one character stands for; by default 1 ms. A <see cref="TimeSpan"/> will do.</param>
    /// <param name="clock">The clock to run on, for a start, zone or budget of your own. Its present is time zero.</param>
    /// <exception cref="ShouldAssertException">An expectation is not met, or was never finished with <c>ToBe</c>.</exception>
    /// <exception cref="StepBudgetExceededException">A stream or other work does not end.</exception>
    public static void Run(Action<MarbleContext> body, Frame? frame = null, VirtualTimeClock? clock = null)
    {
        ArgumentNullException.ThrowIfNull(body);
        if (body.Method.IsDefined(typeof(AsyncStateMachineAttribute), inherit: false))
            throw new ArgumentException("Nothing can wait for an async void body: make it return Task.", nameof(body));
        var context = new MarbleContext(clock, frame, body);
        context.Stage.Perform(() =>
        {
            body(context);
            context.Stage.RunOut();
        });
    }

    /// <summary>
    /// The same inside <see cref="VirtualTimeClock.Run"/>, for streams that await tasks or use the thread pool: time moves only when all
    /// that work is idle. It returns when the test is over, so there is nothing to await.
    /// </summary>
    /// <inheritdoc cref="Run(Action{MarbleContext}, Frame, VirtualTimeClock)"/>
    public static void Run(Func<MarbleContext, Task> body, Frame? frame = null, VirtualTimeClock? clock = null)
    {
        ArgumentNullException.ThrowIfNull(body);
        var context = new MarbleContext(clock, frame, body);
        context.Stage.Perform(() => context.Clock.Run(async () =>
        {
            await body(context).ConfigureAwait(false);

            // The body may have finished inside a callback of the clock, which cannot advance it.
            await context.Clock.SettleAsync().ConfigureAwait(false);
            context.Stage.RunOut();
        }));
    }
}
