using System.Collections.Concurrent;

namespace VirtualClock.Ambient.Tests;

public class EndOfRunTests
{
    [Test]
    public void A_failed_run_unwinds_its_threads_and_frees_their_locks()
    {
        var (gate, unwound) = (new object(), 0);
        void Block(Action wait) => Started(() =>
        {
            try
            {
                lock (gate)
                    wait();
            }
            finally
            {
                unwound++;
            }
        });

        Should.Throw<FormatException>(() => InRun(_ =>
        {
            Block(() => Monitor.Wait(gate));
            Block(() => new BlockingCollection<int>().Take());
            Block(() => { });
            Thread.Sleep(Second);
            throw new FormatException();
        }));
        unwound.ShouldBe(3);
        Monitor.TryEnter(gate).ShouldBeTrue();
    }

    [Test]
    public void A_thread_that_a_passed_run_leaves_goes_on_in_real_time()
    {
        var (jobs, done) = (new BlockingCollection<int>(), new TaskCompletionSource<bool>());
        InRun(_ => Started(() =>
        {
            jobs.Take();
            Thread.Sleep(1);
            done.SetResult(IsRealTime);
        }));
        jobs.Add(1);
        (done.Task.Wait(Patience) && done.Task.Result).ShouldBeTrue();
    }

    [Test]
    public void The_next_run_takes_back_timers_and_threads([Values("PeriodicTimer", "Task.Delay", "Thread.Sleep")] string kind)
    {
        var (clock, ticks, period) = (new VirtualTimeClock(), 0, Second / 100);
        using var stop = new CancellationTokenSource();
        async Task Tick()
        {
            using var timer = new PeriodicTimer(kind == "PeriodicTimer" ? period : Hour);
            for (; !stop.IsCancellationRequested; Interlocked.Increment(ref ticks))
            {
                if (kind == "Thread.Sleep")
                    Thread.Sleep(period);
                else
                    await (kind == "Task.Delay" ? Task.Delay(period) : timer.WaitForNextTickAsync().AsTask());
            }
        }

        InRun(_ => Task.Run(Tick), clock);
        SpinWait.SpinUntil(() => Volatile.Read(ref ticks) >= 2, Patience).ShouldBeTrue();
        clock.Run(async () =>
        {
            // A real tick may be on its way.
            for (var before = ticks; ticks < before + 10;)
                await Task.Delay(period);
            await clock.SettleAsync();
            var first = ticks;
            clock.Advance(Second);
            (ticks - first).ShouldBe(100);
            await stop.CancelAsync();
        });
    }

    [Test]
    [NonParallelizable]
    public void What_a_passed_run_left_behind_may_throw_and_is_reported()
    {
        var (console, written) = (Console.Error, new StringWriter());
        Console.SetError(written);
        try
        {
            Timer? timer = null;
            InRun(_ => timer = new Timer(_ => throw new FormatException("planted"), null, 1, Timeout.Infinite));
            SpinWait.SpinUntil(() => written.GetStringBuilder().Length > 0, Patience).ShouldBeTrue();
            timer!.Dispose();
        }
        finally
        {
            Console.Error.Flush();
            Console.SetError(console);
        }
        written.ToString().ShouldContain("a run left behind threw after the run had ended. System.FormatException: planted");
    }

    [Test]
    public void A_sweep_leaves_nothing_behind()
    {
        var (clocks, threads) = (new List<VirtualTimeClock>(), new List<Thread>());
        FaultSweep.Run(5, clock =>
        {
            clocks.Add(clock);
            _ = new PeriodicTimer(Hour);
            threads.Add(Started(() => Thread.Sleep(Never)));
            return Task.Delay(Second);
        });
        clocks.ShouldAllBe(clock => clock.Pending.Count == 0);
        threads.ShouldAllBe(thread => thread.Join(Patience));
    }

    [Test]
    public void An_outside_waiter_on_a_shared_semaphore_does_not_wait_for_the_turn()
    {
        using var shared = new SemaphoreSlim(0);
        using var hasRun = new ManualResetEventSlim();
        _ = shared.WaitAsync().ContinueWith(_ => hasRun.Set(), TaskScheduler.Default);
        var waitKeepingTheTurn = typeof(ManualResetEventSlim).GetMethod(nameof(hasRun.Wait), [typeof(TimeSpan)])!;

        new VirtualTimeClock { StallTimeout = Patience * 2 }.Run(() => Task.Run(() =>
        {
            shared.Release();
            waitKeepingTheTurn.Invoke(hasRun, [Patience]).ShouldBe(true);
        }));
    }
}
