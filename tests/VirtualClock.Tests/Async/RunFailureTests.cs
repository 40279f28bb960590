using System.Reactive.Concurrency;

namespace VirtualClock.Tests;

public class RunFailureTests
{
    private VirtualTimeClock _clock;

    [SetUp]
    public void SetUp() => _clock = new VirtualTimeClock();

    [Test]
    public void The_bodys_exception_is_thrown_as_it_is_and_the_clock_runs_again()
    {
        Should.Throw<FormatException>(() => _clock.Run(() => throw new FormatException()));
        Should.Throw<FormatException>(() => _clock.Run(FailLater)).StackTrace!.ShouldContain(nameof(FailLater));
        Should.Throw<InvalidOperationException>(() => _clock.Run(() => null!)).Message.ShouldContain("returned null");
        Should.Throw<OperationCanceledException>(() => _clock.Run(() => Task.FromCanceled(new CancellationToken(true))));
        _clock.Run(() => _clock.Delay(1));
        _clock.Elapsed.ShouldBe(Seconds(2));
    }

    [Test]
    public void An_exception_that_would_end_the_process_fails_the_run_instead()
    {
        // Before .NET 10, NUnit hears of the exception too, and would fail this test for it.
        using var isolated = new NUnit.Framework.Internal.TestExecutionContext.IsolatedContext();
        async void FireAndForget() => await FailLater();
        Action[] starts =
        [
            FireAndForget,
            () => Task.Run(FireAndForget),
            () => ThreadPool.QueueUserWorkItem(_ => throw new FormatException()),
            () => _clock.CreateTimer(_ => throw new FormatException(), null, Seconds(1), Never),
            () => _clock.Schedule(() => throw new FormatException()),
        ];
        foreach (var start in starts)
            Should.Throw<FormatException>(() => StartAndWait(start));
    }

    [Test]
    public void An_exception_that_a_run_has_given_its_caller_is_the_callers_to_catch()
    {
        Action[] runs = [() => _clock.Run(FailLater), () => PlainRun.Execute(_clock, "the test", () => throw new FormatException())];
        foreach (var run in runs)
            BackgroundFailures.FailOwner(Should.Throw<FormatException>(run)).ShouldBeFalse();
    }

    [Test]
    public void An_abandoned_task_that_threw_fails_the_run()
    {
        Action[] starts =
        [
            () => _ = FailLater(),
            () => Task.Run(FailLater),
            () => _ = Task.FromException(new FormatException()),
            () => Task.Run(new Action(() => throw new FormatException())),
            () => Task.Factory.StartNew(() => throw new FormatException(), default, TaskCreationOptions.LongRunning, TaskScheduler.Default),
        ];
        foreach (var start in starts)
            Should.Throw<AggregateException>(() => StartAndWait(start)).InnerExceptions.Single().ShouldBeOfType<FormatException>();
    }

    [Test]
    public void An_exception_that_was_handled_can_still_be_awaited_or_is_ignored_on_request_does_not()
    {
        Task? kept = null;
        _clock.Run(() => Should.ThrowAsync<FormatException>(Task.Run(FailLater)));
        StartAndWait(() => kept = FailLater());
        _clock.IgnoreUnobservedExceptions = true;
        StartAndWait(() => _ = FailLater());
        kept!.Exception!.InnerException.ShouldBeOfType<FormatException>();
    }

    [Test]
    public void A_body_that_waits_for_ever_is_reported() => StallOf(() => new TaskCompletionSource().Task).ShouldBe(
        """
        clock.Run made no progress for 0.2s of real time, at Sat 2000-01-01 00:00 +00:00 (0s elapsed).
        The body has not finished, and nothing is left that could resume it. It may await something that is never completed, real I/O, or a timer that was not given this clock.
        No timer is pending.
        """);

    [Test]
    public void A_thread_that_waits_for_ever_is_reported_with_its_line()
    {
        _clock.Ceiling = Seconds(1);
        StallOf(() => Task.Run(Block)).ShouldMatch(
            """
            ^clock.Run made no progress for 0.2s of real time, at Sat 2000-01-01 00:00 \+00:00 \(0s elapsed\).
            The body has not finished, and the next timer is past the Ceiling of 1s.
              1. RunFailureTests.Block in .*RunFailureTests.cs:line \d+ waits for a task.
            Pending timers:
              Task.Delay, due in 5s \(Sat 2000-01-01 00:00:05 \+00:00\)
            Set TrackOrigins to see where each was created.$
            """);
    }

