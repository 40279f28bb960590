using System.Diagnostics;

namespace VirtualClock.Ambient.Tests;

/// <summary>Prints the figures of the manual. Each cost is the least of many batches.</summary>
[Order(1)]
public class CostTests
{
    // Shims cost more while some run is live, since only then is there anything to ask.
    [Test]
    [Order(1)]
    public async Task The_cost_of_calls_outside_runs_is_reported()
    {
        ReportCalls("with no run live");
        var (clock, done) = (new VirtualTimeClock { StallTimeout = Never }, new TaskCompletionSource());
        var run = clock.RunAsync(() => done.Task);
        ReportCalls("beside a live run");
        (IsRealTime, run.IsCompleted).ShouldBe((true, false));
        done.SetResult();
        await run;
    }

    [Test]
    public void The_cost_of_a_step_beside_blocked_threads_is_reported()
    {
        var (few, many) = (StepBeside(10), StepBeside(1000));
        TestContext.Progress.WriteLine($"A step beside 10 blocked threads: {few:F1} µs; 1,000: {many:F1} µs, {many / few:F2} times.");
    }

    private static void ReportCalls(string when)
    {
        foreach (var ((name, shimmed), (_, real)) in Calls.All.Zip(Library.Calls.All))
        {
            var (ours, theirs) = (double.MaxValue, double.MaxValue);
            for (var round = 0; round < 600; round++)
                (theirs, ours) = (Math.Min(theirs, Measure(real) / Calls.Times), Math.Min(ours, Measure(shimmed) / Calls.Times));
            TestContext.Progress.WriteLine($"{name} {when}: {ours:F1} ns, {ours / theirs:F2} times the real {theirs:F1} ns.");
        }
    }

    private static double StepBeside(int count)
    {
        const int Steps = 200;
        var (least, woken) = (double.MaxValue, 0);
        InRun(_ =>
        {
            var signals = Enumerable.Range(0, count).Select(_ => new ManualResetEventSlim()).ToList();
            var threads = signals.ConvertAll(signal => Started(() => Interlocked.Add(ref woken, signal.Wait(Hour * 24) ? 1 : 0)));
            for (var round = 0; round < 30; round++)
            {
                var start = Library.Reader.Timestamp;
                for (var step = 0; step < Steps; step++)
                    Thread.Sleep(Second);
                least = Math.Min(least, Stopwatch.GetElapsedTime(start, Library.Reader.Timestamp).TotalMicroseconds / Steps);
            }
            signals.ForEach(signal => signal.Set());
            threads.ForEach(thread => thread.Join());
        });
        woken.ShouldBe(count);
        return least;
    }

    private static double Measure(Action loop)
    {
        var start = Stopwatch.GetTimestamp();
        loop();
        return Stopwatch.GetElapsedTime(start).TotalNanoseconds;
    }
}
