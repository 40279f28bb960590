using System.Reactive.Concurrency;

namespace VirtualClock.Testing.Tests;

public class UnfollowedWorkTests
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);
    private static readonly VirtualDate Daily = new("daily") { Due = [new CronRule("0 9 * * *")] };

    private static VirtualTimeClock Impatient => new() { StallTimeout = Ms(200) };

    [Test]
    [Repeat(10)]
    public void A_plain_body_waits_for_pool_work()
    {
        MarbleFailure(m => m.Expect(m.Cold("-x").ObserveOn(TaskPoolScheduler.Default)).ToBe("-----"));
        MarbleTest.Run(m => m.Expect(m.Cold("-x").ObserveOn(TaskPoolScheduler.Default)).ToBe("-x"));
        MarbleTest.Run(m => m.Expect(Observable.FromAsync(() => Task.Run(() => "k"))).ToBe("(k|)"));
    }

    [Test]
    [Repeat(10)]
    public void So_do_ShouldOccur_and_Start()
    {
        var clock = new VirtualTimeClock();
        var stream = Daily.Observe(clock).SelectMany(each => Task.Run(() => each));
        FailureOf(() => stream.ShouldOccur(clock, Frame.Day, "---"));
        stream.ShouldOccur(clock, Frame.Day, "xxx");
        new VirtualTimeClock().Start(() => Observable.FromAsync(() => Task.Run(() => 1))).Messages[0].ShouldBe(OnNext(200, 1));
    }

    [Test]
    public void A_plain_body_and_its_callbacks_stay_on_the_callers_thread_and_leave_its_context()
    {
        var (threads, context) = (new HashSet<int> { Environment.CurrentManagedThreadId }, SynchronizationContext.Current);
        MarbleTest.Run(m =>
        {
            threads.Add(Environment.CurrentManagedThreadId);
            _ = Task.Run(() => Task.Delay(Ms(1), m.Clock));
            m.Expect(m.Cold("-a-b").Do(_ => threads.Add(Environment.CurrentManagedThreadId))).ToBe("-a-b");
        });
        threads.Count.ShouldBe(1);
        SynchronizationContext.Current.ShouldBeSameAs(context);
    }

    [Test]
    public void Time_moves_while_a_body_blocks_on_the_clock([Values] bool isAsync) => RunMarbles(isAsync, m =>
    {
        m.Expect(m.Cold("-a-b|")).ToBe("-a-b|");
        m.Cold("-p|").Wait().ShouldBe("p");
        Task.Delay(Second, m.Clock).Wait();
        m.Clock.Elapsed.ShouldBe(Second + Ms(2));
    });

    [Test]
    public void A_plain_body_that_blocks_for_good_is_broken_off()
    {
        Should.Throw<RunStalledException>(() => MarbleTest.Run(m => m.Cold("-p").Wait(), clock: Impatient))
            .Message.ShouldMatch(@"1. UnfollowedWorkTests.A_plain_body_that_blocks.*:line \d+ waits for a signal");
        Should.Throw<RunStalledException>(() => MarbleTest.Run(_ => Thread.Sleep(Timeout.Infinite), clock: Impatient))
            .Message.ShouldMatch(@"A thread is blocked[\s\S]*It waits in UnfollowedWorkTests.A_plain_body_that_blocks.*:line");

        // No interrupt is left over for the next wait on this thread.
        new ManualResetEventSlim().Wait(1).ShouldBeFalse();
    }

    [Test]
    public void A_wait_with_a_timeout_gets_longer() => MarbleTest.Run(
        m =>
        {
            m.Expect(m.Cold("-a")).ToBe("-a");
            using var never = new ManualResetEventSlim();
            never.Wait(Ms(350)).ShouldBeFalse();
        },
        clock: Impatient);

    [Test]
    public void A_plain_body_may_wait_for_its_tasks_and_advance_from_another_thread() => MarbleTest.Run(m =>
    {
        m.Expect(m.Cold("-a-b")).ToBe("-a-b");
        Task.Run(async () => await Task.Yield()).Wait();
        var other = new Thread(() => m.Clock.Advance(Ms(2)));
        other.Start();
        other.Join();
        m.Clock.Run(() => Task.Delay(Ms(5), m.Clock));
    });

    [Test]
    public void Pool_work_may_block_until_a_plain_body_moves_time() => MarbleTest.Run(
        m => m.Expect(Observable.FromAsync(() => Task.Run(() => Task.Delay(Ms(2), m.Clock).Wait())).IgnoreElements().Take(Ms(1), m.Clock))
            .ToBe("-|"),
        clock: Impatient);

    [Test]
    public void An_endless_loop_in_the_background_is_named([Values] bool isAsync)
    {
        static async Task Poll(VirtualTimeClock clock)
        {
            for (; ; )
                await Task.Delay(Second, clock);
        }

        Should.Throw<StepBudgetExceededException>(() => RunMarbles(isAsync, m =>
        {
            _ = Poll(m.Clock);
            m.Expect(m.Cold("-a|")).ToBe("-a|");
        })).Message.ShouldMatch(@"other work keeps the clock busy[\s\S]*Task.Delay.*UnfollowedWorkTests.Poll");
    }

    [Test]
    public void A_hold_keeps_time_still([Values] bool isAsync) => RunMarbles(isAsync, m => m
        .Expect(Observable.FromAsync(async () =>
        {
            using (m.Clock.Hold())
                await Task.Delay(30);
            return "k";
        }).Timeout(Second * 9, m.Clock)).ToBe("(k|)"));

    [Test]
    public void A_hold_that_is_never_released_is_reported([Values] bool isAsync) => Should
        .Throw<RunStalledException>(() => RunMarbles(isAsync, m => m.Clock.Hold(), clock: Impatient))
        .Message.ShouldContain("A hold has not been released");

    [Test]
    public void A_hold_from_before_the_test_is_not_its_business()
    {
        var clock = new VirtualTimeClock();
        using (clock.Hold())
            Daily.Observe(clock).ShouldOccur(clock, Frame.Day, "xx");
    }

    [Test]
    public void A_callback_that_fails_after_async_work_fails_the_test([Values] bool isAsync, [Values] bool isAssertion) =>
        Should.Throw<AggregateException>(() => RunMarbles(isAsync, m => m.Cold("-a|")
            .SelectMany(key => Task.Run(() => key))
            .Subscribe(key => (isAssertion ? key : throw new FormatException()).ShouldBe("b"))));

    [Test]
    public void A_plain_body_may_abandon_a_task_that_fails_in_another_way() => MarbleTest.Run(m =>
    {
        _ = Task.FromException(new TimeoutException());
        m.Expect(m.Cold("a")).ToBe("a");
    });

    [Test]
    public void A_body_that_returns_a_ValueTask_is_awaited()
    {
        static async ValueTask<int> Check(VirtualTimeClock clock, int expected)
        {
            await Task.Delay(Second, clock);
            clock.Elapsed.Seconds.ShouldBe(expected);
            return expected;
        }

        MarbleTest.Run(m => Check(m.Clock, 1));
        FailureOf(() => MarbleTest.Run(m => Check(m.Clock, 2)));
        MarbleTest.Run(m => m.Clock.Step());
    }

    [Test]
    public async Task RunAsync_passes_fails_and_can_be_cancelled()
    {
        await MarbleTest.RunAsync(async m => m.Expect(m.Cold("-a|")).ToBe("-a|"));
        var wrong = MarbleTest.RunAsync(async m => m.Expect(m.Cold("-a|")).ToBe("-b|"));
        await wrong.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        wrong.Exception!.InnerException.ShouldBeOfType<ShouldAssertException>();

        using var cancel = new CancellationTokenSource();
        var waiting = MarbleTest.RunAsync(_ => new TaskCompletionSource().Task, cancellationToken: cancel.Token);
        await cancel.CancelAsync();
        await Should.ThrowAsync<OperationCanceledException>(waiting);
    }
}
