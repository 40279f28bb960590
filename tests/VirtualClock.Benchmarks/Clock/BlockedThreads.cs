using System.Threading.Channels;
using BenchmarkDotNet.Attributes;

namespace VirtualClock.Benchmarks;

/// <summary>A step of a run beside threads that are blocked. It should not depend on how many there are.</summary>
public class BlockedThreads
{
    private const int Steps = 1_000;

    private readonly Crowd _few = new(10);
    private readonly Crowd _many = new(1_000);

    [GlobalCleanup]
    public void End() => Array.ForEach([_few, _many], crowd => crowd.Ask(0));

    [Benchmark(Baseline = true, OperationsPerInvoke = Steps)]
    public void Ten() => _few.Ask(Steps);

    [Benchmark(OperationsPerInvoke = Steps)]
    public void Thousand() => _many.Ask(Steps);

    // One run serves all iterations, since starting its threads would take longer than the steps.
    private sealed class Crowd
    {
        private readonly Channel<(int Steps, TaskCompletionSource Done)> _orders = Channel.CreateUnbounded<(int, TaskCompletionSource)>();
        private readonly VirtualTimeClock _clock = new() { StallTimeout = Timeout.InfiniteTimeSpan, StepBudget = long.MaxValue };

        public Crowd(int threads) => _ = _clock.RunAsync(async () =>
        {
            var signals = Enumerable.Range(0, threads).Select(_ => new TaskCompletionSource()).ToList();
            signals.ForEach(signal => Task.Run(signal.Task.Wait));
            for (var steps = -1; steps != 0;)
            {
                (steps, var done) = await _orders.Reader.ReadAsync();
                for (var step = 0; step < steps; step++)
                    await Task.Delay(TimeSpan.FromMilliseconds(1), _clock);
                done.SetResult();
            }
            signals.ForEach(signal => signal.SetResult());
        });

        public void Ask(int steps)
        {
            var done = new TaskCompletionSource();
            _orders.Writer.TryWrite((steps, done));
            done.Task.Wait();
        }
    }
}
