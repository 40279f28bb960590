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
    /// <exception cref="FaultSweepException">The test failed. The message shows how to replay that seed.</exception>
    /// <exception cref="ArgumentException">There is no seed to try, or another argument is out of range.</exception>
    public static void Run(
        int seeds, Action<VirtualTimeClock> test, TimeSpan maxSkew = default, DateTimeOffset? start = null, string? zone = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(seeds, 1);
        ArgumentNullException.ThrowIfNull(test);
        foreach (var faults in Enumerable.Range(1, seeds).Select(seed => new ClockFaults(seed, maxSkew)))
        {
            var clock = new VirtualTimeClock(start, zone) { Faults = faults };
            try
            {
                test(clock);
            }
            catch (Exception error)
            {
                throw new FaultSweepException(
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"The test failed with seed {faults.Seed} of {seeds}. To replay it, create its clock with " +
                        $"{{ Faults = {faults} }}.\n{error.Message}"),
                    faults,
                    error);
            }
        }
    }

    /// <summary>Runs an async test inside <see cref="VirtualTimeClock.Run"/>, with the seeds 1, 2 and so on, until one fails.</summary>
    /// <inheritdoc cref="Run(int, Action{VirtualTimeClock}, TimeSpan, DateTimeOffset?, string)"/>
    public static void Run(
        int seeds, Func<VirtualTimeClock, Task> test, TimeSpan maxSkew = default, DateTimeOffset? start = null, string? zone = null)
    {
        ArgumentNullException.ThrowIfNull(test);
        Run(seeds, clock => clock.Run(() => test(clock)), maxSkew, start, zone);
    }
}
