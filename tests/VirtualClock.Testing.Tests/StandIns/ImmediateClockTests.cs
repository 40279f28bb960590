using System.Reactive.Concurrency;

namespace VirtualClock.Testing.Tests;

public sealed class ImmediateClockTests
{
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    [Test]
    public void Delayed_work_runs_at_once_and_moves_the_time()
    {
        var clock = new ImmediateClock();
        List<TimeSpan> times = [];
        clock.Schedule(Hour, () => times.Add(clock.Elapsed));
        clock.Schedule(clock.Now + Hour, () => times.Add(clock.Elapsed));
        clock.Schedule(clock.Now - Hour, () => times.Add(clock.Elapsed));

        times.ShouldBe([Hour, 2 * Hour, 2 * Hour]);
    }

    [Test]
    public void Delays_and_timeouts_are_over_when_they_are_created()
    {
        var clock = new ImmediateClock();
        using var timeout = new CancellationTokenSource(Hour, clock);

        timeout.IsCancellationRequested.ShouldBeTrue();
        Task.Delay(Hour, clock).IsCompletedSuccessfully.ShouldBeTrue();
        clock.Elapsed.ShouldBe(2 * Hour);
    }

    [Test]
    public void A_delay_is_over_at_once_inside_a_subscription_too()
    {
        var clock = new ImmediateClock();
        Observable.Range(0, 2).Select(_ => Task.Delay(Hour, clock).IsCompleted).Record().ShouldHaveValues([true, true]);
    }

    [Test]
    public void Take_ends_repeating_streams()
    {
        var clock = new ImmediateClock();

        Observable.Interval(Hour, clock).Take(3).Record(clock).ShouldHaveTimedValues([(Hour, 0), (2 * Hour, 1), (3 * Hour, 2)]);
        Observable.Timer(Hour, 2 * Hour, clock).Take(2).Record().ShouldHaveValues([0, 1]);
        Observable.Range(0, int.MaxValue, clock).Take(2).Record().ShouldHaveValues([0, 1]);
        new VirtualDate("daily").Observe(clock).Take(2).Select(occurrence => occurrence.At.Day).Record().ShouldHaveValues([2, 3]);
    }

    [Test]
    public void Recursive_work_does_not_deepen_the_stack()
    {
        var count = 0;
        new ImmediateClock().Schedule(Hour, again =>
        {
            if (++count < 50_000)
                again(Hour);
        });
        count.ShouldBe(50_000);
    }

    [Test]
    public void Endless_work_meets_the_budget()
    {
        static ImmediateClock Clock() => new() { StepBudget = 100 };

        Should.Throw<StepBudgetExceededException>(() => Observable.Interval(Hour, Clock()).Subscribe())
            .Message.ShouldContain("never waits");
        Should.Throw<StepBudgetExceededException>(() => Clock().CreateTimer(_ => { }, null, Hour, Hour));
        Should.Throw<StepBudgetExceededException>(() =>
        {
            for (var clock = Clock(); ;)
                _ = Task.Delay(Hour, clock);
        });
    }

    [Test]
    public void An_exception_reaches_the_caller_and_the_clock_goes_on()
    {
        var clock = new ImmediateClock();
        Should.Throw<IOException>(() => clock.Schedule(Hour, () => throw new IOException()));
        Task.Delay(Hour, clock).IsCompleted.ShouldBeTrue();
    }

    [Test]
    public void Work_from_many_threads_all_runs()
    {
        var (clock, count) = (new ImmediateClock(), 0);
        Parallel.For(0, 10_000, _ => clock.Schedule(Ms(1), () => count++));
        count.ShouldBe(10_000);
    }
}
