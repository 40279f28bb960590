using System.Globalization;

namespace VirtualClock;

/// <summary>Runs a test many times, each on a new clock with other <see cref="ClockFaults"/>, to find what depends on luck.</summary>
public static class FaultSweep
{
    /// <summary>Runs a test that advances the clock itself, with the seeds 1, 2 and so on, until one fails.</summary>
    /// <param name="seeds">How many seeds to try.</param>
    /// <param name="test">The test. It must create all its state anew.</param>
    /// <param name="maxSkew">How early or late timers may fire. Zero only shuffles work due at one instant.</param>
    /// <param name="start">Each clock's first reading.</param>
    /// <param name="zone">Each clock's zone.</param>
    /// <exception cref="FaultSweepException">The test failed. The message shows how to replay that seed, and its last steps.</exception>
    /// <exception cref="ArgumentException">There is no seed to try, an argument is out of range, or the test is async void.</exception>
    /// <exception cref="InvalidOperationException">No seed could have made a difference to the test.</exception>
    public static void Run(
        int seeds, Action<VirtualTimeClock> test, TimeSpan maxSkew = default, DateTimeOffset? start = null, string? zone = null)
    {
        ArgumentNullException.ThrowIfNull(test);
        TestBody.RefuseAsyncVoid(test, nameof(test));
        Plain(new Sweep(seeds, test, maxSkew, start, zone), test);
    }

    /// <summary>Runs an async test inside <see cref="VirtualTimeClock.Run"/>, with the seeds 1, 2 and so on, until one fails.</summary>
    /// <inheritdoc cref="Run(int, Action{VirtualTimeClock}, TimeSpan, DateTimeOffset?, string)"/>
    public static void Run(
        int seeds, Func<VirtualTimeClock, Task> test, TimeSpan maxSkew = default, DateTimeOffset? start = null, string? zone = null)
    {
        ArgumentNullException.ThrowIfNull(test);
        Awaiting(new Sweep(seeds, test, maxSkew, start, zone), test);
    }

    /// <summary>
    /// Runs a test that returns a <see cref="ValueTask"/> as an async one. A test that returns any other value advances the clock itself.
    /// </summary>
    /// <inheritdoc cref="Run(int, Action{VirtualTimeClock}, TimeSpan, DateTimeOffset?, string)"/>
    public static void Run<TResult>(
        int seeds, Func<VirtualTimeClock, TResult> test, TimeSpan maxSkew = default, DateTimeOffset? start = null, string? zone = null)
        where TResult : struct
    {
        ArgumentNullException.ThrowIfNull(test);
        var sweep = new Sweep(seeds, test, maxSkew, start, zone);
        if (TestBody.IsAwaitable<TResult>())
            Awaiting(sweep, clock => TestBody.Await(test(clock)));
        else
            Plain(sweep, clock => test(clock));
    }

    /// <summary>Runs an async test inside <see cref="VirtualTimeClock.RunAsync"/> with each seed in turn, until one fails.</summary>
    /// <param name="seeds">How many seeds to try.</param>
    /// <param name="test">The test. It must create all its state anew.</param>
    /// <param name="maxSkew">How early or late timers may fire. Zero only shuffles work due at one instant.</param>
    /// <param name="start">Each clock's first reading.</param>
    /// <param name="zone">Each clock's zone.</param>
    /// <param name="cancellationToken">Ends the sweep with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="FaultSweepException">The test failed. The message shows how to replay that seed, and its last steps.</exception>
    /// <exception cref="ArgumentException">There is no seed to try, or another argument is out of range.</exception>
    /// <exception cref="InvalidOperationException">No seed could have made a difference to the test.</exception>
    public static async Task RunAsync(
        int seeds,
        Func<VirtualTimeClock, Task> test,
        TimeSpan maxSkew = default,
        DateTimeOffset? start = null,
        string? zone = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(test);
        var sweep = new Sweep(seeds, test, maxSkew, start, zone);
        foreach (var clock in sweep.Clocks())
        {
            try
            {
                await clock.RunAsync(() => test(clock), cancellationToken).ConfigureAwait(false);
            }
            catch (Exception error) when (error is not OperationCanceledException || !cancellationToken.IsCancellationRequested)
            {
                throw sweep.Failure(clock, error);
            }
        }
    }

    /// <summary>A line that says why a failed run may not repeat; nothing if it will.</summary>
    internal static string Doubt(VirtualTimeClock clock) =>
        clock.IsRepeatable ? "" : $"This run is not exactly repeatable, so a replay may differ: {clock.Disorder.Explain()}.\n";

    private static void Awaiting(Sweep sweep, Func<VirtualTimeClock, Task> test) => sweep.Try(clock => clock.Run(() => test(clock)));

    private static void Plain(Sweep sweep, Action<VirtualTimeClock> test) => sweep.Try(clock =>
    {
        PlainRun.Execute(clock, "the sweep", () => test(clock));
        if (clock.Timeline.Faults is { HasFired: false, Story.Unfinished: { } waiting } && clock.Timeline.Now == 0
            && clock.Timeline.NextDue != Timeline.Never)
        {
            throw new InvalidOperationException(
                $"{waiting} still waits, and the test never moved the clock, so the rest of it did not run. Make it return Task and " +
                "return that from the test, or advance the clock.");
        }
    });

    private sealed class Sweep(int seeds, Delegate test, TimeSpan maxSkew, DateTimeOffset? start, string? zone)
    {
        /// <summary>A clock for each seed. What the test did with one is checked when the next is asked for.</summary>
        public IEnumerable<VirtualTimeClock> Clocks()
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(seeds, 1);
            var (name, wasUsed) = (WorkNames.Of(test.Method), false);
            for (var seed = 1; seed <= seeds; seed++)
            {
                var clock = new VirtualTimeClock(start, zone) { Faults = new ClockFaults(seed, maxSkew) };
                var faults = clock.Timeline.Faults!;
                faults.Story.NoteMethod(name);
                using (System.Reactive.Disposables.Disposable.Create(clock.Leftovers.Discard))
                using (clock.Strays.Watch(() => true))
                    yield return clock;
                if (clock.Strays.Blamed is { } stray)
                    throw Failure(clock, new InvalidOperationException(stray.Blame()));
                wasUsed |= faults.WasUsed;
            }
            if (!wasUsed)
            {
                throw new InvalidOperationException(
                    $"{name} never used the clock that the sweep gave it, so all seeds were alike and nothing was tried. " +
                    "Pass that clock to the code under test, instead of a clock of the test's own.");
            }
        }

        public void Try(Action<VirtualTimeClock> run)
        {
            foreach (var clock in Clocks())
            {
                try
                {
                    run(clock);
                }
                catch (Exception error)
                {
                    throw Failure(clock, error);
                }
            }
        }

        public FaultSweepException Failure(VirtualTimeClock clock, Exception error)
        {
            var faults = clock.Timeline.Faults!;
            return new FaultSweepException(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"The test failed with seed {faults.Faults.Seed} of {seeds}. To replay it, create its clock with " +
                    $"{{ Faults = {faults.Faults} }}.\n{Doubt(clock)}{faults.Story.Tell()}{error.Message}"),
                faults.Faults,
                error);
        }
    }
}
