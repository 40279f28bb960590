using System.Globalization;

namespace VirtualClock.Testing.Tests;

/// <summary>A PeriodicTimer whose constructor fails before it has a timer ends the process when it is finalized.</summary>
[SetUICulture("de-DE")]
public sealed class PeriodicTimerTests
{
    [TearDown]
    public void Run_the_finalizers()
    {
        GC.Collect();
        GC.WaitForPendingFinalizers();
    }

    [Test]
    public void On_a_failing_clock_it_fails_at_once_and_again_on_disposal()
    {
        var clock = new FailingClock();
        FailureOf(() => _ = new PeriodicTimer(Ms(1000), clock)).ShouldContain("PeriodicTimer asked to run in 1 s");
        (CultureInfo.CurrentUICulture.Name, ExecutionContext.IsFlowSuppressed()).ShouldBe(("de-DE", false));
        FailureOf(clock.Dispose);
    }

    [Test]
    public void On_an_immediate_clock_it_meets_the_budget_and_leaves_no_work()
    {
        var clock = new ImmediateClock { StepBudget = 100 };
        for (var i = 0; i < 2; i++)
            Should.Throw<StepBudgetExceededException>(() => new PeriodicTimer(Ms(1), clock)).Message.ShouldContain("never waits");

        clock.StepBudget = 100;
        Task.Delay(Ms(1), clock).IsCompletedSuccessfully.ShouldBeTrue();
    }

    [Test]
    public async Task It_fails_in_async_code_and_where_the_flow_is_suppressed_already()
    {
        await Task.Yield();
        FailureOf(() => _ = new PeriodicTimer(Ms(1), new FailingClock()));
        FailureOf(() =>
        {
            using (ExecutionContext.SuppressFlow())
                _ = new PeriodicTimer(Ms(1), new FailingClock());
        });
    }

    [Test]
    public void One_that_is_stopped_fails_only_when_it_is_started()
    {
        using var timer = new PeriodicTimer(Timeout.InfiniteTimeSpan, new FailingClock());
        FailureOf(() => timer.Period = Ms(1));
    }
}
