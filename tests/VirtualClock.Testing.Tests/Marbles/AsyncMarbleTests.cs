using System.Reactive.Concurrency;
using System.Reactive.Subjects;
using System.Runtime.CompilerServices;

namespace VirtualClock.Testing.Tests;

public sealed class AsyncMarbleTests
{
    [Test]
    public void Work_on_the_thread_pool_has_exact_times()
    {
        for (var run = 0; run < 50; run++)
        {
            MarbleTest.Run(async m =>
            {
                var answers = m.Cold("-a-b|").SelectMany(key => Observable.FromAsync(() => Task.Run(async () =>
                {
                    await Task.Delay(Ms(3), m.Clock).ConfigureAwait(false);
                    await Task.Yield();
                    return key.ToUpperInvariant();
                })));
                m.Expect(answers).ToBe("----A-(B|)");
                m.Expect(m.Cold("-a-b|").ObserveOn(TaskPoolScheduler.Default.DisableOptimizations())).ToBe("-a-b|");
            });
        }
    }

    [Test]
    public void The_body_can_await_the_code_under_test() => MarbleTest.Run(async m =>
    {
        using var progress = new Subject<int>();
        m.Expect(progress).ToBe("1--2--|");

        progress.OnNext(1);
        await Task.Delay(Ms(3), m.Clock).ConfigureAwait(false);
        progress.OnNext(2);
        await Task.Delay(Ms(3), m.Clock);
        progress.OnCompleted();
    });

    [Test]
    public void A_body_that_finishes_inside_a_callback_still_runs_to_the_end() => MarbleTest.Run(async m =>
    {
        m.Expect(m.Cold("-----a")).ToBe("-----a");
        await foreach (var value in m.Cold("-x|").ToAsyncEnumerable().ConfigureAwait(false))
            value.ShouldBe("x");
    });

    [Test]
    public void An_async_sequence_is_pulled_at_its_demand_and_cancelled() => MarbleTest.Run(async m =>
    {
        m.Expect(Count(m.Clock), "^-------!").ToBe("--0-1-2-");
        m.Expect(Count(m.Clock), "^----------!", new Demand(1, 1, Ms(2))).ToBe("--0---1---2");
    });

    [Test]
    public void A_wrong_diagram_or_an_unfinished_expectation_fails()
    {
        FailureOf(() => MarbleTest.Run(async m => m.Expect(Count(m.Clock), "^--!").ToBe("-0"))).ShouldContain("0 came at 2 ms");
        FailureOf(() => MarbleTest.Run(async m =>
        {
            await Task.Delay(Ms(1), m.Clock);
            m.Expect(m.Cold("a"));
        })).ShouldContain("checks nothing");
    }

    [Test]
    public void An_exception_after_an_await_reaches_the_test() => Should.Throw<IOException>(() => MarbleTest.Run(async m =>
    {
        await Task.Delay(Ms(1), m.Clock);
        throw new IOException();
    }));

    [Test]
    public void An_endless_sequence_meets_the_budget() => Should.Throw<StepBudgetExceededException>(
            () => MarbleTest.Run(async m => m.Expect(Count(m.Clock)).ToBe("--0"), clock: new VirtualTimeClock { StepBudget = 50 }))
        .Message.ShouldContain("subscription diagram");

    [Test]
    public void ShouldOccur_works_inside_a_run()
    {
        var clock = new VirtualTimeClock();
        var noons = new VirtualDate("noon") { Due = [new TimePattern { Hour = 12 }] }.Observe(clock);
        clock.Run(async () => noons.SelectMany(occurrence => Task.Run(() => occurrence)).ShouldOccur(clock, Frame.Day, "ooo"));
    }

    private static async IAsyncEnumerable<int> Count(TimeProvider clock, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        for (var i = 0; ; i++)
        {
            await Task.Delay(Ms(2), clock, cancellation).ConfigureAwait(false);
            await Task.Yield();
            yield return i;
        }
    }
}
