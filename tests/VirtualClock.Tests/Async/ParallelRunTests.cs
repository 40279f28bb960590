namespace VirtualClock.Tests;

public class ParallelRunTests
{
    private static IEnumerable<Scenario> All => Scenarios.All;

    [TestCaseSource(nameof(All))]
    public void Timestamps_are_exact_with_free_parallelism(Scenario scenario)
    {
        var clock = new VirtualTimeClock { AllowParallelism = true, StallTimeout = Seconds(30) };
        clock.Run(() => scenario.PlayAsync(clock)).ShouldBe(scenario.Expected);
        clock.IsRepeatable.ShouldBeFalse();
    }

    [Test]
    public void With_free_parallelism_tasks_run_on_the_pool()
    {
        var clock = new VirtualTimeClock { AllowParallelism = true };
        clock.Run(() => Task.Run(() => Thread.CurrentThread.IsThreadPoolThread)).ShouldBeTrue();
    }

    // .ci/runtimes runs the async tests once more with the variable set.
    [Test]
    public void Without_the_runtimes_private_members_runs_fall_back_and_say_so()
    {
        var (clock, isAllowed) = (new VirtualTimeClock(), Environment.GetEnvironmentVariable("VIRTUALCLOCK_NO_INTERNALS") is null);
        clock.Run(() => Task.Run(() => clock.Delay(1)));
        (VirtualTimeClock.CanOrderWork, clock.IsRepeatable).ShouldBe((isAllowed, isAllowed));
    }

    [Test]
    public async Task RunAsync_gives_the_result_or_the_exception()
    {
        var (clock, scenario) = (new VirtualTimeClock(), Scenarios.All[2]);
        (await clock.RunAsync(() => scenario.PlayAsync(clock))).ShouldBe(scenario.Expected);
        await Should.ThrowAsync<FormatException>(clock.RunAsync(() => Task.Run(() => throw new FormatException())));
    }

    [Test]
    public async Task RunAsync_returns_while_the_run_waits_and_can_be_cancelled()
    {
        var (clock, started) = (new VirtualTimeClock { StallTimeout = Never }, new TaskCompletionSource());
        using var cancel = new CancellationTokenSource();
        var running = clock.RunAsync(
            () =>
            {
                started.SetResult();
                return new TaskCompletionSource().Task;
            },
            cancel.Token);
        await started.Task.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        running.IsCompleted.ShouldBeFalse();

        await cancel.CancelAsync();

        await Should.ThrowAsync<OperationCanceledException>(running);
        running.IsCanceled.ShouldBeTrue();
        await clock.RunAsync(() => clock.Delay(1));
        await Should.ThrowAsync<OperationCanceledException>(clock.RunAsync(() => throw new FormatException(), cancel.Token));
    }

    [Test]
    public void A_run_that_awaits_another_stands_still_meanwhile()
    {
        var (outer, inner) = (new VirtualTimeClock(), new VirtualTimeClock());
        outer.Run(async () =>
        {
            _ = outer.Delay(1);
            await inner.RunAsync(() => Scenarios.All[3].PlayAsync(inner));
        });
        (outer.Elapsed, inner.Elapsed).ShouldBe((TimeSpan.Zero, Seconds(8)));
    }

    [Test]
    public async Task A_run_answers_for_its_own_work_though_runs_share_an_exception_object()
    {
        var shared = new FormatException();
        async Task<bool> Fails(bool isGuilty)
        {
            var clock = new VirtualTimeClock();
            var run = clock.RunAsync(async () =>
            {
                if (isGuilty)
                    _ = Task.Run(() => throw shared);
                else
                    await Should.ThrowAsync<FormatException>(Task.Run(() => throw shared));
                await clock.Delay(1);
            });
            await run.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return run.Exception is not null;
        }

        var guilt = Enumerable.Range(0, 24).Select(index => index % 3 == 0).ToArray();
        (await Task.WhenAll(guilt.Select(Fails))).ShouldBe(guilt);
    }

    [Test]
    public void A_pool_callback_that_throws_fails_its_run_on_whichever_thread([Values] bool inParallel)
    {
        // Before .NET 10, NUnit hears of the exception too, and would fail this test for it.
        using var isolated = new NUnit.Framework.Internal.TestExecutionContext.IsolatedContext();
        var clock = new VirtualTimeClock { AllowParallelism = inParallel };
        Should.Throw<FormatException>(() => clock.Run(() =>
        {
            ThreadPool.QueueUserWorkItem(_ => throw new FormatException());
            return clock.Delay(1);
        }));
    }

    [Test]
    public void Threads_that_wait_in_virtual_time_wake_in_order([Values] bool inParallel)
    {
        var clock = new VirtualTimeClock { AllowParallelism = inParallel };
        TimeSpan Sleep(int seconds)
        {
            clock.Delay(seconds).Wait();
            return clock.Elapsed;
        }

        clock.Run(() => Task.WhenAll(Task.Run(() => Sleep(3)), Task.Run(() => Sleep(1)), Task.FromResult(Sleep(2))))
            .ShouldBe([Seconds(3), Seconds(1), Seconds(2)]);
    }
}
