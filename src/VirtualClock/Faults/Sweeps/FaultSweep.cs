namespace VirtualClock;

/// <summary>Runs a test many times, each on a new clock with other <see cref="ClockFaults"/>, to find what depends on luck.</summary>
public static class FaultSweep
{
    /// <summary>Runs a test that advances the clock itself, with the seeds 1, 2 and so on, until one fails.</summary>
    /// <param name="seeds">How many seeds to try.</param>
    /// <param name="test">The test. It must create all its state anew.</param>
    /// <param name="maxSkew">How early or late timers may fire. Unless it is zero, each seed runs without it and with it.</param>
    /// <param name="start">Each clock's first reading.</param>
    /// <param name="zone">Each clock's zone.</param>
    /// <exception cref="FaultSweepException">The test failed. The message shows how to replay that, and its steps.</exception>
    /// <exception cref="ArgumentException">There is no seed to try, an argument is out of range, or the test is async void.</exception>
    /// <exception cref="InvalidOperationException">No seed could have made a difference to the test.</exception>
    public static void Run(
        int seeds, Action<VirtualTimeClock> test, TimeSpan maxSkew = default, DateTimeOffset? start = null, string? zone = null)
    {
        ArgumentNullException.ThrowIfNull(test);
        TestBody.RefuseAsyncVoid(test, nameof(test));
        Plain(seeds, test, maxSkew, Clocks(start, zone), test);
    }

    /// <summary>Runs an async test inside <see cref="VirtualTimeClock.Run"/>, with the seeds 1, 2 and so on, until one fails.</summary>
    /// <inheritdoc cref="Run(int, Action{VirtualTimeClock}, TimeSpan, DateTimeOffset?, string)"/>
    public static void Run(
        int seeds, Func<VirtualTimeClock, Task> test, TimeSpan maxSkew = default, DateTimeOffset? start = null, string? zone = null)
    {
        ArgumentNullException.ThrowIfNull(test);
        Awaiting(seeds, test, maxSkew, Clocks(start, zone), test);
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
        if (TestBody.IsAwaitable<TResult>())
            Awaiting(seeds, test, maxSkew, Clocks(start, zone), clock => TestBody.Await(test(clock)));
        else
            Plain(seeds, test, maxSkew, Clocks(start, zone), clock => test(clock));
    }

    /// <summary>Runs an async test inside <see cref="VirtualTimeClock.RunAsync"/> with each seed in turn, until one fails.</summary>
    /// <param name="seeds">How many seeds to try.</param>
    /// <param name="test">The test. It must create all its state anew.</param>
    /// <param name="maxSkew">How early or late timers may fire. Unless it is zero, each seed runs without it and with it.</param>
    /// <param name="start">Each clock's first reading.</param>
    /// <param name="zone">Each clock's zone.</param>
    /// <param name="cancellationToken">Ends the sweep with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="FaultSweepException">The test failed. The message shows how to replay that, and its steps.</exception>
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
        await new Sweep(seeds, test, maxSkew, Clocks(start, zone), Execute, cancellationToken).RunAsync().ConfigureAwait(false);

        Task Execute(VirtualTimeClock clock) => clock.RunAsync(() => test(clock), cancellationToken);
    }

    /// <summary>Counts the runs and the distinct orders of the sweeps that the caller starts, until the result is disposed.</summary>
    public static SweepTally Tally() => new();

    /// <summary>A line that says why a failed run may not repeat; nothing if it will.</summary>
    internal static string Doubt(VirtualTimeClock clock) =>
        clock.IsRepeatable ? "" : $"This run is not exactly repeatable, so a replay may differ: {clock.Disorder.Explain()}.\n";

    private static Func<ClockFaults, VirtualTimeClock> Clocks(DateTimeOffset? start, string? zone) =>
        faults => new VirtualTimeClock(start, zone) { Faults = faults };

    private static void Awaiting(
        int seeds, Delegate test, TimeSpan maxSkew, Func<ClockFaults, VirtualTimeClock> clocks, Func<VirtualTimeClock, Task> body)
    {
        new Sweep(seeds, test, maxSkew, clocks, Execute).RunAsync().GetAwaiter().GetResult();

        Task Execute(VirtualTimeClock clock)
        {
            clock.Run(() => body(clock));
            return Task.CompletedTask;
        }
    }

    private static void Plain(
        int seeds, Delegate test, TimeSpan maxSkew, Func<ClockFaults, VirtualTimeClock> clocks, Action<VirtualTimeClock> body)
    {
        new Sweep(seeds, test, maxSkew, clocks, Execute) { FollowsFirstSeed = true }.RunAsync().GetAwaiter().GetResult();

        Task Execute(VirtualTimeClock clock)
        {
            PlainRun.Execute(clock, "the sweep", () => body(clock));
            if (clock.Timeline is { Faults: { HasFired: false, Story.Unfinished: { } waiting }, Now: 0, NextDue: not Timeline.Never })
            {
                throw new InvalidOperationException(
                    $"{waiting} still waits, and the test never moved the clock, so the rest of it did not run. Make it return Task and " +
                    "return that from the test, or advance the clock.");
            }
            return Task.CompletedTask;
        }
    }
}
