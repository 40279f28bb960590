namespace VirtualClock.Testing.Tests;

public sealed class BackPressureTests
{
    [Test]
    public void An_eager_consumer_gets_each_value_at_its_time() => MarbleTest.Run(m =>
    {
        var source = m.Cold("-a-(bc)-#", error: new IOException());
        m.Expect(source.ToAsyncEnumerable()).ToBe("-a-(bc)-#", error: typeof(IOException));
        m.ExpectSubscriptions(source).ToBe("^-------!");
    });

    [Test]
    public void A_slow_consumer_gets_values_late_and_loses_none()
    {
        var clock = new VirtualTimeClock();
        using var recorder = clock.CreateColdObservable(Marble.Parse("-abcd|")).ToAsyncEnumerable().Record(clock, new Demand(2, 1, Ms(3)));
        clock.RunUntilIdle();

        recorder.ShouldMatchDiagram("-ab--c--d--|");
        recorder.Pulls.ShouldBe([Ms(0), Ms(1), Ms(5), Ms(8), Ms(11)]);
        recorder.CancelledAt.ShouldBeNull();
    }

    [Test]
    public void With_no_initial_demand_the_source_starts_after_the_first_pause() => MarbleTest.Run(m =>
    {
        var source = m.Cold("ab|");
        m.Expect(source.ToAsyncEnumerable(), demand: new Demand(0, 5, Ms(2))).ToBe("--ab|");
        m.ExpectSubscriptions(source).ToBe("--^-!");
    });

    [TestCase(1, 0, Description = "out of demand")]
    [TestCase(1, 1, Description = "pausing")]
    [TestCase(9, 0, Description = "in a pull")]
    public void Disposing_cancels_the_sequence_and_leaves_nothing_behind(int initial, int later)
    {
        var clock = new VirtualTimeClock();
        var source = clock.CreateColdObservable(Marble.Parse("-a---b|"));
        var recorder = source.ToAsyncEnumerable().Record(clock, new Demand(initial, later, Ms(10)));
        clock.Advance(Ms(3));
        recorder.Dispose();

        recorder.ShouldMatchDiagram("-a-");
        recorder.CancelledAt.ShouldBe(Ms(3));
        source.ShouldMatchSubscriptions(["^--!"]);
        clock.ShouldHaveNoPendingWork();
    }

    [Test]
    public void An_error_while_cancelling_is_not_lost()
    {
        static async IAsyncEnumerable<int> Clumsy()
        {
            using var breaks = System.Reactive.Disposables.Disposable.Create(() => throw new IOException("cannot close"));
            yield return 1;
            await Task.CompletedTask;
        }

        FailureOf(Clumsy().Record(new VirtualTimeClock(), new Demand(1)).Dispose).ShouldContain("cannot close");
        MarbleFailure(m => m.Expect(Clumsy(), "^-!", new Demand(1)).ToBe("1")).ShouldContain("cannot close");
    }

    [Test]
    public void A_sequence_that_never_waits_meets_the_budget()
    {
        static async IAsyncEnumerable<int> Endless()
        {
            while (true)
                yield return 0;
        }

        FailureOf(Endless().Record(new VirtualTimeClock { StepBudget = 100 }).Dispose).ShouldContain("gave 100 values without waiting");
    }

    [Test]
    public void A_negative_demand_is_refused()
    {
        Should.Throw<ArgumentOutOfRangeException>(() => new Demand(-1));
        Should.Throw<ArgumentOutOfRangeException>(() => new Demand(1, -1));
        Should.Throw<ArgumentOutOfRangeException>(() => new Demand(1, 1, Ms(-1)));
    }
}