    [Test]
    public void A_thread_that_is_blocked_unseen_is_reported()
    {
        using var release = new ManualResetEventSlim();
        StallOf(() => Task.Run(release.Wait)).ShouldContain("A thread is blocked where the run cannot see it");
        release.Set();
    }

    [Test]
    public void A_loop_that_polls_is_reported()
    {
        StallOf(async () =>
        {
            for (var delay = _clock.Delay(1); !delay.IsCompleted;)
                await Task.Yield();
        }).ShouldContain("so virtual time cannot move");
        _clock.RunUntilIdle();
    }

    [Test]
    public void A_long_running_task_that_waits_in_real_time_is_reported()
    {
        var release = new TaskCompletionSource();
        StallOf(
            () => Task.Factory.StartNew(() => release.Task.Wait(Hours(1)), default, TaskCreationOptions.LongRunning, TaskScheduler.Default))
            .ShouldContain("A timeout is virtual only with VirtualClock.Ambient");
        release.SetResult();
    }

    [Test]
    public void A_forgotten_hold_is_reported() => StallOf(async () =>
    {
        using var hold = _clock.Hold();
        await _clock.Delay(1);
    }).ShouldContain("A hold has not been released");

    [Test]
    public void A_real_heartbeat_does_not_hide_a_forgotten_hold()
    {
        using var stop = new CancellationTokenSource();
        async Task Beat()
        {
            while (!stop.IsCancellationRequested)
                await Task.Delay(25, CancellationToken.None).ConfigureAwait(false);
        }

        var report = StallOf(async () =>
        {
            _ = Beat();
            using var hold = _clock.Hold();
            await _clock.Delay(1);
        });
        stop.Cancel();
        report.ShouldContain("A hold has not been released");
    }

    [Test]
    [Category("Ordered")]
    public void A_stall_names_the_real_timer_that_the_body_waits_for()
    {
        using var stop = new CancellationTokenSource();
        StallOf(() => Task.Delay(Hours(1), stop.Token)).ShouldContain(
            "pass the clock to each that should be virtual:\n  Task.Delay for 1h, in RunFailureTests.A_stall_names_the_real_timer");
        stop.Cancel();
    }

    [Test]
    public void The_ceiling_does_not_let_an_unfinished_body_pass()
    {
        _clock.Ceiling = Seconds(3);
        StallOf(() => _clock.Delay(4)).ShouldContain("past the Ceiling of 3s");
    }

    [Test]
    public void A_stall_names_the_background_failure_that_caused_it() => StallOf(() =>
    {
        var reply = new TaskCompletionSource();
        _ = Task.Run(async () =>
        {
            await FailLater();
            reply.SetResult();
        });
        return reply.Task;
    }).ShouldEndWith("Work that nothing awaited failed, which may be the cause: FormatException: planted");

    [Test]
    public void A_body_that_waits_for_ever_beside_a_heartbeat_meets_the_budget()
    {
        _clock.StepBudget = 1000;
        using var heartbeat = new PeriodicTimer(Seconds(1), _clock);
        var error = Should.Throw<StepBudgetExceededException>(() => _clock.Run(() => new TaskCompletionSource().Task));
        error.Message.ShouldContain("The body of clock.Run is still waiting");
        error.BusiestWork.ShouldBe("PeriodicTimer");
    }

    private async Task FailLater()
    {
        await _clock.Delay(1);
        throw new FormatException("planted");
    }

    private void Block()
    {
        var delay = _clock.Delay(5);
        LosePatience();
        delay.Wait();
    }

    // Only at the last moment, so that a slow machine is not taken for the stall under test.
    private void LosePatience() => _clock.StallTimeout = Seconds(0.2);

    private void StartAndWait(Action start) => _clock.Run(() =>
    {
        start();
        return _clock.Delay(2);
    });

    private string StallOf(Func<Task> body) => Should.Throw<RunStalledException>(() => _clock.Run(() =>
    {
        var task = body();
        LosePatience();
        return task;
    })).Message;
}
