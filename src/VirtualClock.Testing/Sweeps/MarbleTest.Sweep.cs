using System.Runtime.CompilerServices;
using Shouldly;

namespace VirtualClock.Testing;

// Marble tests that write their own diagrams.
public static partial class MarbleTest
{
    /// <summary>
    /// Runs a marble test many times, each on a new clock and with other diagrams for its <c>m.AnyCold</c>, <c>m.AnyHot</c> and
    /// <c>m.AnyTime</c>. A failure is shrunk, and printed as an ordinary test.
    /// </summary>
    /// <param name="runs">How many inputs to try.</param>
    /// <param name="body">Creates sources and states expectations. It must create all its state anew.</param>
    /// <param name="frame">What one character stands for; by default 1 ms. A <see cref="TimeSpan"/> will do.</param>
    /// <param name="seed">Decides every diagram, and the order of tasks.</param>
    /// <param name="bodyText">Filled in by the compiler, to print the failing test.</param>
    /// <param name="frameText">Filled in by the compiler, to print the failing test.</param>
    /// <exception cref="ShouldAssertException">A run failed, or the sweep generated nothing or checked nothing.</exception>
    /// <exception cref="ArgumentException">There is no run to make, or the body is async void.</exception>
    public static void Sweep(
        int runs,
        Action<MarbleContext> body,
        Frame? frame = null,
        int seed = 0,
        [CallerArgumentExpression(nameof(body))] string? bodyText = null,
        [CallerArgumentExpression(nameof(frame))] string? frameText = null)
    {
        ArgumentNullException.ThrowIfNull(body);
        TestBody.RefuseAsyncVoid(body, nameof(body));
        SweepHere(runs, body, frame, seed, new("MarbleTest.Run", bodyText, frameText, isAwaited: false), m => RunPlain(m, body));
    }

    /// <summary>The same for a body that awaits. It returns when the sweep is over, so there is nothing to await.</summary>
    /// <inheritdoc cref="Sweep(int, Action{MarbleContext}, Frame, int, string, string)" path="/param|/exception"/>
    public static void Sweep(
        int runs,
        Func<MarbleContext, Task> body,
        Frame? frame = null,
        int seed = 0,
        [CallerArgumentExpression(nameof(body))] string? bodyText = null,
        [CallerArgumentExpression(nameof(frame))] string? frameText = null) =>
        SweepHere(runs, body, frame, seed, new("MarbleTest.Run", bodyText, frameText, isAwaited: true), m => RunAwaiting(m, body));

    /// <summary>Sweeps a body that returns a <see cref="ValueTask"/> as an async one, and one with another result as plain.</summary>
    /// <inheritdoc cref="Sweep(int, Action{MarbleContext}, Frame, int, string, string)" path="/param|/exception"/>
    public static void Sweep<TResult>(
        int runs,
        Func<MarbleContext, TResult> body,
        Frame? frame = null,
        int seed = 0,
        [CallerArgumentExpression(nameof(body))] string? bodyText = null,
        [CallerArgumentExpression(nameof(frame))] string? frameText = null)
        where TResult : struct =>
        SweepHere(runs, body, frame, seed, new("MarbleTest.Run", bodyText, frameText, isAwaited: true), m => RunForResult(m, body));

    /// <summary>Sweeps inside <see cref="VirtualTimeClock.RunAsync"/>, without holding a thread. Await or return the task.</summary>
    /// <param name="runs">How many inputs to try.</param>
    /// <param name="body">Creates sources and states expectations. It must create all its state anew.</param>
    /// <param name="frame">What one character stands for; by default 1 ms. A <see cref="TimeSpan"/> will do.</param>
    /// <param name="seed">Decides every diagram, and the order of tasks.</param>
    /// <param name="bodyText">Filled in by the compiler, to print the failing test.</param>
    /// <param name="frameText">Filled in by the compiler, to print the failing test.</param>
    /// <param name="cancellationToken">Ends the sweep with an <see cref="OperationCanceledException"/>.</param>
    /// <inheritdoc cref="Sweep(int, Action{MarbleContext}, Frame, int, string, string)" path="/exception"/>
    public static Task SweepAsync(
        int runs,
        Func<MarbleContext, Task> body,
        Frame? frame = null,
        int seed = 0,
        [CallerArgumentExpression(nameof(body))] string? bodyText = null,
        [CallerArgumentExpression(nameof(frame))] string? frameText = null,
        CancellationToken cancellationToken = default) => SweepWith(
            runs,
            body,
            frame,
            seed,
            new("await MarbleTest.RunAsync", bodyText, frameText, isAwaited: true),
            m => RunAwaitingAsync(m, body, cancellationToken),
            cancellationToken);

    /// <summary>
    /// A clock on which tasks take turns as they did in a run of a sweep, while timers keep their usual order. A sweep prints this call
    /// if its failure needs that order.
    /// </summary>
    /// <param name="seed">Decides the order.</param>
    public static VirtualTimeClock ClockWithTaskOrder(int seed) => new SweepTimers { ShufflesTasks = true }.NewClock(seed);

    private static void SweepHere(int runs, Delegate body, Frame? frame, int seed, PastedTest paste, Action<MarbleContext> run)
    {
        Task RunAtOnce(MarbleContext context)
        {
            run(context);
            return Task.CompletedTask;
        }
        SweepWith(runs, body, frame, seed, paste, RunAtOnce, CancellationToken.None).GetAwaiter().GetResult();
    }

    private static Task SweepWith(
        int runs, Delegate body, Frame? frame, int seed, PastedTest paste, Func<MarbleContext, Task> run, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(body);
        ArgumentOutOfRangeException.ThrowIfLessThan(runs, 1);
        async Task PlayTrialAsync(Trial trial)
        {
            var context = NewContext(trial.Clock, frame, body, trial);
            trial.Prepare(context.Stage);
            try
            {
                await run(context).ConfigureAwait(false);
                trial.Finish(context.Stage, null);
            }
            catch (Exception error) when (error is not OutOfMemoryException && !cancellation.IsCancellationRequested)
            {
                trial.Finish(context.Stage, error);
            }
        }
        return new MarbleSweep(runs, seed, (frame ?? Frame.Millisecond).Scale, paste, PlayTrialAsync).RunAsync();
    }
}
